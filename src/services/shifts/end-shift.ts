import { InputError } from '../../model/fault';
import { revokeLease } from '../../store/shifts/lease';
import { writeAlerts } from '../../store/shifts/progress';
import { loadShift, updateShift, type StoredShift } from '../../store/shifts/shifts';
import type { Transaction } from '../../store/store';
import { noteShiftEvents } from '../../store/webhooks/shift-events';
import type { Core } from '../core';
import { nowSecondsOf } from './clock';

export function requireActive({ status }: Pick<StoredShift, 'status'>): void {
  if (status !== 'ACTIVE') throw shiftEndedError();
}

export function shiftEndedError(): InputError {
  return InputError.of('SHIFT_ENDED', 'This shift has ended.', ['shiftId']);
}

/** Ends a shift whose work is not done. One whose work is done finishes by itself. */
export function endShift({ store }: Core, shiftId: string, reason?: string | null): Promise<void> {
  return store.transaction(async (transaction) => {
    if (!(await cancelShift(transaction, shiftId, reason ?? 'A controller ended it.')))
      throw shiftEndedError();
  });
}

/** Says whether the shift was still active. */
export async function cancelShift(
  transaction: Transaction,
  shiftId: string,
  reason: string,
): Promise<boolean> {
  // This waits for a write that is under way, which may be the one that finishes the shift.
  await revokeLease(transaction, shiftId);
  const shift = await loadShift(transaction, shiftId);
  if (shift.status === 'ACTIVE')
    await closeShift(transaction, shiftId, 'CANCELLED', reason, nowSecondsOf(shift));
  return shift.status === 'ACTIVE';
}

export async function closeShift(
  transaction: Transaction,
  shiftId: string,
  status: 'FINISHED' | 'CANCELLED',
  endReason: string,
  clockSeconds: number,
): Promise<void> {
  const queueEvents = await noteShiftEvents(transaction, shiftId);
  await updateShift(transaction, shiftId, { status, endReason, clockSeconds, endedAt: new Date() });
  await writeAlerts(transaction, shiftId, [], clockSeconds);
  await queueEvents();
}
