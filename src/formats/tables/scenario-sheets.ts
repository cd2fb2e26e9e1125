// A scenario as the tables that `readTable` reads.
import type { Scenario } from '../../model/scenario';
import { isRecord } from '../../model/shape';
import {
  BENDS,
  DEMANDS,
  NODES,
  SEGMENTS,
  SETTINGS,
  TRIPS,
  VEHICLES,
  type Column,
  type Table,
} from './columns';
import { writeList, writeText } from './exact-text';
import type { CsvValue } from './write-csv';
import type { Sheet } from './write-workbook';

export function scenarioSheets(scenario: Scenario): Sheet[] {
  const bends = scenario.segments.flatMap(({ from, to, bends = [] }) =>
    bends.map((bend) => ({ from, to, ...bend })),
  );
  // A scenario holds positions as x and y only.
  const nodeColumns = NODES.columns.filter(({ type }) => type !== 'angle');
  return [
    sheetOf({ ...NODES, columns: nodeColumns }, scenario.nodes),
    sheetOf(SEGMENTS, scenario.segments),
    sheetOf(VEHICLES, scenario.vehicles),
    sheetOf(TRIPS, scenario.trips),
    sheetOf(DEMANDS, scenario.demands),
    {
      name: SETTINGS.title,
      header: ['Rule', 'Value'],
      rows: SETTINGS.columns.map((column) => [column.title, valueOf(scenario, column)]),
    },
    ...(bends.length > 0 ? [sheetOf(BENDS, bends)] : []),
  ];
}

function sheetOf({ title, columns }: Table, entries: object[]): Sheet {
  return {
    name: title,
    header: columns.map((column) => column.title),
    rows: entries.map((entry) => columns.map((column) => valueOf(entry, column))),
  };
}

function valueOf(entry: object, { field }: Column): CsvValue {
  const value = field
    .split('.')
    .reduce<unknown>((part, name) => (isRecord(part) ? part[name] : undefined), entry);
  if (Array.isArray(value)) return writeList(value as string[]);
  return typeof value === 'string' ? writeText(value) : (value as CsvValue);
}
