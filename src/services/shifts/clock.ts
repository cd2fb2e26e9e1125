// Between dates and a shift's own time, in seconds from its start.
import type { StoredShift } from '../../store/shifts/shifts';

type Start = Pick<StoredShift, 'startsAt'>;

export function secondsAt({ startsAt }: Start, ms: number): number {
  return (ms - startsAt.getTime()) / 1000;
}

export function dateAt({ startsAt }: Start, seconds: number): Date {
  return new Date(startsAt.getTime() + Math.round(seconds * 1000));
}

/** A rehearsal's clock goes only as far as it has been driven, and that of an ended shift stands. */
export function nowSecondsOf(
  shift: Pick<StoredShift, 'startsAt' | 'status' | 'rehearsalSpeed' | 'clockSeconds'>,
): number {
  const followsTheClock = shift.status === 'ACTIVE' && shift.rehearsalSpeed === null;
  return followsTheClock ? secondsAt(shift, Date.now()) : shift.clockSeconds;
}
