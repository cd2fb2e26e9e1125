import Ajv from 'ajv';
import { readXml } from '../../src/formats/layouts/xml';
import { shiftClock } from '../../src/formats/outputs/shift-clock';
import { writeExport } from '../../src/formats/write-export';
import { checkSchedule } from '../../src/model/check';
import { parseScenario } from '../../src/model/parse-scenario';
import { example, examplePath, readJsonFile } from '../support/examples';
import { scenarioOf } from './support';

const text = (format, subject) => Buffer.from(writeExport(format, subject)).toString();
const visits = (...calls) => calls.map(([node, arrive, depart = arrive]) => ({ node, arrive, depart }));

/** Each segment takes 10 s. The truck waits 5 s at the stop line before the bay, and 20 s in the bay on its way back. */
function site({ portal = 'P', truck = 'T', name = 'Site' } = {}) {
  const scenario = parseScenario({
    name,
    nodes: [
      { id: portal, kind: 'portal' },
      { id: 'Bay', kind: 'bay' },
      { id: 'F', kind: 'site' },
    ],
    segments: [
      { from: portal, to: 'Bay', lengthMeters: 100 },
      { from: 'Bay', to: 'F', lengthMeters: 100 },
    ],
    vehicles: [
      { id: truck, speedKph: 36 },
      { id: 'U', speedKph: 36 },
    ],
    trips: [{ id: 't', vehicle: truck, from: portal, site: 'F', dwellSeconds: 60 }],
  });
  const schedule = {
    trips: [
      { id: 't', visits: visits([portal, 0], ['Bay', 15], ['F', 25, 85], ['Bay', 95, 115], [portal, 125]) },
    ],
  };
  return {
    scenario,
    schedule,
    front: { points: [checkSchedule(scenario, schedule)], lowerBoundSeconds: 100 },
  };
}

test('a schedule as CSV has a row for each visit', () => {
  expect(
    text('schedule-csv', { ...site(), startsAt: '23:59' })
      .split('\r\n')
      .slice(0, 4),
  ).toEqual([
    'Vehicle,Trip,Node,Kind,Arrive,Depart,Arrive (s),Depart (s),Stop line wait (s)',
    'T,t,P,portal,23:59:00,23:59:00,0,0,0',
    'T,t,Bay,bay,23:59:15,23:59:15,15,15,5',
    'T,t,F,site,23:59:25,00:00:25,25,85,0',
  ]);
});

test("a driver's sheet says when to leave and where to wait", () => {
  const rows = text('drivers-html', { ...site(), startsAt: '7:00' }).match(/<tr>.*/g)!;
  expect(rows.map((row) => row.replace('</td><td>', ' ').replace(/<.*?>/g, ''))).toEqual([
    '07:00:00 Leave P for Bay',
    '07:00:10 WAIT at the stop line before Bay, until 07:00:15',
    '07:00:15 Go on through Bay for F',
    '07:00:25 Arrive at the site F',
    '07:01:25 Leave F for Bay',
    '07:01:35 WAIT in Bay, until 07:01:55',
    '07:01:55 Leave Bay for P',
    '07:02:05 Arrive at P',
  ]);
});

test('an invalid schedule says so, but a shift as driven is bound by no rules and counts narrowings', () => {
  const trips = [
    { id: 't', visits: visits(['P', 0], ['Bay', 9]) },
    { id: 'extra', vehicle: 'U', visits: visits(['Bay', 1], ['P', 12]) },
  ];
  const subject = { scenario: site().scenario, schedule: { trips } };
  expect(text('drivers-html', subject)).toContain('This schedule is invalid');
  const report = text('report-html', {
    ...subject,
    driven: { restrictions: [{ type: 'narrow', from: 'P', to: 'Bay', sinceSeconds: 0 }] },
  });
  expect(report).not.toContain('invalid');
  expect(report).toContain('<td>head-on</td>');
});

test('a schedule of another scenario is refused', () => {
  expect(() => text('report-html', { ...site(), scenario: site({ portal: 'Q' }).scenario })).toThrow(
    'has no node "P"',
  );
});

test('the diagram runs through the nodes that are asked for', () => {
  expect(text('diagram-svg', site())).toContain('>F · 200 m<');
  expect(text('diagram-svg', { ...site(), route: ['F', 'P'] })).toContain('>P · 200 m<');
  expect(() => text('diagram-svg', { ...site(), route: ['P', 'F', 'P'] })).toThrow('only once');
});

test.each(['map-svg', 'diagram-svg', 'front-svg', 'drivers-html', 'report-html'])(
  "%s keeps users' text as text, and loads nothing",
  (format) => {
    const evil = `"'><img src=x>&`;
    const content = text(format, site({ portal: evil, truck: evil, name: evil }));
    expect(content).not.toMatch(/<img|<script|<link|href=|NaN|undefined|Infinity/);
    for (const svg of content.match(/<svg.*?<\/svg>/gs) ?? []) expect(readXml(svg, format).name).toBe('svg');
  },
);

test.each(['map-svg', 'diagram-svg', 'drivers-html', 'report-html'])(
  '%s is written for a shift in which nothing has moved',
  (format) => {
    expect(text(format, { ...site(), schedule: { trips: [] }, driven: {} })).not.toMatch(
      /NaN|undefined|Infinity/,
    );
  },
);

test("clock times follow the site's zone through a change of summer time", () => {
  expect(shiftClock('2027-03-28 01:30', 'Europe/Zurich').time(3600)).toBe('03:30:00');
  expect(shiftClock('2027-07-01T05:00:00.250Z', 'Europe/Zurich').note).toContain('2027-07-01 07:00:00');
  expect(() => shiftClock('2027-03-28 02:30', 'Europe/Zurich')).toThrow('never');
  expect(() => shiftClock('2027-10-31 02:30', 'Europe/Zurich')).toThrow('twice');
  for (const wrong of ['25:00', '2027-02-30 07:00', '2027-03-01T07:00+99:00', 'soon'])
    expect(() => shiftClock(wrong)).toThrow('is not a time');
});

test.each([undefined, { latitude: 46.5, longitude: 8.6, rotationDegrees: 30 }])(
  'a network comes back from GeoJSON, with the reference %j',
  (geoReference) => {
    const scenario = { ...example('twin-bore'), geoReference };
    scenario.segments[0].bends = [{ x: 1.5, y: 2 }];
    scenario.nodes[0].readers = ['r1', 'r,2'];
    const back = scenarioOf({ 'a.geojson': writeExport('network-geojson', { scenario }) });
    expect([back.nodes, back.segments, back.geoReference]).toEqual([
      scenario.nodes,
      scenario.segments,
      geoReference,
    ]);
  },
);

test('GeoJSON needs coordinates', () => {
  expect(() => text('network-geojson', site())).toThrow('These have none: "P"');
});

test('the JSON Schema accepts the examples, and refuses wrong fields', () => {
  const isValid = new Ajv().compile(JSON.parse(text('json-schema', {})));
  for (const name of ['xie-2026', 'twin-bore-demands', 'district'])
    expect(isValid(readJsonFile(examplePath(name)))).toBe(true);
  for (const node of [{}, { id: 'a\n' }, { id: 'a', kind: 'cave' }, { id: 'a', colour: 1 }])
    expect(isValid({ nodes: [node], segments: [] })).toBe(false);
});
