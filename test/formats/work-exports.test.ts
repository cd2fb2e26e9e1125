import * as XLSX from '@e965/xlsx';
import { writeExport } from '../../src/formats/write-export';
import { parseScenario } from '../../src/model/parse-scenario';

const visits = (...calls) => calls.map(([node, arrive, depart = arrive]) => ({ node, arrive, depart }));

/** Each segment takes 10 s. The bus is 5 s late at the face, parks in the niche, and is then said to start at the bay. */
const day = (startsAt?) => ({
  startsAt,
  scenario: parseScenario({
    timeZone: 'Europe/Zurich',
    startTime: '06:00',
    nodes: [
      { id: 'P', kind: 'portal' },
      { id: 'Bay', kind: 'bay' },
      { id: 'F', kind: 'site' },
      { id: 'Niche', kind: 'parking' },
    ],
    segments: ['P', 'F', 'Niche'].map((to) => ({ from: 'Bay', to, lengthMeters: 100 })),
    vehicles: [{ id: 'Bus', speedKph: 36, offDuty: [{ fromSeconds: 600, toSeconds: 900 }] }],
    trips: [
      {
        id: 'crew',
        vehicle: 'Bus',
        from: 'P',
        to: 'Niche',
        startsLoaded: true,
        stops: [{ node: 'Bay' }, { node: 'F', dwellSeconds: 60, leavesLoaded: false, dueSeconds: 15 }],
      },
      { id: 'out', vehicle: 'Bus', from: 'Bay', to: 'P', after: ['blast'] },
    ],
    activities: [{ id: 'blast', durationSeconds: 100, closes: [{ from: 'Bay', to: 'F' }] }],
  }),
  schedule: {
    trips: [
      { id: 'crew', visits: visits(['P', 0], ['Bay', 10], ['F', 20, 80], ['Bay', 90], ['Niche', 100]) },
      { id: 'out', visits: visits(['Bay', 300], ['P', 310]) },
    ],
    activities: [{ id: 'blast', startSeconds: 200 }],
  },
});

const linesOf = (format, subject) =>
  Buffer.from(writeExport(format, subject))
    .toString()
    .split('<main>')[1]
    .replace(/<svg.*?<\/svg>/gs, '')
    .replace(/<\/t[dh]>/g, ' ')
    .replace(/<\/(?:tr|p|h\d)>/g, '\n')
    .replace(/<.*?>/g, '')
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);

test("a driver's sheet has stops, parking, transfers, what is late, warnings and closures", () => {
  expect(linesOf('drivers-html', day()).slice(1)).toEqual([
    'Unnamed scenario · 2 trips · The shift starts at 06:00:00 (Europe/Zurich).',
    'Off duty from 06:10:00 to 06:15:00.',
    'Trip crew to Bay and F',
    '06:00:00 Leave P for Bay',
    '06:00:10 Stop 1 of 2: Bay',
    '06:00:10 Leave Bay for F',
    '06:00:20 Stop 2 of 2: F (unload; due by 06:00:15)',
    '06:00:20 Late: the arrival, by 5 s.',
    '06:01:20 Leave F for Niche via Bay',
    '06:01:40 Arrive at Niche, and park there until 06:05:00',
    'Transfer out to P',
    'Its work begins only after blast.',
    'Trip out starts at Bay, but trip crew leaves vehicle Bus at Niche.',
    '06:05:00 Leave Bay for P',
    '06:05:10 Arrive at P',
    'Closed roads',
    'A road opens when the controller says so, not by the clock.',
    'Activity Start End Closes',
    'blast 06:03:20 06:05:00 Bay – F',
  ]);
});

test('the workbook and the report have them as tables', () => {
  const { Sheets } = XLSX.read(writeExport('schedule-xlsx', day()));
  const rows = (name) => XLSX.utils.sheet_to_csv(Sheets[name], { FS: '|' }).split('\n').slice(1);
  const expected = {
    Trips: [
      'Bus|crew|P|Bay, F|Niche|06:00:00|06:00:10|06:01:20|06:01:40|100|5',
      'Bus|out|Bay|(transfer)|P|06:05:00|||06:05:10|10|',
    ],
    Late: ['06:00:20|crew|F|the arrival|5'],
    Warnings: ['out|Bay|Trip out starts at Bay, but trip crew leaves vehicle Bus at Niche.'],
    Activities: ['blast|06:03:20|06:05:00|Bay – F'],
    Stops: ['Bus|crew|1|Bay|06:00:10|06:00:10||', 'Bus|crew|2|F|06:00:20|06:01:20|unload|06:00:15'],
    Parking: ['Bus|Niche|parking|06:01:40|06:05:00'],
  };
  expect(Object.fromEntries(Object.keys(expected).map((name) => [name, rows(name)]))).toEqual(expected);
  expect(linesOf('report-html', day())).toEqual(
    expect.arrayContaining(
      Object.values(expected)
        .flat()
        .map((row) => row.replaceAll('|', ' ').trim()),
    ),
  );
});

test('with a date, times carry it and their zone, also over midnight and a change of the clocks', () => {
  const csv = Buffer.from(writeExport('schedule-csv', day('2027-03-28 01:59')))
    .toString()
    .split('\r\n');
  expect(csv[3]).toBe(
    'Bus,crew,F,site,01:59:20,03:00:20,20,80,0,2,2027-03-28T01:59:20+01:00,2027-03-28T03:00:20+02:00',
  );
  expect(linesOf('drivers-html', day('2027-03-01 23:58'))).toContain('On 2027-03-02.');
});
