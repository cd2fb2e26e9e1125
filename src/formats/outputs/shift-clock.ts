// Seconds of a shift as the times on the site's clocks.
import { InputError } from '../../model/fault';
import { clock } from '../../model/words';
import { quoted } from '../findings';

export interface ShiftClock {
  /** `07:03:20`, or the time since the start where that is not known. */
  time(seconds: number): string;
  /** Says what the times are. */
  note: string;
  isClockTime: boolean;
}

const TIME_OF_DAY = /^([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?$/;
const DATE_AND_TIME = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-][01]\d:[0-5]\d)?$/;
const DAY_MS = 86_400_000;

/** `startsAt` is `07:00`, or a date and time, in the site's zone unless it has an offset. */
export function shiftClock(startsAt: string | undefined, timeZone?: string): ShiftClock {
  if (startsAt === undefined)
    return { time: clock, note: 'Times count from the start of the shift.', isClockTime: false };
  const timeOfDay = TIME_OF_DAY.exec(startsAt.trim());
  // With no date there is no change of summer time to heed, and UTC has none.
  const format = new Intl.DateTimeFormat('sv-SE', {
    timeZone: timeOfDay ? 'UTC' : timeZone,
    dateStyle: 'short',
    timeStyle: 'medium',
  });
  const [, hours, minutes, seconds = 0] = timeOfDay ?? [];
  const startMs = timeOfDay
    ? ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000
    : instantOf(startsAt.trim(), format);
  const time = (after: number): string => format.format(startMs + after * 1000).slice(-8);
  const start = timeOfDay ? time(0) : `${format.format(startMs)} (${format.resolvedOptions().timeZone})`;
  return { time, note: `The shift starts at ${start}.`, isClockTime: true };
}

function instantOf(text: string, format: Intl.DateTimeFormat): number {
  const problem = (cause: string): InputError =>
    InputError.of('INVALID_VALUE', `The start ${quoted(text)} ${cause}`, ['startsAt']);
  const [, date, time, offset] = DATE_AND_TIME.exec(text) ?? [];
  const wallMs = Date.parse(`${date}T${time}Z`);
  if (Number.isNaN(wallMs) || !new Date(wallMs).toISOString().startsWith(date))
    throw problem('is not a time. Write 07:00, or 2027-03-01 07:00.');
  if (offset) return Date.parse(`${date}T${time}${offset}`);
  const offsetAt = (ms: number): number =>
    Date.parse(`${format.format(ms).replace(' ', 'T')}Z`) - Math.floor(ms / 1000) * 1000;
  const offsets = new Set([offsetAt(wallMs - DAY_MS), offsetAt(wallMs + DAY_MS)]);
  const fitting = [...offsets].filter((offsetMs) => offsetAt(wallMs - offsetMs) === offsetMs);
  if (fitting.length === 1) return wallMs - fitting[0];
  throw problem(
    `comes ${fitting.length === 0 ? 'never' : 'twice'}, as the clocks change that night. Add an offset, such as +01:00.`,
  );
}
