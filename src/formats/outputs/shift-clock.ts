// Seconds of a shift as the times on the site's clocks.
import { InputError } from '../../model/fault';
import { clock } from '../../model/words';
import { quoted } from '../findings';

export interface ShiftClock {
  /** `07:03:20`, or the time since the start where that is not known. */
  time(seconds: number): string;
  /** `2027-03-01`, where the start has a date. */
  date(seconds: number): string | undefined;
  /** `2027-03-01T07:03:20+01:00`, where the start has a date. */
  stamp(seconds: number): string | undefined;
  /** Says what the times are. */
  note: string;
  isClockTime: boolean;
}

const TIME_OF_DAY = /^([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?$/;
const DATE_AND_TIME = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-][01]\d:[0-5]\d)?$/;
const DAY_MS = 86_400_000;
const UNDATED = { date: () => undefined, stamp: () => undefined };

/** `startsAt` is `07:00`, or a date and time, in the site's zone unless it has an offset. */
export function shiftClock(startsAt: string | undefined, timeZone?: string): ShiftClock {
  if (startsAt === undefined)
    return { ...UNDATED, time: clock, note: 'Times count from the start of the shift.', isClockTime: false };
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
  const wall = (after: number): string => format.format(startMs + after * 1000);
  const time = (after: number): string => wall(after).slice(-8);
  if (timeOfDay)
    return {
      ...UNDATED,
      time,
      note: `The shift starts at ${time(0)}${timeZone ? ` (${timeZone})` : ''}.`,
      isClockTime: true,
    };
  const stamp = (after: number): string => {
    const offsetMs = offsetAt(format, startMs + after * 1000);
    return `${wall(after).replace(' ', 'T')}${offsetMs < 0 ? '-' : '+'}${new Date(Math.abs(offsetMs)).toISOString().slice(11, 16)}`;
  };
  const note = `The shift starts at ${wall(0)} (${format.resolvedOptions().timeZone}).`;
  return { time, date: (after) => wall(after).slice(0, 10), stamp, note, isClockTime: true };
}

function offsetAt(format: Intl.DateTimeFormat, ms: number): number {
  return Date.parse(`${format.format(ms).replace(' ', 'T')}Z`) - Math.floor(ms / 1000) * 1000;
}

function instantOf(text: string, format: Intl.DateTimeFormat): number {
  const problem = (cause: string): InputError =>
    InputError.of('INVALID_VALUE', `The start ${quoted(text)} ${cause}`, ['startsAt']);
  const [, date, time, offset] = DATE_AND_TIME.exec(text) ?? [];
  const wallMs = Date.parse(`${date}T${time}Z`);
  if (Number.isNaN(wallMs) || !new Date(wallMs).toISOString().startsWith(date))
    throw problem('is not a time. Write 07:00, or 2027-03-01 07:00.');
  if (offset) return Date.parse(`${date}T${time}${offset}`);
  const offsets = new Set([offsetAt(format, wallMs - DAY_MS), offsetAt(format, wallMs + DAY_MS)]);
  const fitting = [...offsets].filter((offsetMs) => offsetAt(format, wallMs - offsetMs) === offsetMs);
  if (fitting.length === 1) return wallMs - fitting[0];
  throw problem(
    `comes ${fitting.length === 0 ? 'never' : 'twice'}, as the clocks change that night. Add an offset, such as +01:00.`,
  );
}
