// The value of one cell, by the type of its column.
import { parseChainage } from '../../model/edits/chainage';
import { quoted, type Findings } from '../findings';
import { SETTINGS, type Choice, type Column } from './columns';
import { parseDuration } from './durations';
import { DASHES, readList, readText } from './exact-text';
import { CellProblem, type Cell } from './grid';
import { quantityOf, type Heading } from './headings';
import { parseNumber, splitNumber, type NumberStyle } from './numbers';
import { clockReadingOf, parseTimeOfDay } from './times-of-day';
import { convert, squash, UNIT_NAMES, UNITS } from './units';

/** What people put in a cell to say that it has no value. */
const NOTHING = /^(?:[-–—]+|n\/?a|null|none|no limit|unlimited)$/i;
const ONE_IN = /^([-+]?)1\s*(?::|in)\s*(\d+(?:[.,]\d+)?)$/i;
const LONGEST_VALUE = 100;

export interface CellContext {
  style: NumberStyle;
  findings: Findings;
  place: () => string;
}

/** Nothing where the cell says so, or has a fault, which is then noted. */
export function readCell(cell: Cell, heading: Heading, { style, findings, place }: CellContext): unknown {
  const about = (text: string): string => `${heading.column.title}: ${quoted(cell.text)} ${text}`;
  try {
    const value = parseCell(
      withShownUnit(cell, heading, (text) => findings.warn('UNITS', about(text), place())),
      heading,
      style,
    );
    const meaning = value === undefined && unmeantDefault(cell.text, heading.column);
    if (meaning)
      findings.warn('NO_VALUE', about(`was read as an empty cell, which means ${meaning}.`), place());
    return value;
  } catch (error) {
    if (!(error instanceof CellProblem)) throw error;
    findings.fault(error.code, about(error.message), place());
    return undefined;
  }
}

/** A dash is an empty cell, but "n/a" may mean that nobody knows, and "none" may mean zero. */
function unmeantDefault(text: string, { declared }: Column): string | undefined {
  const meaning =
    declared.whenEmpty ?? (declared.default === undefined ? 'none' : JSON.stringify(declared.default));
  const saysSo = meaning === text.toLowerCase() || (/limit/i.test(text) && /^no(?:ne| limit)$/.test(meaning));
  return declared.required || saysSo || DASHES.test(text) ? undefined : meaning;
}

/** A number that a workbook shows as `1.25 km` is in kilometres, whatever the heading says. */
function withShownUnit(cell: Cell, { column }: Heading, warn: (text: string) => void): Cell {
  const quantity = quantityOf(column);
  if (!cell.shown || !quantity) return cell;
  const factor = UNITS[quantity].get(squash(cell.shown.unit));
  if (factor !== undefined) return { ...cell, number: cell.shown.amount, factor };
  warn(
    `is shown with ${quoted(cell.shown.unit)}, which was passed over, as it is not ${UNIT_NAMES[quantity]}.`,
  );
  return cell;
}

function parseCell(cell: Cell, heading: Heading, style: NumberStyle): unknown {
  const { type, declared } = heading.column;
  if (cell.problem) throw new CellProblem(cell.problem);
  if (cell.shownAs === 'date' || (cell.shownAs && type !== 'duration' && type !== 'timeOfDay')) {
    const advice =
      'Spreadsheets make one of entries such as 1-2: set the format of the cell, and type it again.';
    throw new CellProblem(`is a ${cell.shownAs === 'date' ? 'date' : 'time'}. ${advice}`);
  }
  if (type === 'text') return readText(cell.text);
  if (type === 'list') return DASHES.test(cell.text) ? undefined : readList(cell.text);
  if (typeof type === 'object') return parseChoice(cell, type);
  if (NOTHING.test(cell.text) && cell.number === undefined) return undefined;
  if (cell.text.length > LONGEST_VALUE) throw new CellProblem('is not a number.');
  if (type === 'timeOfDay') return parseTimeOfDay(cell);
  if (type !== 'duration') return parseAmount(cell, heading, style);
  // The horizon is written as the length of the shift.
  const mayBeTimeOfDay =
    declared.type === 'number' && declared.moment && !SETTINGS.columns.includes(heading.column);
  return (
    (mayBeTimeOfDay ? clockReadingOf(cell, heading) : undefined) ??
    parseDuration(cell, cell.factor ?? heading.factor, style)
  );
}

function parseChoice({ text }: Cell, { words, expected }: Choice): unknown {
  const value = words.get(/^[✓✔☑]$/.test(text) ? 'yes' : squash(text.replace(/^([01])[.,]0+$/, '$1')));
  // In maps, "-1" means one way against the line's direction.
  if (value !== undefined && !text.startsWith('-')) return value;
  if (NOTHING.test(text)) return undefined;
  throw new CellProblem(`must be ${expected}.`);
}

function parseAmount(cell: Cell, heading: Heading, style: NumberStyle): number {
  if (cell.number !== undefined) return convert(cell.number, cell.factor ?? heading.factor ?? 1);
  const { type } = heading.column;
  const chainage = type === 'length' && /\d\s*\+/.test(cell.text) ? parseChainage(cell.text) : undefined;
  if (chainage !== undefined) return chainage;
  const [, sign, run] = (type === 'gradient' && ONE_IN.exec(cell.text)) || [];
  if (run) return convert(Number(`${sign}1`) / Number(run.replace(',', '.')), 100);

  const { digits, unit } = splitNumber(cell.text);
  if (!/\d/.test(digits)) throw new CellProblem('is not a number.');
  const factor = unit === '' ? (heading.factor ?? 1) : factorOf(unit, heading);
  const isSmall = factor >= 1000 || type === 'speed' || type === 'angle' || type === 'gradient';
  return convert(parseNumber(digits, { ...style, isSmall }), factor);
}

function factorOf(unit: string, { column }: Heading): number {
  const quantity = quantityOf(column);
  if (!quantity) {
    if (/^(?:t|tonnes?|tons?|m3|lanes?|vehicles?)$/i.test(unit)) return 1;
    throw new CellProblem('is not a number.');
  }
  const factor = UNITS[quantity].get(squash(unit));
  if (factor === undefined) throw new CellProblem(`is not a number in ${UNIT_NAMES[quantity]}.`);
  return factor;
}
