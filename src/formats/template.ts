// A small tunnel that can be planned as it stands, to be typed over.
import { parseScenario } from '../model/parse-scenario';
import { LIST_TABLES, SETTINGS, type Column } from './tables/columns';
import { HELP_SHEET } from './tables/read-workbook';
import { scenarioSheets } from './tables/scenario-sheets';
import { writeWorkbook } from './tables/write-workbook';

const truck = { speedKph: 20, loadedSpeedKph: 15, capacity: 25 };

const EXAMPLE = {
  name: 'My tunnel',
  nodes: [
    { id: 'Portal', kind: 'portal' },
    { id: 'Bay 1', kind: 'bay' },
    { id: 'Fork' },
    { id: 'Bay 2', kind: 'bay' },
    { id: 'Face A', kind: 'site', capacity: 1 },
    { id: 'Face B', kind: 'site', capacity: 1 },
  ],
  segments: [
    { from: 'Portal', to: 'Bay 1', lengthMeters: 400, lanes: 1 },
    { from: 'Bay 1', to: 'Fork', lengthMeters: 350, lanes: 2 },
    { from: 'Fork', to: 'Bay 2', lengthMeters: 200, lanes: 1 },
    { from: 'Bay 2', to: 'Face A', lengthMeters: 250, lanes: 1, speedLimitKph: 10 },
    { from: 'Fork', to: 'Face B', lengthMeters: 300, lanes: 1 },
  ],
  vehicles: [
    { id: 'Truck 1', ...truck },
    { id: 'Truck 2', ...truck },
    { id: 'Mixer', kind: 'material', speedKph: 18, loadedSpeedKph: 12 },
  ],
  trips: [
    {
      id: 'Shotcrete',
      vehicle: 'Mixer',
      from: 'Portal',
      site: 'Face B',
      dwellSeconds: 600,
      loadedLeg: 'outbound',
    },
  ],
  demands: [{ id: 'Mucking', site: 'Face A', quantity: 150, dwellSeconds: 240, turnaroundSeconds: 120 }],
};

/** By sheet: what the descriptions of the fields don't say. */
const ADVICE: Record<string, string[] | undefined> = {
  All: [
    'Type over the example. Leave a cell empty for its default, and delete what you do not need.',
    'Write a duration as 180, 3 min or 0:03:00, and several ids in one cell with commas between them.',
    'Times count from the start of the shift. With a Start time in Rules, 07:30 is a time of day.',
  ],
  Nodes: [
    'A site is a face, and a bay a passing place. With a drawing, the Id is a label in it, or X and Y say which point is meant.',
  ],
  Segments: ['A drawing can replace this sheet.'],
  'Speeds by gradient': ['A row for each gradient, such as: Truck 1, 10%, 18, 9.'],
  'Off duty': ['A row for each break, such as: Truck 1, 4 h, 4.5 h.'],
  Trips: [
    'Give a Site for a trip there and back. For several stops, leave Site, Dwell and Loaded leg empty, and list them in Stops.',
  ],
  Stops: ['A row for each stop, in driving order, such as: Crew change, Face A, 5 min.'],
  Closes: ['A row for each segment, such as: Blast A, Bay 2, Face A.'],
};

export function templateWorkbook(): Uint8Array {
  const sheets = scenarioSheets(parseScenario(EXAMPLE));
  const advice = (sheet: string): string[][] => (ADVICE[sheet] ?? []).map((text) => [sheet, '', text]);
  const tables = [...LIST_TABLES, SETTINGS].filter(({ title }) => sheets.some(({ name }) => name === title));
  const rows = tables.flatMap(({ title, description, columns }) => [
    [title, '', description],
    ...advice(title),
    ...columns.map((column) => [title, column.title, helpFor(column)]),
  ]);
  return writeWorkbook([
    ...sheets,
    { name: HELP_SHEET, header: ['Sheet', 'Column', 'How to fill it in'], rows: [...advice('All'), ...rows] },
  ]);
}

function helpFor({ type, declared }: Column): string {
  const byDefault = declared.default === false ? 'no' : (declared.default as string | number | undefined);
  const whenEmpty = declared.whenEmpty ?? byDefault;
  return [
    declared.description.replaceAll('`', '"'),
    typeof type === 'object' && `Write ${type.expected}.`,
    whenEmpty !== undefined && `Empty: ${whenEmpty}.`,
  ]
    .filter(Boolean)
    .join(' ');
}
