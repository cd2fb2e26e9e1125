// Between dates and a shift's own time, in seconds from its start.
import type { StoredShift } from '../../store/shifts/shifts';
import { DAY_MS } from '../../store/telemetry/partitions';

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

/** How far the zone's clocks are ahead of UTC at that moment. */
function zoneOffsetMs(ms: number, timeZone = 'UTC'): number {
  // Swedish writes times as `2026-03-01 08:00:00`.
  const local = new Date(ms).toLocaleString('sv', { timeZone });
  return Date.parse(`${local.replace(' ', 'T')}Z`) - Math.floor(ms / 1000) * 1000;
}

function fromLocalMs(localMs: number, timeZone?: string): Date {
  return new Date(localMs - zoneOffsetMs(localMs - zoneOffsetMs(localMs, timeZone), timeZone));
}

/** At the same time on the zone's clocks, also where those change in between. */
export function daysLater(date: Date, days: number, timeZone?: string): Date {
  return fromLocalMs(date.getTime() + zoneOffsetMs(date.getTime(), timeZone) + days * DAY_MS, timeZone);
}

/** The last time, up to `date`, that the zone's clocks showed `HH:MM`. */
export function lastTimeOfDay(time: string, date: Date, timeZone?: string): Date {
  const localMs = date.getTime() + zoneOffsetMs(date.getTime(), timeZone);
  const [hours, minutes] = time.split(':').map(Number);
  const timeMs = (60 * hours + minutes) * 60_000;
  return fromLocalMs(Math.floor((localMs - timeMs) / DAY_MS) * DAY_MS + timeMs, timeZone);
}
