// The value of one cell, by the type of its column.
import { quoted, type Findings } from '../findings';
import type { Choice } from './columns';
import { parseDuration } from './durations';
import { readList, readText } from './exact-text';
import { CellProblem, type Cell } from './grid';
import { quantityOf, type Heading } from './headings';
import { parseNumber, splitNumber, type NumberStyle } from './numbers';
import { convert, squash, UNIT_NAMES, UNITS } from './units';

/** What people put in a cell to say that it has no value. */
const NOTHING = /^(?:[-–—]+|n\/?a|null|none|no limit|unlimited)$/i;
const LONGEST_VALUE = 100;

export interface CellContext {
  style: NumberStyle;
  findings: Findings;
  place: () => string;
}

/** Nothing where the cell says so, or has a fault, which is then noted. */
export function readCell(cell: Cell, heading: Heading, { style, findings, place }: CellContext): unknown {
  try {
    return parseCell(cell, heading, style);
  } catch (error) {
    if (!(error instanceof CellProblem)) throw error;
    findings.fault(error.code, `${heading.column.title}: ${quoted(cell.text)} ${error.message}`, place());
    return undefined;
  }
}

function parseCell(cell: Cell, heading: Heading, style: NumberStyle): unknown {
  const { type } = heading.column;
  if (cell.problem) throw new CellProblem(cell.problem);
  if (cell.shownAs === 'date' || (cell.shownAs === 'time' && type !== 'duration')) {
    const advice =
      'Spreadsheets make one of entries such as 1-2: set the format of the cell, and type it again.';
    throw new CellProblem(`is a ${cell.shownAs}. ${advice}`);
  }
  if (type === 'text') return readText(cell.text);
  if (type === 'list') return readList(cell.text);
  if (typeof type === 'object') return parseChoice(cell, type);
  if (NOTHING.test(cell.text) && cell.number === undefined) return undefined;
  if (cell.text.length > LONGEST_VALUE) throw new CellProblem('is not a number.');
  return type === 'duration' ? parseDuration(cell, heading.factor, style) : parseAmount(cell, heading, style);
}

function parseChoice({ text }: Cell, { words, expected }: Choice): unknown {
  const value = words.get(/^[✓✔☑]$/.test(text) ? 'yes' : squash(text.replace(/^([01])[.,]0+$/, '$1')));
  // In maps, "-1" means one way against the line's direction.
  if (value !== undefined && !text.startsWith('-')) return value;
  if (NOTHING.test(text)) return undefined;
  throw new CellProblem(`must be ${expected}.`);
}

function parseAmount(cell: Cell, heading: Heading, style: NumberStyle): number {
  if (cell.number !== undefined) return convert(cell.number, heading.factor ?? 1);
  const { digits, unit } = splitNumber(cell.text);
  if (!/\d/.test(digits)) throw new CellProblem('is not a number.');
  const factor = unit === '' ? (heading.factor ?? 1) : factorOf(unit, heading);
  const isSmall = factor >= 1000 || heading.column.type === 'speed' || heading.column.type === 'angle';
  return convert(parseNumber(digits, { ...style, isSmall }), factor);
}

function factorOf(unit: string, { column }: Heading): number {
  const quantity = quantityOf(column);
  if (!quantity) {
    if (/^(?:t|tonnes?|tons?|m3|lanes?|vehicles?)$/i.test(unit)) return 1;
    throw new CellProblem('is not a number.');
  }
  const factor = quantity === 'angle' && unit === '°' ? 1 : UNITS[quantity].get(squash(unit));
  if (factor === undefined) throw new CellProblem(`is not a number in ${UNIT_NAMES[quantity]}.`);
  return factor;
}
