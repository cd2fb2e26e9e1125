// A scenario as the tables that `readTable` reads.
import type { Scenario } from '../../model/scenario';
import { isRecord } from '../../model/shape';
import type { Fields } from '../draft';
import { LIST_TABLES, OWNER, SETTINGS, type Column, type Table } from './columns';
import { writeList, writeText } from './exact-text';
import type { CsvValue } from './write-csv';
import type { Sheet } from './write-workbook';

/** These come from a drawing or from history, and are of no use to someone who fills in tables. */
const MADE_PARTS = ['bends', 'measuredDwells', 'measuredTimes', 'measuredPaces'];

export function scenarioSheets(scenario: Scenario): Sheet[] {
  const sheets = LIST_TABLES.map((table) => sheetOf(table, scenario));
  const rules = {
    name: SETTINGS.title,
    header: ['Rule', 'Value'],
    rows: SETTINGS.columns.map((column) => [column.title, valueOf(scenario, column)]),
  };
  const isMade = (_: Sheet, at: number): boolean => MADE_PARTS.includes(LIST_TABLES[at].part ?? '');
  return [
    ...sheets.filter((sheet, at) => !isMade(sheet, at)),
    rules,
    ...sheets.filter(isMade).filter(({ rows }) => rows.length > 0),
  ];
}

function sheetOf({ list, part, title, columns }: Table, scenario: object): Sheet {
  const entriesIn = (holder: object, name: string): Fields[] => ((holder as Fields)[name] ?? []) as Fields[];
  const entries = entriesIn(scenario, list);
  const rows = part
    ? entries.flatMap((owner) => entriesIn(owner, part).map((row) => ({ ...row, [OWNER]: owner })))
    : entries;
  return {
    name: title,
    header: columns.map((column) => column.title),
    rows: rows.map((row) => columns.map((column) => valueOf(row, column))),
  };
}

function valueOf(entry: object, { field }: Column): CsvValue {
  const value = field
    .split('.')
    .reduce<unknown>((part, name) => (isRecord(part) ? part[name] : undefined), entry);
  if (Array.isArray(value)) return writeList(value as string[]);
  return typeof value === 'string' ? writeText(value) : (value as CsvValue);
}
