import { readFileSync } from 'node:fs';
import { example, examplePath } from '../support/examples';
import { faultsOf, formatted, inputFile, read, scenarioOf, warningsOf, workbook } from './support';

const SITE = {
  'roads.csv': 'From,To,Length\nP,B,100\nB,F,100',
  'fleet.csv': 'Id,Speed,Payload\nT,20,10\nU,20,10',
};

test('a day is typed in as tables, with stops, slopes, breaks and a blast', () => {
  const scenario = scenarioOf({
    ...SITE,
    'roads.csv': 'From,To,Length,Grade\nP,B,100,-1:8\nB,F,100,15‰',
    '1.csv': 'Trip,Vehicle,From,After\nbus,T,P,"shot, heap"',
    '2.csv': 'Trip,Stop,Dwell,Due\nbus,F,2 min,\nbus,B,,1 h',
    '3.csv': 'Truck,Slope (%),Speed,Loaded speed\nT,0,20,18\nT,10,12,8',
    'breaks.csv': 'Vehicle,Start,End\nU,4 h,4.5 h',
    '4.csv': 'Activity,Duration (min)\nshot,30',
    '5.csv': 'Activity,From,To\nshot,F,B',
    '6.csv': 'Id,Site,Quantity,Vehicles,To\nheap,F,10,U,P',
    '7.csv': 'Node,Kind\nP,portal\nB,niche\nF,face',
  });
  expect(scenario).toMatchObject({
    nodes: [{ kind: 'portal' }, { kind: 'parking' }, { kind: 'site' }],
    segments: [{ gradientPercent: -12.5 }, { gradientPercent: 1.5 }],
    vehicles: [
      {
        speedsByGradient: [
          { gradientPercent: 0, speedKph: 20, loadedSpeedKph: 18 },
          { gradientPercent: 10, speedKph: 12, loadedSpeedKph: 8 },
        ],
      },
      { offDuty: [{ fromSeconds: 14_400, toSeconds: 16_200 }] },
    ],
    trips: [
      {
        after: ['shot', 'heap'],
        stops: [
          { node: 'F', dwellSeconds: 120 },
          { node: 'B', dueSeconds: 3600 },
        ],
      },
    ],
    demands: [{ vehicles: ['U'], to: 'P' }],
    activities: [{ id: 'shot', durationSeconds: 1800, closes: [{ from: 'F', to: 'B' }] }],
  });
});

test.each<[object, string]>([
  [{ 's.csv': 'Trip,Node\ncrew,F\ncrew,X' }, 's.csv, row 3, column B: There is no node "X".'],
  [
    { 's.csv': 'Trip,Node\ncrew,F\ncrow,B' },
    's.csv, row 3, column A: There is no trip "crow". Did you mean "crew"?',
  ],
  [{ 's.csv': 'Trip,Node\ncrew,F\n,B' }, 's.csv, row 3, column A: Name the trip in each of its rows.'],
  [{}, 't.csv, row 1: This looks like a table of Trips, but it has no Site column.'],
  [
    { 't.csv': 'Id,From,Site,To,Dwell\na,P,F,P,5' },
    't.csv: This looks like a table of Trips, but it has no Vehicle column.',
  ],
  [
    { 't.csv': 'Site,Dwell,Max gap\nF,5,9' },
    't.csv: This looks like a table of Demands, but it has no Quantity column.',
  ],
  [
    { 't.csv': 'From,To,Length,Gradient (°)\nF,G,5,7' },
    't.csv, row 1, column D: The unit "°" is not known. Use % or ‰.',
  ],
])('a fault is told once, where it stands: %j', (files, fault) => {
  expect(faultsOf({ ...SITE, 't.csv': 'Id,Vehicle,From\ncrew,T,P', ...files })).toEqual([fault]);
});

test('trips with no Site column are no segments, and transfers get a word', () => {
  const { faults, layout } = read(inputFile('Trips.csv'));
  expect([layout.segments, faults]).toEqual([
    [],
    expect.arrayContaining([expect.objectContaining({ message: expect.stringContaining('no Site column') })]),
  ]);
  expect(warningsOf({ ...SITE, 'trips.csv': 'Id,Vehicle,From,To\na,T,P,F' })).toEqual([
    expect.stringContaining('no Site column'),
  ]);
});

