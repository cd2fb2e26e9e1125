// A made-up week, so that a newcomer has a history to look at. It is marked, and can be removed without a trace.
import { groupBy } from '../../model/collections';
import { InputError } from '../../model/fault';
import { makespanSeconds } from '../../model/schedule';
import { lockNetwork } from '../../store/networks';
import { loadSchedule, type StoredSchedule } from '../../store/schedules';
import { shiftsChanged } from '../../store/shifts/shifts';
import type { Database, Transaction } from '../../store/store';
import { recordPredictedConflicts, withdrawConflicts } from '../../store/telemetry/conflicts';
import { feedAdvanced, lockFeed, readPresent, writeBatch } from '../../store/telemetry/feed';
import { DAY_MS } from '../../store/telemetry/partitions';
import { addTrackChanges } from '../../store/telemetry/tracks';
import { absorb, type TimedReading } from '../../tracking/absorb';
import { Atlas } from '../../tracking/atlas';
import type { MsSpan } from '../../tracking/spans';
import type { Core } from '../core';
import { fingerprintOf } from '../telemetry/check-reports';
import { dateAt, daysLater, lastTimeOfDay } from './clock';
import { dispatchedDay, LONGEST_DAY_SECONDS, undispatchedDay, type SimulatedDay } from './simulated-days';
import { insertShift, recordPlan } from './start-shift';

const DAYS = 7;
/** Dispatch leaves no conflict to observe, so these days have none of it. */
const UNDISPATCHED_DAYS = [1, 2];
const USUAL_START_TIME = '07:00';
const MOST_VISITS = 10_000;

export interface SimulatedHistory {
  since: Date;
  until: Date;
}

/** For `context.load`. */
export async function simulatedHistories(
  { prisma }: Database,
  networkIds: readonly string[],
): Promise<Map<string, SimulatedHistory>> {
  const rows = await prisma.shift.groupBy({
    by: ['networkId'],
    where: { networkId: { in: [...networkIds] }, simulated: true },
    _min: { startsAt: true },
    _max: { endedAt: true },
  });
  return new Map(
    rows.map(({ networkId, _min, _max }) => [networkId, { since: _min.startsAt!, until: _max.endedAt! }]),
  );
}

export async function simulateHistory({ store }: Core, scheduleId: string): Promise<SimulatedHistory> {
  const planned = await loadSchedule(store, scheduleId);
  const { networkId, scenario, schedule } = planned;
  const visitCount = schedule.trips.reduce((sum, { visits }) => sum + visits.length, 0);
  if (visitCount > MOST_VISITS || makespanSeconds(schedule) > LONGEST_DAY_SECONDS / 2) {
    const message = `A week is simulated only from a schedule of at most ${MOST_VISITS} visits and ${LONGEST_DAY_SECONDS / 7200} hours.`;
    throw InputError.of('LIMIT_EXCEEDED', message, ['scheduleId']);
  }
  const { timeZone, startTime = USUAL_START_TIME } = scenario;
  const lastStart = lastTimeOfDay(startTime, new Date(Date.now() - DAY_MS), timeZone);
  const starts = Array.from({ length: DAYS }, (_, day) => daysLater(lastStart, day + 1 - DAYS, timeZone));
  const week = { gte: starts[0], lte: dateAt({ startsAt: lastStart }, LONGEST_DAY_SECONDS) };
  await requireEmpty(store, networkId, week);

  const days: SimulatedDay[] = [];
  for (const [day, startsAt] of starts.entries())
    days.push(
      await (UNDISPATCHED_DAYS.includes(day) ? undispatchedDay : dispatchedDay)(planned, startsAt, day + 1),
    );
  return store.transaction(async (transaction) => {
    await lockNetwork(transaction, networkId);
    const afterSequence = await lockFeed(transaction, networkId);
    await requireEmpty(transaction, networkId, week);
    const sequence = await storeFixes(transaction, planned, days, afterSequence);
    for (const { startsAt, shift } of days) {
      if (!shift) continue;
      const { progress, predictions, isFinished } = shift;
      const endedAt = dateAt({ startsAt }, progress.clockSeconds);
      const end = {
        status: isFinished ? 'FINISHED' : 'CANCELLED',
        endedAt,
        endReason: 'It was simulated.',
      } as const;
      const fields = { startsAt, createdAt: startsAt, simulated: true, ...end };
      const id = await insertShift(transaction, planned, fields, { ...progress, alerts: [] }, sequence);
      await transaction.prisma.shiftDispatch.update({ where: { shiftId: id }, data: { trackedTrips: '[]' } });
      await recordPlan(transaction, planned, { id, networkId, startsAt, endedAt });
      await recordPredictedConflicts(transaction, { id, networkId, startsAt }, predictions);
    }
    return (await simulatedHistories(transaction, [networkId])).get(networkId)!;
  });
}

