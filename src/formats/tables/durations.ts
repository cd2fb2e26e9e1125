// Durations as people write them: 180, 3 min, 1 h 30 min, 0:03:00, and a workbook's time cells.
import { CellProblem, type Cell } from './grid';
import { parseNumber, splitNumber, type NumberStyle } from './numbers';
import { convert, squash, UNITS } from './units';

export const SECONDS_PER_DAY = 86_400;
export const CLOCK = /^(\d+):([0-5]?\d)(?::([0-5]?\d)(?:[.,]0+)?)?\s*(?:([ap])\.?m\.?|(\p{L}+))?$/iu;
const AMOUNT_WITH_UNIT = /([\d.,]+)\s*(\p{L}+)\.?\s*/guy;

/** `headerFactor` is the seconds in the column's unit, where the header names one. */
export function parseDuration(cell: Cell, headerFactor: number | undefined, style: NumberStyle): number {
  if (cell.number !== undefined) {
    // A time cell holds days, as a fraction that is exact only to some microseconds.
    if (cell.shownAs) return Math.round(cell.number * SECONDS_PER_DAY * 100) / 100;
    return wholeIfNear(cell.number * (headerFactor ?? 1));
  }
  const text = cell.text.normalize('NFKC').replace(/^PT(?=\d)/, '');
  const clock = CLOCK.exec(text);
  if (clock) return clockSeconds(clock, headerFactor);
  const inSeconds = (digits: string, factor: number): number =>
    wholeIfNear(parseNumber(digits, { ...style, isSmall: factor === 3600 }) * factor);
  const { digits, unit } = splitNumber(text);
  const factor = unit === '' ? (headerFactor ?? 1) : UNITS.duration.get(squash(unit));
  if (digits !== '' && factor !== undefined) return inSeconds(digits, factor);

  const amounts = [...text.matchAll(AMOUNT_WITH_UNIT)];
  if (amounts.map(([whole]) => whole).join('') !== text) throw notADuration();
  return amounts.reduce((sum, [, amount, name]) => sum + inSeconds(amount, factorOf(name)), 0);
}

function clockSeconds([, first, second, third, half, unit]: string[], headerFactor?: number): number {
  const [large, small] = [Number(first), Number(second)];
  // A spreadsheet in the United States saves three minutes as 12:03:00 AM.
  const hours = half ? (large % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : large;
  const factor = unit ? factorOf(unit) : headerFactor;
  if (third || half || factor === 3600) return hours * 3600 + small * 60 + Number(third ?? 0);
  if (factor !== undefined || large + small === 0) return large * 60 + small;
  const message = `could be hours and minutes, or minutes and seconds. Write ${first}:${second}:00, or 0:${first.padStart(2, '0')}:${second}.`;
  throw new CellProblem(message, 'AMBIGUOUS');
}

function factorOf(unit: string): number {
  const factor = UNITS.duration.get(squash(unit));
  if (factor === undefined) throw notADuration();
  return factor;
}

/** 20 seconds are saved as 0.3333 minutes. */
function wholeIfNear(seconds: number): number {
  return Math.abs(seconds - Math.round(seconds)) < 0.01 ? Math.round(seconds) : convert(seconds * 10, 0.1);
}

function notADuration(): CellProblem {
  return new CellProblem('is not a duration. Write it as 180, 3 min or 0:03:00.');
}