test('the drill-and-blast workbook is the example of that name', () => {
  // Written by: adit export scenario-xlsx examples/drill-and-blast.json --out examples/drill-and-blast.xlsx
  const { scenario, warnings } = read({
    'a.xlsx': readFileSync(examplePath('drill-and-blast').replace(/json$/, 'xlsx')),
  });
  expect([scenario, warnings]).toEqual([example('drill-and-blast'), []]);
});

describe('a time of day', () => {
  const withStart = (cell, heading = 'Earliest start (s)', more = {}) => ({
    ...SITE,
    ...workbook({
      Trips: [
        ['Vehicle', 'From', 'Site', heading],
        ['T', 'P', 'F', cell],
      ],
      ...more,
    }),
  });
  const outcome = (files, options = {}) => {
    const { scenario, faults, warnings } = read(files, options);
    return [scenario?.trips[0].earliestStartSeconds, ...faults.concat(warnings).map(({ code }) => code)];
  };
  const seven = formatted(7 / 24, 'hh:mm');

  test.each([['07:00'], ['7:00:00'], ['7:00 AM'], [seven]])(
    '%j counts from the start of the shift',
    (cell) => {
      expect(
        outcome(withStart(cell, undefined, { Rules: [['Start time', formatted(0.25, 'h:mm')]] })),
      ).toEqual([3600]);
      expect(outcome(withStart(cell), { startTime: '22:00' })).toEqual([9 * 3600]);
    },
  );

  test('with no start is doubted, or refused where it has no other clear meaning', () => {
    expect(outcome(withStart(seven))).toEqual([25_200, 'TIME_OF_DAY']);
    expect(outcome(withStart('07:00'))).toEqual([undefined, 'TIME_OF_DAY']);
    expect(outcome(withStart('06:30'), { startTime: '7:00' })).toEqual([23.5 * 3600, 'NEXT_DAY']);
  });

  test('is not what a length of time is taken for', () => {
    expect(outcome(withStart('0:20:00'))).toEqual([1200]);
    for (const cell of ['7 h', formatted(7 / 24, '[h]:mm')])
      expect(outcome(withStart(cell), { startTime: '06:00' })).toEqual([25_200]);
    expect(outcome(withStart('07:00', 'Earliest start (mm:ss)'), { startTime: '06:00' })).toEqual([420]);
  });
});

describe("a unit in a cell's number format", () => {
  const road = (...cells) =>
    workbook({
      Roads: [
        ['From', 'To', 'Length (m)', 'Speed limit', 'Gradient'],
        ['A', 'B', ...cells],
      ],
    });

  test('counts', () => {
    expect(scenarioOf(inputFile('km-in-the-format.xlsx')).segments).toMatchObject([
      { lengthMeters: 1250 },
      { lengthMeters: 400 },
    ]);
    expect(
      scenarioOf(road(formatted(1.254, '0.00\\ \\k\\m'), formatted(5, '0" m/s"'), formatted(-0.125, '0.0%')))
        .segments,
    ).toMatchObject([{ lengthMeters: 1254, speedLimitKph: 18, gradientPercent: -12.5 }]);
    const trips = workbook({
      Trips: [
        ['Vehicle', 'From', 'Site', 'Dwell'],
        ['T', 'P', 'F', formatted(5, '0 "min"')],
      ],
    });
    expect(scenarioOf({ ...SITE, ...trips }).trips[0].dwellSeconds).toBe(300);
  });

  test.each([
    [formatted(1250, '0.00," km"')],
    [formatted(1.25, '"km "0.00')],
    [formatted(1250, '0"+"000')],
    [formatted(1250, '0.00E+00')],
    ['1+250'],
  ])('%j is 1250 m', (cell) => {
    expect(read(road(cell))).toMatchObject({
      scenario: { segments: [{ lengthMeters: 1250 }] },
      warnings: [],
    });
  });

  test('that is no length is passed over with a word', () => {
    expect(warningsOf(road(formatted(900, '0 "rods"')))).toEqual([
      expect.stringContaining('shown with "rods"'),
    ]);
  });
});

test('"n/a" says what it was taken for, and a dash is an empty cell', () => {
  expect(warningsOf({ ...SITE, 'n.csv': 'Id,Kind,Capacity\nP,portal,-\nB,bay,\nF,face,n/a' })).toEqual([
    'Capacity: "n/a" was read as an empty cell, which means 1 in a bay, else no limit.',
  ]);
});
