import { Dispatcher } from '../../dispatch/dispatcher';
import { InputError } from '../../model/fault';
import { MAX_SECONDS } from '../../model/fields/values';
import { scheduleConflicts } from '../../model/find-conflicts';
import { movementsOf } from '../../model/trips';
import { lockNetwork } from '../../store/networks';
import { loadSchedule, type StoredSchedule } from '../../store/schedules';
import { UnsavedChanges, writeProgress } from '../../store/shifts/progress';
import { revisionRecord } from '../../store/shifts/revisions';
import { ACTIVE_AND_REAL, asJson, shiftsChanged } from '../../store/shifts/shifts';
import type { Transaction } from '../../store/store';
import { recordPlannedConflicts } from '../../store/telemetry/conflicts';
import type { Core } from '../core';
import { problemOf } from '../scenarios/problem-of';
import { secondsAt } from './clock';
import { cancelShift } from './end-shift';
import { handoverFor, type Handover } from './handover';
import { rehearsalOf, type RehearsalRequest } from './rehearsal';

export interface ShiftRequest {
  scheduleId: string;
  startsAt?: Date | null;
  replaceActive?: boolean | null;
}

/** Gives the shift's id. */
export async function startShift(
  { store }: Core,
  { scheduleId, replaceActive, ...request }: ShiftRequest,
): Promise<string> {
  const startsAt = request.startsAt ?? new Date();
  if (Math.abs(secondsAt({ startsAt }, Date.now())) > MAX_SECONDS) {
    throw InputError.of('INVALID_VALUE', '"startsAt" must be within a year of now.', ['startsAt']);
  }
  const planned = await loadSchedule(store, scheduleId);
  const { networkId, scenario, schedule } = planned;
  return store.transaction(async (transaction) => {
    await lockNetwork(transaction, networkId);
    const active = await transaction.prisma.shift.findFirst({ where: { networkId, ...ACTIVE_AND_REAL } });
    if (active && !replaceActive) {
      const message = `This network already has an active shift, ${active.id}. End it first, or set "replaceActive".`;
      throw InputError.of('SHIFT_ACTIVE', message, ['scheduleId']);
    }
    if (active) await cancelShift(transaction, active.id, 'A new shift took over.');

    const handover = await handoverFor(transaction, planned, startsAt);
    const id = await insertShift(transaction, planned, { startsAt }, handover);
    const problem = problemOf(scenario);
    const [{ network }, movements, conflicts] = [
      problem,
      movementsOf(scenario, schedule),
      scheduleConflicts(problem, schedule),
    ];
    await recordPlannedConflicts(transaction, { id, networkId, startsAt }, { network, movements, conflicts });
    return id;
  });
}

/** A network has one rehearsal at a time, so this ends the one before. Gives the new one's id. */
export async function startRehearsal({ store }: Core, request: RehearsalRequest): Promise<string> {
  const planned = await loadSchedule(store, request.scheduleId);
  const { networkId, scenario } = planned;
  const { speed, ...drivers } = rehearsalOf(request, scenario);
  return store.transaction(async (transaction) => {
    await lockNetwork(transaction, networkId);
    const where = { networkId, status: 'ACTIVE', rehearsalSpeed: { not: null } } as const;
    const active = await transaction.prisma.shift.findFirst({ where });
    if (active) await cancelShift(transaction, active.id, 'A new rehearsal began.');
    const fields = { startsAt: new Date(), rehearsalSpeed: speed, rehearsal: asJson(drivers) };
    return insertShift(transaction, planned, fields, { nowSeconds: 0, heardSequence: 0 });
  });
}

async function insertShift(
  transaction: Transaction,
  { id: scheduleId, networkId, scenario, schedule }: StoredSchedule,
  fields: { startsAt: Date },
  { heardSequence, ...start }: Handover,
): Promise<string> {
  const dispatcher = Dispatcher.start(scenario, schedule, start);
  const changes = new UnsavedChanges(dispatcher, scenario);
  changes.addEverything();
  const progress = changes.take(start.nowSeconds);
  progress.revisions = [revisionRecord(dispatcher.revision(), [], dispatcher.schedule().trips)];
  const { id } = await transaction.prisma.shift.create({
    data: {
      ...{ networkId, scheduleId, ...fields, clockSeconds: start.nowSeconds, situation: {} },
      // Its lease has run out already, so that any server may take it.
      dispatch: { create: { leaseUntil: new Date(0), heardSequence, savedPlan: '' } },
    },
    select: { id: true },
  });
  await writeProgress(transaction, id, progress, heardSequence);
  transaction.publish(shiftsChanged, networkId, undefined);
  return id;
}
