import { putBay } from '../../src/model/edits/nodes';
import { reversed } from '../../src/model/edits/editable';
import { parseScenario } from '../../src/model/parse-scenario';
import { compile } from '../../src/model/problem/problem';
import { drawnSeconds } from '../../src/model/problem/spread';
import { taskSeconds } from '../../src/model/problem/tasks';
import { Random } from '../../src/model/random';
import { updateNetwork } from '../../src/formats/update/update-network';

// As set: 200 s in, 100 s of loading, and 400 s out.
const site = (changes: any = {}) =>
  parseScenario({
    nodes: [
      { id: 'P', kind: 'portal', x: 0, y: 0 },
      { id: 'F', kind: 'site', x: 1000, y: 0, measuredDwells: [{ setSeconds: 100, seconds: 130 }] },
    ],
    segments: [
      {
        ...{ from: 'P', to: 'F', lengthMeters: 1000 },
        measuredTimes: [{ loaded: true, backward: true, timePercent: 110, spreadPercent: 20 }],
        ...changes.segment,
      },
    ],
    vehicles: [
      {
        ...{ id: 'T', speedKph: 18, loadedSpeedKph: 9 },
        measuredPaces: [
          { setSpeedKph: 18, timePercent: 80, spreadPercent: 5 },
          { loaded: true, setSpeedKph: 9, timePercent: 125 },
        ],
        ...changes.vehicle,
      },
    ],
    trips: [{ id: 'a', vehicle: 'T', from: 'P', site: 'F', dwellSeconds: 100, ...changes.trip }],
  });
const tripSeconds = (scenario) => taskSeconds(compile(scenario).taskOf(scenario.trips[0]));

test.each([
  ['all of them', {}, 160 + 130 + 550],
  ['a corrected speed counts as it is', { vehicle: { speedKph: 20 } }, 180 + 130 + 550],
  ['a corrected dwell counts as it is', { trip: { dwellSeconds: 120 } }, 160 + 120 + 550],
  ['another kind has only its own pace', { vehicle: { kind: 'material' } }, 160 + 100 + 500],
  ['no speed limit is broken', { segment: { speedLimitKph: 20 } }, 180 + 130 + 550],
])('measured values in a plan: %s', (_, changes, seconds) => {
  expect(tripSeconds(site(changes))).toBe(seconds);
});

test("a road's spread goes before the vehicle's", () => {
  const scenario = site();
  const spreads = (loaded) => [...compile(scenario).profileOf(scenario.vehicles[0], loaded).spreads];
  expect([spreads(false), spreads(true)]).toEqual([
    [0.05, 0.05],
    [0, 0.2],
  ]);
});

test('they survive a new bay, a road named from its other end, and a drawing that splits it', () => {
  const scenario = site();
  const drawing = {
    nodes: [
      { id: 'F', x: 1000, y: 0 },
      { id: 'J', x: 400, y: 0 },
      { id: 'X', x: 400, y: 90 },
      { id: 'P', x: 0, y: 0 },
    ],
    segments: [
      { from: 'F', to: 'J', lengthMeters: 600 },
      { from: 'J', to: 'P', lengthMeters: 400 },
      { from: 'J', to: 'X', lengthMeters: 90 },
    ],
  };
  const edited = [
    putBay(scenario, { from: 'F', to: 'P', offsetMeters: 300 }),
    { ...scenario, segments: scenario.segments.map(reversed) },
    updateNetwork(scenario, drawing, { numbered: new Set() }).site,
  ].map((draft) => parseScenario(draft));
  expect(edited.map(({ segments }) => segments.length)).toEqual([2, 1, 3]);
  expect(edited.map(tripSeconds)).toEqual([840, 840, 840]);
});

test('draws have the mean and the spread', () => {
  const random = new Random(1);
  const draws = Array.from({ length: 20_000 }, () => drawnSeconds(200, 0.3, random, 5));
  const mean = draws.reduce((sum, one) => sum + one) / draws.length;
  const variance = draws.reduce((sum, one) => sum + (one - mean) ** 2, 0) / draws.length;
  expect(mean / 200).toBeCloseTo(1, 2);
  expect(Math.sqrt(variance) / mean).toBeCloseTo(0.3, 2);
  expect(draws.every((one) => one > 0 && one % 5 === 0)).toBe(true);
});
