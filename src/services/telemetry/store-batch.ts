// Stores one batch of checked reports, and tells the feed's followers.
import { groupBy } from '../../model/collections';
import type { Transaction } from '../../store/store';
import {
  feedAdvanced,
  lockFeed,
  readPresent,
  writeBatch,
  type FeedBatch,
  type Condition,
  type Connection,
  type TrackedVehicle,
} from '../../store/telemetry/feed';
import { readNeighbours } from '../../store/telemetry/positions';
import { readRoutes } from '../../store/telemetry/shift-context';
import {
  absorb,
  type Absorbed,
  type Absorbing,
  type KeptFix,
  type TimedReading,
} from '../../tracking/absorb';
import { plainFix } from '../../tracking/fix';
import type { Atlas } from '../../tracking/atlas';
import { mergeSpans } from '../../tracking/spans';

/** Late fixes this close together have their neighbours read in one go. */
const NEIGHBOURHOOD_MS = 60_000;

export interface CheckedReport {
  vehicleId: string;
  atMs: number;
  /** With the roads of its time. */
  fix?: TimedReading & { atlas: Atlas };
  /** Null says that there is none any more. */
  error?: string | null;
  connection?: Connection;
}

export async function storeBatch(
  transaction: Transaction,
  networkId: string,
  reports: CheckedReport[],
): Promise<void> {
  const byVehicle = groupBy(reports, ({ vehicleId }) => vehicleId);
  const vehicleIds = [...byVehicle.keys()];
  const afterSequence = await lockFeed(transaction, networkId);
  const present = await readPresent(transaction, networkId, vehicleIds);
  const known = new Map(present.vehicles.map((vehicle) => [vehicle.vehicleId, vehicle]));
  const neighbours = await neighboursOf(transaction, networkId, present.vehicles, byVehicle);
  const needsRoutes = reports.some(({ fix }) => fix);
  const routes = needsRoutes ? await readRoutes(transaction, networkId, vehicleIds) : undefined;

  const batch: FeedBatch = { sequence: afterSequence, fixes: [], steps: [], vehicles: [], affected: [] };
  const nextSequence = (): number => ++batch.sequence;
  const conditions: Condition[] = [];
  for (const [vehicleId, own] of byVehicle) {
    const before = known.get(vehicleId) ?? { vehicleId, memory: {} };
    const { memory, fixes, steps, affected } = absorbAcrossVersions(
      {
        vehicleId,
        route: routes?.get(vehicleId),
        memory: before.memory,
        neighbours: neighbours.get(vehicleId) ?? [],
        nextSequence,
      },
      own.flatMap(({ fix }) => fix ?? []),
    );
    const { errorAtMs, ...condition } = conditionAfter(before, own, fixes);
    const isNewCondition = condition.error !== before.error || condition.connection !== before.connection;
    if (isNewCondition) conditions.push(condition);
    if (isNewCondition || errorAtMs !== before.errorAtMs || fixes.length > 0)
      batch.vehicles.push({ ...condition, errorAtMs, memory });
    batch.fixes.push(...fixes);
    batch.steps.push(...steps);
    batch.affected.push(...mergeSpans(affected));
  }
  if (batch.vehicles.length === 0) return;

  // Followers find out by the numbers that they missed a batch, so one with no fix takes a number too.
  if (batch.fixes.length === 0) nextSequence();
  await writeBatch(transaction, networkId, { ...batch, affected: mergeSpans(batch.affected) });
  const moves = batch.fixes.filter(({ late }) => !late).map(plainFix);
  transaction.publish(feedAdvanced, networkId, {
    afterSequence,
    sequence: batch.sequence,
    fixes: moves,
    conditions,
  });
}

/** A backlog may reach back over an edit of the network. */
function absorbAcrossVersions(
  context: Omit<Absorbing, 'atlas'>,
  readings: NonNullable<CheckedReport['fix']>[],
): Absorbed {
  const all: Absorbed = { memory: context.memory, fixes: [], steps: [], affected: [] };
  const inOrder = readings.toSorted((a, b) => a.atMs - b.atMs);
  for (let first = 0, end = 0; first < inOrder.length; first = end) {
    const { atlas } = inOrder[first];
    while (inOrder[end]?.atlas === atlas) end++;
    const neighbours = [...context.neighbours, ...all.fixes];
    const part = absorb({ ...context, atlas, neighbours, memory: all.memory }, inOrder.slice(first, end));
    const redone = new Set(part.steps.map(({ fix }) => fix.sequence));
    all.memory = part.memory;
    all.fixes.push(...part.fixes);
    all.steps = [...all.steps.filter(({ fix }) => !redone.has(fix.sequence)), ...part.steps];
    all.affected.push(...part.affected);
  }
  return all;
}

async function neighboursOf(
  transaction: Transaction,
  networkId: string,
  vehicles: TrackedVehicle[],
  reports: Map<string, CheckedReport[]>,
): Promise<Map<string, KeptFix[]>> {
  const spans = vehicles.flatMap(({ vehicleId, memory: { latest } }) => {
    const notNewer =
      reports.get(vehicleId)?.filter(({ fix, atMs }) => fix && latest && atMs <= latest.atMs) ?? [];
    const moments = notNewer.map(({ atMs }) => ({ sinceMs: atMs, untilMs: atMs }));
    return mergeSpans(moments, NEIGHBOURHOOD_MS).map((span) => ({ ...span, vehicleId }));
  });
  const fixes = spans.length > 0 ? await readNeighbours(transaction, networkId, spans) : [];
  return groupBy(fixes, ({ vehicleId }) => vehicleId);
}

function conditionAfter(
  before: TrackedVehicle,
  reports: CheckedReport[],
  fixes: KeptFix[],
): Omit<TrackedVehicle, 'memory'> {
  let { error, errorAtMs, connection } = before;
  const hasMoved = fixes.some(({ late }) => !late);
  // A connection goes by the order of arrival: a last will carries the time at which it was made, not sent.
  for (const report of reports) {
    // Only a newer word on errors outdates one. A newer position says nothing of them.
    if (report.error !== undefined && report.atMs >= (errorAtMs ?? -Infinity))
      [error, errorAtMs] = [report.error ?? undefined, report.atMs];
    connection = report.connection ?? (connection && report.fix && hasMoved ? 'online' : connection);
  }
  return { vehicleId: before.vehicleId, error, errorAtMs, connection };
}
