import * as XLSX from '@e965/xlsx';
import fc from 'fast-check';
import { writeExport } from '../../src/formats/write-export';
import { parseScenario } from '../../src/model/parse-scenario';
import { example } from '../support/examples';
import { faultsOf, formatted, read, scenarioOf, warningsOf, workbook } from './support';

const SITE = {
  Sheet1: [
    ['From', 'To', 'Length'],
    ['P', 'F', 100],
  ],
  Sheet2: [
    ['Id', 'Speed'],
    ['T', 20],
  ],
};
const withTrips = (...rows) => ({ ...SITE, Trips: [['Vehicle', 'From', 'Site', 'Dwell (min)'], ...rows] });
const reimported = (scenario) => scenarioOf({ 'a.xlsx': writeExport('scenario-xlsx', { scenario }) });

test.each(['xlsx', 'xls', 'ods'])('in %s, sheets are told by their headers, below titles', (bookType) => {
  const sheets = {
    ...SITE,
    Sheet3: [['Night shift'], [], [null, 'Vehicle', 'From', 'Site'], [null, 'T', 'P', 'F']],
  };
  expect(scenarioOf(workbook(sheets, { bookType }))).toMatchObject({
    segments: [{ lengthMeters: 100 }],
    vehicles: [{ id: 'T' }],
    trips: [{ site: 'F' }],
  });
});

test('time cells, formula results and formatted numbers give their values', () => {
  const dwells = [
    formatted(3 / 1440, 'h:mm:ss'),
    formatted(1.5, '[h]:mm'),
    formatted(2.5, '0 "min"'),
    { t: 'n', v: 4, f: '2*2' },
  ];
  const { trips } = scenarioOf(workbook(withTrips(...dwells.map((dwell) => ['T', 'P', 'F', dwell]))));
  expect(trips.map(({ dwellSeconds }) => dwellSeconds)).toEqual([180, 129_600, 150, 240]);
});

test('ids stay as they are shown', () => {
  const ids = ['007', formatted(8, '000'), 9, formatted(1200, '#,##0.00'), formatted(3, '"T-"00')];
  const { vehicles } = scenarioOf(workbook({ Fleet: [['Id', 'Speed'], ...ids.map((id) => [id, 20])] }));
  expect(vehicles.map(({ id }) => id)).toEqual(['007', '008', '9', '1200', 'T-03']);
});

test('a cell that is merged downwards holds for each row', () => {
  const files = workbook(withTrips(['T', 'P', 'F'], [null, 'P', 'F']), { merges: ['A2:A3'] });
  expect(scenarioOf(files).trips.map(({ vehicle }) => vehicle)).toEqual(['T', 'T']);
});

test.each([
  [{ t: 'e', v: 7 }, '"#DIV/0!" is the error of a formula.'],
  [{ t: 'n', f: 'Z1*2' }, 'is a formula with no saved result.'],
  [formatted(46_000, 'd-mmm'), 'is a date.'],
  [-1, 'must be at least 0'],
])('the cell %j is a fault with its sheet, row and column', (cell, cause) => {
  const [fault, ...others] = faultsOf(workbook(withTrips(['T', 'P', 'F', cell])));
  expect(fault).toContain('site.xlsx, sheet "Trips", row 2, column D: ');
  expect([fault, others]).toEqual([expect.stringContaining(cause), []]);
});

test('a sheet that is no table is left out with a warning, and a damaged workbook is refused', () => {
  expect(warningsOf(workbook({ ...SITE, Costs: [['Diesel', 3]] }))).toEqual([
    expect.stringContaining('no header'),
  ]);
  expect(faultsOf({ 'a.xlsx': workbook(SITE)['site.xlsx'].subarray(0, 900) })).toEqual([
    expect.stringContaining('damaged'),
  ]);
});

test('the template is ready to be planned', () => {
  expect(read({ 'a.xlsx': writeExport('template-xlsx', {}) })).toMatchObject({
    faults: [],
    warnings: [],
    missing: [],
  });
});

test.each(['xie-2026', 'twin-bore-demands', 'decline'])('%s comes back from a workbook unchanged', (name) => {
  expect(reimported(example(name))).toEqual(example(name));
});

test('so does every optional field, with any text as names, and none becomes a formula', () => {
  const awkward = [
    '=1+1',
    ' a ',
    '"a"',
    '007',
    'a, b',
    '["a"]',
    '_x0041_',
    'Total',
    'Value',
    '-',
    '# a',
    'u\u0308',
    '\u00a0',
    '<&>',
    'Id',
  ];
  const name = fc.oneof(
    fc.constantFrom(...awkward),
    fc.string({ unit: 'grapheme', minLength: 1, maxLength: 5 }),
  );
  fc.assert(
    fc.property(fc.uniqueArray(name, { minLength: 3, maxLength: 3 }), ([a, b, c]) => {
      const scenario = parseScenario({
        name: a,
        timeZone: 'Europe/Zurich',
        geoReference: { latitude: -46.123456789, longitude: 8.5, rotationDegrees: 12.5 },
        rules: {
          maxDepartureGapSeconds: 600,
          horizonSeconds: 9000,
          holding: 'none',
          maxConflicts: { total: 3, headOn: 0 },
        },
        nodes: [
          { id: a, kind: 'portal', x: 0.1 + 0.2, y: -1e-7, readers: [b, c] },
          { id: b, wide: true, bottleneck: true, capacity: 2 },
        ],
        segments: [
          {
            from: b,
            to: a,
            lengthMeters: 1.25,
            capacity: 3,
            speedLimitKph: 7.5,
            bends: [
              { x: 1, y: 2 },
              { x: 3, y: 4 },
            ],
          },
        ],
        vehicles: [{ id: c, speedKph: 20, capacity: 0.5, home: a }],
        trips: [{ id: a, vehicle: c, from: a, site: b, loadedLeg: 'outbound', earliestStartSeconds: 5 }],
        demands: [{ id: b, site: b, quantity: 1, turnaroundSeconds: 7 }],
      });
      expect(reimported(scenario)).toEqual(scenario);
      const { Sheets } = XLSX.read(writeExport('scenario-xlsx', { scenario }));
      expect(
        Object.values(Sheets)
          .flatMap(Object.values)
          .filter((cell) => cell.f),
      ).toEqual([]);
    }),
    { numRuns: 25, seed: 1, examples: awkward.map((text): [string[]] => [[text, `${text}1`, 'c']]) },
  );
});
