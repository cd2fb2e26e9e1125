import { parseScenario } from '../../src/model/parse-scenario';
import { compile } from '../../src/model/problem/problem';
import { Random } from '../../src/model/random';
import { lowerBound } from '../../src/planning/bound/lower-bound';
import { raiseBound } from '../../src/planning/bound/proof';
import { example } from '../support/examples';
import { canEndBy } from './brute-force';
import { ONE_LANE, planned, site, trip } from './work-support';

function proved(scenario, steps = Infinity) {
  let best: { seconds: number; reason: string } = lowerBound(scenario);
  for (best of raiseBound(compile(scenario), best)) if (--steps < 0) break;
  return { seconds: best.seconds, reason: best.reason };
}

test('two vehicles that face each other on a single lane take turns, unless there is a way round', () => {
  const work = {
    vehicles: ['A', 'B'],
    trips: [
      { id: 'in', vehicle: 'A', from: 'P', to: 'Q', stops: [] },
      { id: 'out', vehicle: 'B', from: 'Q', to: 'P', stops: [] },
    ],
  };
  const lane = [['P Q', ONE_LANE]];
  expect(proved(site(lane, work))).toEqual({ seconds: 210, reason: expect.stringMatching(/single lanes/) });
  expect(proved(site([...lane, ['P X'], ['X Q']], work)).seconds).toBe(100);
});

test('two vehicles can pass each other at a bay between two lanes, but not at a fork, or where none may wait', () => {
  const through = (middle, holding = 'anywhere') =>
    site([[`P ${middle}`, ONE_LANE], [`${middle} Q`, ONE_LANE], [`${middle} X`]], {
      rules: { holding },
      vehicles: ['A', 'B'],
      trips: [
        { id: 'in', vehicle: 'A', from: 'P', to: 'Q', stops: [] },
        { id: 'out', vehicle: 'B', from: 'Q', to: 'P', stops: [] },
      ],
    });
  expect(proved(through('B1')).seconds).toBe(210);
  expect(proved(through('J')).seconds).toBe(410);
  expect(proved(through('B1', 'none')).seconds).toBe(410);
});

test('a junction that every route passes takes one vehicle at a time', () => {
  const vehicles = ['A', 'B', 'C'];
  const roads = [['P J'], ['J S'], ['J T']];
  const work = {
    rules: { junctionClearanceSeconds: 100, followingGapSeconds: 0 },
    vehicles,
    trips: vehicles.map((id) => trip(id, 'S', 0)),
  };
  expect(proved(site(roads, work))).toEqual({
    seconds: 700,
    reason: 'the 6 passings of junction J, one at a time',
  });
  expect(proved(site([...roads, ['P X'], ['X Y'], ['Y S']], work)).seconds).toBe(400);
});

test("the bound of the paper's case is one minute under its proved best", () => {
  expect(proved(example('xie-2026')).seconds).toBe(45 * 60);
});

/** A small tree of mostly single lanes, at times with a ring, in steps of 50 s. */
function crampedSite(random: Random, vehicleCount: number, tripsEach: number) {
  const ids = [
    'P',
    ...Array.from({ length: random.between(2, 4) }, (_, at) => `${random.pick('BBFFXS')}${at}`),
  ];
  const road = (ends) => [
    ends,
    { lanes: random.chance(0.8) ? 1 : 2, lengthMeters: random.pick([500, 500, 1000]) },
  ];
  const roads = ids.slice(1).map((id, at) => road(`${ids[random.between(Math.max(0, at - 1), at)]} ${id}`));
  if (random.chance(0.2) && !roads.some(([ends]) => ends === `P ${ids.at(-1)}`))
    roads.push(road(`P ${ids.at(-1)}`));
  const vehicles = Array.from({ length: vehicleCount }, (_, at) => ({
    id: `V${at}`,
    loadedSpeedKph: random.pick([18, 36]),
  }));
  const trips = vehicles.flatMap(({ id }) =>
    Array.from({ length: random.between(1, tripsEach) }, (_, at) => ({
      ...trip(id, random.pick(ids.slice(1)), random.pick([0, 50, 100])),
      id: `${id}/${at}`,
      earliestStartSeconds: random.pick([0, 0, 50, 150]),
      turnaroundSeconds: random.pick([0, 50]),
    })),
  );
  const rules = {
    timeStepSeconds: 50,
    holding: random.pick(['anywhere', 'anywhere', 'bays', 'none']),
    junctionClearanceSeconds: random.pick([0, 50, 150]),
    opposingClearanceSeconds: random.pick([0, 10, 100]),
    followingGapSeconds: random.pick([0, 50]),
  };
  return site(roads, { rules, vehicles, trips });
}

test('where the proof raises the bound, no schedule ends sooner, and often one ends just then', () => {
  let [raised, met] = [0, 0];
  for (let seed = 1; raised < 40; seed++) {
    const scenario = crampedSite(new Random(seed), 2 + (seed % 2), 2 - (seed % 2));
    const { seconds } = proved(scenario);
    if (seconds === lowerBound(scenario).seconds) continue;
    const canEndSooner = canEndBy(scenario, seconds - 50);
    if (canEndSooner === undefined) continue;
    expect([seed, canEndSooner]).toEqual([seed, false]);
    raised++;
    if (canEndBy(scenario, seconds)) met++;
  }
  expect(met).toBeGreaterThan(12);
});

/** With second stops, other ends, times to stay until, work that waits for other work, breaks and fixed departures. */
function timedSite(random: Random) {
  const { nodes, trips, vehicles, rules, ...rest } = crampedSite(random, 3, 2);
  const timed = trips.map(({ site: node, dwellSeconds, ...one }, at) => {
    const second = random.pick(nodes.filter(({ id }) => id !== node && id !== 'P')).id;
    const first = { node, dwellSeconds, ...(random.chance(0.2) && { notBeforeSeconds: 400 }) };
    const stops = random.chance(0.4) ? [first, { node: second, dwellSeconds: 50 }] : [first];
    return {
      ...one,
      loadedLeg: undefined,
      stops,
      ...(at > 0 && random.chance(0.25) && { after: [trips[random.below(at)].id] }),
    };
  });
  const offDuty = [{ fromSeconds: 500, toSeconds: 600 }];
  return parseScenario({
    ...rest,
    nodes,
    rules: { ...rules, holding: 'anywhere', fixedDepartureOrder: random.chance(0.3) },
    vehicles: vehicles.map((vehicle) => (random.chance(0.2) ? { ...vehicle, offDuty } : vehicle)),
    trips: timed,
  });
}

test('no plan of timed work beats the proved bound, and many meet it', () => {
  let [raised, met] = [0, 0];
  for (let seed = 1; raised < 30; seed++) {
    const scenario = timedSite(new Random(seed));
    const { seconds } = proved(scenario);
    if (seconds === lowerBound(scenario).seconds) continue;
    const { makespanSeconds } = planned(scenario, 100);
    expect([seed, makespanSeconds >= seconds]).toEqual([seed, true]);
    raised++;
    if (makespanSeconds === seconds) met++;
  }
  expect(met).toBeGreaterThan(2);
});