async function requireEmpty(
  database: Database,
  networkId: string,
  week: { gte: Date; lte: Date },
): Promise<void> {
  const { prisma } = database;
  if ((await simulatedHistories(database, [networkId])).size > 0)
    throw InputError.of('HAS_HISTORY', 'This network has a simulated week already. Remove it first.', [
      'scheduleId',
    ]);
  const OR = [{ endedAt: null }, { endedAt: { gte: week.gte } }];
  const real =
    (await prisma.shift.findFirst({
      where: { networkId, rehearsalSpeed: null, startsAt: { lte: week.lte }, OR },
    })) ?? (await prisma.position.findFirst({ where: { networkId, at: week } }));
  if (real)
    throw InputError.of(
      'HAS_HISTORY',
      'This network has real history in the past week, which a simulated one would mix with.',
      ['scheduleId'],
    );
}

/** They are stored as late, so that no vehicle is shown or dispatched by them. Gives the last one's number. */
async function storeFixes(
  transaction: Transaction,
  { networkId, scenario }: StoredSchedule,
  days: SimulatedDay[],
  afterSequence: number,
): Promise<number> {
  const atlas = new Atlas(scenario);
  const present = new Map(
    (await readPresent(transaction, networkId)).vehicles.map((one) => [one.vehicleId, one]),
  );
  const trips = days.flatMap(({ startsAt, driven }) => driven.map((trip) => ({ ...trip, startsAt })));
  let sequence = afterSequence;
  for (const [vehicleId, own] of groupBy(trips, ({ vehicle }) => vehicle)) {
    const readings = own.flatMap(({ startsAt, visits }) =>
      visits.flatMap(({ node, arrive, depart }) =>
        [arrive, depart].map((seconds): TimedReading => ({
          atMs: dateAt({ startsAt }, seconds).getTime(),
          reading: { node },
          fingerprint: fingerprintOf({ node }),
        })),
      ),
    );
    const context = { atlas, vehicleId, memory: {}, neighbours: [], nextSequence: () => ++sequence };
    const { fixes, steps, memory } = absorb(context, readings);
    const known = present.get(vehicleId) ?? { vehicleId, memory: {} };
    await writeBatch(transaction, networkId, {
      ...{ sequence, steps, affected: [], fixes: fixes.map((fix) => ({ ...fix, late: true })) },
      vehicles: [{ ...known, memory: { sighted: memory.sighted, ...known.memory } }],
    });
  }
  await addTrackChanges(transaction, networkId, days.map(spanOf));
  await transaction.prisma.positionFeed.update({
    where: { networkId },
    data: { simulatedSequence: sequence },
  });
  transaction.publish(feedAdvanced, networkId, { afterSequence, sequence, fixes: [], conditions: [] });
  return sequence;
}

function spanOf({ startsAt, driven }: SimulatedDay): MsSpan {
  return {
    sinceMs: startsAt.getTime(),
    untilMs: dateAt({ startsAt }, makespanSeconds({ trips: driven })).getTime(),
  };
}

export function removeSimulatedHistory({ store }: Core, networkId: string): Promise<void> {
  return store.transaction(async (transaction) => {
    const { prisma, publish } = transaction;
    await lockNetwork(transaction, networkId);
    await lockFeed(transaction, networkId);
    const history = (await simulatedHistories(transaction, [networkId])).get(networkId);
    if (!history) throw InputError.of('NOT_FOUND', 'This network has no simulated history.', ['networkId']);
    const at = { gte: history.since, lte: history.until };
    // A real fix of that week can only have come later.
    const { simulatedSequence } = await prisma.positionFeed.findUniqueOrThrow({ where: { networkId } });
    const where = { networkId, at, sequence: { lte: simulatedSequence } };
    await prisma.position.deleteMany({ where });
    await prisma.trackStep.deleteMany({ where });
    await prisma.$executeRaw`
      UPDATE tracked_vehicles SET memory = memory - 'sighted' WHERE network_id = ${networkId} AND memory -> 'latest' IS NULL
        AND (memory #>> '{sighted,atMs}')::bigint BETWEEN ${history.since.getTime()} AND ${history.until.getTime()}`;
    const conflicts = await prisma.conflict.findMany({
      where: { networkId, OR: [{ shift: { simulated: true } }, { at, shiftId: null }] },
      select: { id: true },
    });
    await withdrawConflicts(
      transaction,
      networkId,
      conflicts.map(({ id }) => String(id)),
    );
    await prisma.shift.deleteMany({ where: { networkId, simulated: true } });
    // What real fixes show, and what an observer is adding just now, is then put right.
    await addTrackChanges(transaction, networkId, [
      { sinceMs: history.since.getTime(), untilMs: history.until.getTime() },
    ]);
    publish(shiftsChanged, networkId, undefined);
  });
}
