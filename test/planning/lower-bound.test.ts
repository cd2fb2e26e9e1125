import { checkSchedule } from '../../src/model/check';
import { compile } from '../../src/model/problem/problem';
import { parseScenario } from '../../src/model/parse-scenario';
import { Random } from '../../src/model/random';
import { gapPercent, lowerBound } from '../../src/planning/bound/lower-bound';
import { assignDemands } from '../../src/planning/demands';
import { Workshop } from '../../src/planning/fast/steps/workshop';
import { example, readJsonFile, sharedPath, testWithShared } from '../support/examples';
import { randomScenario } from '../support/random-scenario';

/** Three trucks to a one-place face, over 60 s of two lanes and then 60 s of one. */
function spur({ rules = {}, mouth = 'plain', ...work } = {}) {
  const vehicles = ['A', 'B', 'C'].map((id) => ({ id, speedKph: 30, capacity: 10 }));
  return parseScenario({
    name: 'Spur',
    rules,
    nodes: [
      { id: 'P', kind: 'portal' },
      { id: 'M', kind: mouth },
      { id: 'F', kind: 'site', capacity: 1 },
    ],
    segments: [
      { from: 'P', to: 'M', lengthMeters: 500 },
      { from: 'M', to: 'F', lengthMeters: 500, lanes: 1 },
    ],
    vehicles,
    trips: vehicles.map(({ id }) => ({ id, vehicle: id, from: 'P', site: 'F', dwellSeconds: 100 })),
    ...work,
  });
}

test('a face is held from entering its dead end until the clearance after leaving it', () => {
  expect(lowerBound(spur())).toMatchObject({
    seconds: 60 + 3 * 220 + 2 * 10 + 60,
    reason: 'the queue for F and the single lane to it (3 trips, 1 at a time)',
    withConflicts: { seconds: 340, reason: 'the trip of vehicle A' },
  });
});

test('with no clearance two trucks may swap at the face, so only the dwell counts', () => {
  expect(lowerBound(spur({ rules: { opposingClearanceSeconds: 0 } })).seconds).toBe(120 + 300 + 120);
});

test('departure gaps set the bound even with conflicts', () => {
  expect(lowerBound(spur({ rules: { minDepartureGapSeconds: 600 } })).withConflicts).toEqual({
    seconds: 1200 + 340,
    reason: 'the 3 departures from P, at least 600 s apart',
  });
});

test('a demand counts as the fewest trips that can meet it', () => {
  const bound = lowerBound(
    spur({ trips: [], demands: [{ id: 'D', site: 'F', kind: 'muck', quantity: 31, dwellSeconds: 100 }] }),
  );
  expect(bound.seconds).toBe(60 + 4 * 220 + 3 * 10 + 60);
  expect(bound.withConflicts).toEqual({ seconds: 680, reason: 'the trips that demand D needs' });
});

test.each([
  ['twin-bore', 16646],
  ['decline', 11713],
  ['district', 11210],
])('%s is bounded by %i s', (name, seconds) => {
  expect(lowerBound(example(name)).seconds).toBe(seconds);
});

testWithShared('subt-tunnel is bounded by its best known makespan', () => {
  expect(lowerBound(parseScenario(readJsonFile(sharedPath('scenarios/subt-tunnel.json')))).seconds).toBe(
    3168,
  );
});

// The schedules are built with no knowledge of the bound. They must often meet it, or the test would be an easy one.
test('no schedule of a random scenario beats the bound', () => {
  let met = 0;
  for (let seed = 1; seed <= 200; seed++) {
    const size = {
      nodes: 3 + (seed % 6),
      vehicles: 2 + (seed % 3),
      tripsEach: seed % 3,
      demands: seed % 3 ? seed % 2 : 2,
    };
    const scenario = randomScenario(seed, size);
    const bound = lowerBound(scenario);
    const trips = [...scenario.trips, ...assignDemands(compile(scenario))];
    const workshop = new Workshop(compile(scenario), trips, new Random(seed), 'makespan');
    Array.from([...workshop.buildSafeEnd(), ...workshop.buildFastEnd()]);
    const [safe, fast = safe] = workshop.news().map((schedule) => checkSchedule(scenario, schedule));
    expect([seed, safe.violations, fast.violations, safe.conflicts.total]).toEqual([seed, [], [], 0]);
    expect([seed, safe.makespanSeconds >= bound.seconds]).toEqual([seed, true]);
    expect([seed, fast.makespanSeconds >= bound.withConflicts.seconds]).toEqual([seed, true]);
    if (safe.makespanSeconds === bound.seconds) met++;
  }
  expect(met).toBeGreaterThan(20);
});

test('the gap to the bound is rounded up, so that it is never understated', () => {
  expect([gapPercent(1000, 1000), gapPercent(10_001, 10_000), gapPercent(46, 40), gapPercent(0, 0)]).toEqual([
    0, 0.1, 15, 0,
  ]);
});
