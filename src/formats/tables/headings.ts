// Which column a heading names, and in which unit.
import { didYouMean } from '../../model/words';
import type { Column, Table } from './columns';
import { squash, UNITS, type Quantity } from './units';

export interface Heading {
  column: Column;
  /** Lower for a likelier spelling: `Id` is the id, even beside `Name`. */
  rank: number;
  /** The model's units in one of the heading's, where it names one. */
  factor?: number;
  /** That unit, as `squash` leaves it. */
  unit?: string;
  /** What stands where a unit should, and is none. */
  unknownUnit?: string;
}

const IN_BRACKETS = /^([^([]+)[([]([^)\]]*)[)\]][\s*:]*$/;
const LOAD_UNITS = ['t', 'tonnes', 'tons', 'kg', 'm3', 'vehicles'];
const spellingsByTable = new Map<Table, Map<string, Heading>>();

export function quantityOf({ type }: Column): Quantity | undefined {
  return typeof type === 'string' && type in UNITS ? (type as Quantity) : undefined;
}

export function readHeading(table: Table, text: string): Heading | undefined {
  if (text.length > 100) return undefined;
  const spellings = spellingsOf(table);
  const whole = spellings.get(squash(text));
  if (whole) return whole;
  // Brackets hold a remark, as in "One way (Y/N)", or a unit that is not known.
  const [, name = '', remark] = IN_BRACKETS.exec(text.normalize('NFKC')) ?? [];
  const heading = spellings.get(squash(name));
  const wantsUnit = heading && heading.factor === undefined && quantityOf(heading.column);
  return wantsUnit ? { ...heading, unknownUnit: remark } : heading;
}

/** A sentence to add to a message, or nothing. */
export function suggestHeading(table: Table, text: string): string {
  return didYouMean(
    withoutUnit(text),
    table.columns.map(({ title }) => withoutUnit(title)),
  );
}

function withoutUnit(title: string): string {
  return title.replace(/ ?\(.*/, '');
}

function spellingsOf(table: Table): Map<string, Heading> {
  let spellings = spellingsByTable.get(table);
  if (!spellings) {
    // The first column to claim a spelling keeps it.
    spellings = new Map(table.columns.flatMap(columnSpellings).reverse());
    spellingsByTable.set(table, spellings);
  }
  return spellings;
}

function columnSpellings(column: Column): [string, Heading][] {
  const quantity = quantityOf(column);
  const loadUnits = column.type === 'number' ? LOAD_UNITS.map((unit) => [unit, 1] as const) : [];
  const units = quantity ? [...UNITS[quantity]] : loadUnits;
  const ownNames = [withoutUnit(column.title), column.field];
  const stemOf = (name: string): string => squash(name.replace(/(Meters|Seconds|Kph|Degrees|Percent)$/, ''));
  return [...ownNames, ...column.aliases].map(stemOf).flatMap((name, at): [string, Heading][] => {
    const heading = { column, rank: Math.max(0, at - ownNames.length + 1) };
    const withUnits = units.flatMap(([unit, factor]): [string, Heading][] => [
      [`${name}${unit}`, { ...heading, factor, unit }],
      [`${name}in${unit}`, { ...heading, factor, unit }],
    ]);
    return [[name, heading], ...withUnits];
  });
}
