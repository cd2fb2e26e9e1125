// "07:00" in a column such as Earliest start. A scenario counts from the start of the shift, so a time of day can be
// turned into seconds only once all the files have been read, as any of them may say when the shift starts.
import { clock } from '../../model/words';
import type { DraftEntry } from '../draft';
import { quoted, type Findings } from '../findings';
import { CLOCK, parseDuration, SECONDS_PER_DAY } from './durations';
import { CellProblem, type Cell } from './grid';
import type { Heading } from './headings';

/** Less is plainly a time into the shift, such as 0:20:00. */
const LEAST_DOUBTED_SECONDS = 3600;
/** A time of day that comes later than this was probably meant to lie just before the shift. */
const LONGEST_SHIFT_SECONDS = 16 * 3600;
const ADVICE = 'give the start of the shift as "Start time" in the Rules table, or with --start-time';

export class ClockReading {
  constructor(
    readonly sinceMidnightSeconds: number,
    /** Whether it may as well be a time into the shift: `7:00:00` may, and `07:00` is too unclear. */
    readonly mayBeElapsed: boolean,
    readonly subject: string,
  ) {}
}

/** Nothing where the cell can't be a time of day. */
export function clockReadingOf(cell: Cell, { column, unit }: Heading): ClockReading | undefined {
  const [whole, , , third, half, suffix] = CLOCK.exec(cell.text.normalize('NFKC')) ?? [];
  const isClock = cell.shownAs
    ? cell.shownAs === 'time'
    : whole && !suffix && (third || !/^mm?ss$/.test(unit ?? ''));
  const seconds = isClock ? parseDuration(cell, 3600, {}) : Infinity;
  if (seconds >= SECONDS_PER_DAY) return undefined;
  const mayBeElapsed = Boolean(cell.shownAs ?? third ?? half) || seconds === 0 || /^h/.test(unit ?? '');
  return new ClockReading(seconds, mayBeElapsed, `${column.title}: ${quoted(cell.text)}`);
}

/** As `06:30`. */
export function parseTimeOfDay(cell: Cell): string {
  const isClock = cell.shownAs ?? CLOCK.test(cell.text.normalize('NFKC'));
  const seconds = isClock ? parseDuration(cell, 3600, {}) : NaN;
  if (!(seconds < SECONDS_PER_DAY) || seconds % 60 !== 0)
    throw new CellProblem('is not a time of day such as 06:30.');
  return clock(seconds).padStart(8, '0').slice(0, 5);
}

/** Turns each clock reading in the entries into seconds from `startTime`, or else says how it was taken. */
export function settleClockReadings(entries: DraftEntry[], startTime: unknown, findings: Findings): void {
  const [, hours, minutes] = (typeof startTime === 'string' && CLOCK.exec(startTime)) || [];
  const startSeconds = Number(hours) * 3600 + Number(minutes) * 60;
  for (const entry of entries) {
    for (const [name, reading] of Object.entries(entry.fields)) {
      if (!(reading instanceof ClockReading)) continue;
      const { sinceMidnightSeconds, mayBeElapsed, subject } = reading;
      const place = entry.placeOf([name]);
      const seconds = hours
        ? (sinceMidnightSeconds - startSeconds + SECONDS_PER_DAY) % SECONDS_PER_DAY
        : sinceMidnightSeconds;
      entry.fields[name] = seconds;
      if (hours) {
        if (seconds > LONGEST_SHIFT_SECONDS)
          findings.warn(
            'NEXT_DAY',
            `${subject} was read as a time of day, which comes ${clock(seconds)} after the start at ${hours}:${minutes}. For a time into the shift, write it as 90 min.`,
            place,
          );
      } else if (!mayBeElapsed) {
        findings.fault(
          'TIME_OF_DAY',
          `${subject} looks like a time of day. If it is, ${ADVICE}. If not, write it as 90 min.`,
          place,
        );
      } else if (seconds >= LEAST_DOUBTED_SECONDS) {
        findings.warn(
          'TIME_OF_DAY',
          `${subject} was read as ${clock(seconds)} after the shift starts. If it is a time of day, ${ADVICE}.`,
          place,
        );
      }
    }
  }
}
