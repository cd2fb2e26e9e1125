import { Dispatcher, type StartOptions } from '../../dispatch/dispatcher';
import { InputError, type Fault } from '../../model/fault';
import { MAX_SECONDS } from '../../model/fields/values';
import { scheduleConflicts } from '../../model/find-conflicts';
import type { Scenario } from '../../model/scenario';
import { movementsOf } from '../../model/trips';
import type { Prisma } from '../../store/generated/client';
import { lockNetwork } from '../../store/networks';
import { loadSchedule, type StoredSchedule } from '../../store/schedules';
import { UnsavedChanges, writeProgress, type Progress } from '../../store/shifts/progress';
import { ACTIVE_AND_REAL, asJson, lastRealShift, loadShift, shiftsChanged } from '../../store/shifts/shifts';
import type { Transaction } from '../../store/store';
import { recordPlannedConflicts, type ShiftInHistory } from '../../store/telemetry/conflicts';
import type { Core } from '../core';
import type { Limits } from '../limits';
import { problemOf } from '../scenarios/problem-of';
import { daysLater, secondsAt } from './clock';
import { cancelShift } from './end-shift';
import { handoverFor } from './handover';
import { rehearsalOf, scenarioDrivenBy, type RehearsalRequest } from './rehearsal';

export interface ShiftRequest {
  scheduleId: string;
  startsAt?: Date | null;
  replaceActive?: boolean | null;
  staysOpen?: boolean | null;
  takesOverWork?: boolean | null;
}

export interface StartRequests {
  shift: ShiftRequest;
  nextShift: NextShiftRequest;
  rehearsal: RehearsalRequest;
}

/** Call them through `startAside`. */
export const STARTS: {
  [Kind in keyof StartRequests]: (core: Core, request: StartRequests[Kind]) => Promise<string>;
} = {
  shift: startShift,
  nextShift: startNextShift,
  rehearsal: startRehearsal,
};

/** What a thread is told, and what it answers. */
export interface StartOrder<Kind extends keyof StartRequests = keyof StartRequests> {
  databaseUrl: string;
  limits: Limits;
  kind: Kind;
  request: StartRequests[Kind];
}
export type StartOutcome =
  { shiftId: string } | { faults: Fault[] } | { failure: Partial<NodeJS.ErrnoException> };

/** Gives the shift's id. */
async function startShift(
  { store }: Core,
  { scheduleId, replaceActive, ...request }: ShiftRequest,
): Promise<string> {
  const startsAt = request.startsAt ?? new Date();
  if (Math.abs(secondsAt({ startsAt }, Date.now())) > MAX_SECONDS) {
    throw InputError.of('INVALID_VALUE', '"startsAt" must be within a year of now.', ['startsAt']);
  }
  const planned = await loadSchedule(store, scheduleId);
  const { networkId, scenario } = planned;
  return store.transaction(async (transaction) => {
    await lockNetwork(transaction, networkId);
    const active = await transaction.prisma.shift.findFirst({ where: { networkId, ...ACTIVE_AND_REAL } });
    if (active && !replaceActive) {
      const message = `This network already has an active shift, ${active.id}. End it first, or set "replaceActive".`;
      throw InputError.of('SHIFT_ACTIVE', message, ['scheduleId']);
    }
    if (active) await cancelShift(transaction, active.id, 'A new shift took over.');

    const { heardSequence, ...start } = await handoverFor(transaction, planned, startsAt, {
      keepsWork: request.takesOverWork ?? false,
    });
    const staysOpen = request.staysOpen ?? false;
    const progress = firstProgress(scenario, planned, { ...start, staysOpen, mayBePlayedBack: true });
    const id = await insertShift(transaction, planned, { startsAt, staysOpen }, progress, heardSequence);
    await recordPlan(transaction, planned, { id, networkId, startsAt });
    return id;
  });
}

export interface NextShiftRequest extends Partial<Pick<ShiftRequest, 'startsAt' | 'replaceActive'>> {
  shiftId: string;
  scheduleId?: string | null;
}

/** The same schedule at the same time on the next day, unless the request says otherwise. Gives the new shift's id. */
async function startNextShift(core: Core, { shiftId, ...request }: NextShiftRequest): Promise<string> {
  const shift = await loadShift(core.store, shiftId);
  if ((await lastRealShift(core.store, shift.networkId))?.id !== shiftId)
    throw InputError.of(
      'INVALID_VALUE',
      "Only a network's latest real shift can be followed by a next one.",
      ['shiftId'],
    );
  const { networkId, scenario } = await loadSchedule(core.store, request.scheduleId ?? shift.scheduleId);
  if (networkId !== shift.networkId)
    throw InputError.of('INVALID_VALUE', 'That schedule is for another network.', ['scheduleId']);
  return startShift(core, {
    scheduleId: request.scheduleId ?? shift.scheduleId,
    startsAt: request.startsAt ?? daysLater(shift.startsAt, 1, scenario.timeZone),
    replaceActive: request.replaceActive,
    staysOpen: shift.staysOpen,
    takesOverWork: true,
  });
}

/** A network has one rehearsal at a time, so this ends the one before. Gives the new one's id. */
async function startRehearsal({ store }: Core, request: RehearsalRequest): Promise<string> {
  const planned = await loadSchedule(store, request.scheduleId);
  const { networkId, scenario } = planned;
  const { speed, ...drivers } = rehearsalOf(request, scenario);
  return store.transaction(async (transaction) => {
    await lockNetwork(transaction, networkId);
    const where = { networkId, status: 'ACTIVE', rehearsalSpeed: { not: null } } as const;
    const active = await transaction.prisma.shift.findFirst({ where });
    if (active) await cancelShift(transaction, active.id, 'A new rehearsal began.');
    const fields = { startsAt: new Date(), rehearsalSpeed: speed, rehearsal: asJson(drivers) };
    const progress = firstProgress(scenarioDrivenBy(fields, scenario), planned, { nowSeconds: 0 });
    return insertShift(transaction, planned, fields, progress, 0);
  });
}

function firstProgress(scenario: Scenario, { schedule }: StoredSchedule, start: StartOptions): Progress {
  return UnsavedChanges.ofNew(Dispatcher.start(scenario, schedule, start), scenario).take(start.nowSeconds);
}

export function recordPlan(
  transaction: Transaction,
  { scenario, schedule }: StoredSchedule,
  shift: ShiftInHistory & { endedAt?: Date },
): Promise<void> {
  const problem = problemOf(scenario);
  const [movements, conflicts] = [movementsOf(scenario, schedule), scheduleConflicts(problem, schedule)];
  return recordPlannedConflicts(transaction, shift, { network: problem.network, movements, conflicts });
}

export async function insertShift(
  transaction: Transaction,
  { id: scheduleId, networkId }: StoredSchedule,
  fields: Omit<Prisma.ShiftCreateManyInput, 'networkId' | 'scheduleId' | 'clockSeconds' | 'situation'>,
  progress: Progress,
  heardSequence: number,
): Promise<string> {
  const { id } = await transaction.prisma.shift.create({
    data: {
      ...{ networkId, scheduleId, ...fields, clockSeconds: progress.clockSeconds, situation: {} },
      // Its lease has run out already, so that any server may take it.
      dispatch: { create: { leaseUntil: new Date(0), heardSequence, savedPlan: '' } },
    },
    select: { id: true },
  });
  await writeProgress(transaction, id, progress, heardSequence);
  transaction.publish(shiftsChanged, networkId, undefined);
  return id;
}
