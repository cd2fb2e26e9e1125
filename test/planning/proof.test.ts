import { parseScenario } from '../../src/model/parse-scenario';
import { compile } from '../../src/model/problem/problem';
import { Random } from '../../src/model/random';
import { lowerBound } from '../../src/planning/bound/lower-bound';
import { raiseBound } from '../../src/planning/bound/proof';
import { TurnSearch } from '../../src/planning/bound/turn-search';
import { contestsOf } from '../../src/planning/bound/turns';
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

/** The least makespan over every order of every pair of turns, with no learning. */
function leastByEveryOrder(turns, pairs, edges = [], best = Infinity) {
  const starts = turns.map(({ head }) => head);
  const links = [
    ...turns
      .slice(1)
      .flatMap((next, at) =>
        next.vehicle === turns[at].vehicle ? [[at, at + 1, next.unhindered - turns[at].unhindered]] : [],
      ),
    ...edges,
  ];
  const end = () => Math.max(...turns.map(({ service, tail }, at) => starts[at] + service + tail));
  for (let rounds = 0, hasMoved = true; hasMoved; rounds++) {
    if (rounds > turns.length || end() >= best) return best;
    hasMoved = false;
    for (const [from, to, lag] of links)
      if (starts[from] + lag > starts[to]) [starts[to], hasMoved] = [starts[from] + lag, true];
  }
  const clash = pairs.find(
    ([a, b]) => starts[a] + turns[a].service > starts[b] && starts[b] + turns[b].service > starts[a],
  );
  if (!clash) return end();
  return [clash, clash.toReversed()].reduce(
    (least, [a, b]) => leastByEveryOrder(turns, pairs, [...edges, [a, b, turns[a].service]], least),
    best,
  );
}

/** Each of five vehicles takes a turn at each of four places, in an order of its own. */
function randomTurns(random: Random) {
  return [...'ABCDE'].flatMap((vehicle) => {
    const services = Array.from({ length: 4 }, () => random.between(10, 30));
    const sum = (some) => some.reduce((all, one) => all + one, 0);
    return random.shuffle([...'wxyz']).map((place, at) => {
      const head = sum(services.slice(0, at));
      return {
        vehicle,
        place,
        head,
        unhindered: head,
        service: services[at],
        tail: sum(services.slice(at + 1)),
      };
    });
  });
}

test('the search that learns agrees, to the second, with trying every order', () => {
  let guesses = 0;
  for (let seed = 1; seed <= 30; seed++) {
    const turns = randomTurns(new Random(seed));
    const contests = contestsOf(turns);
    const least = leastByEveryOrder(
      turns,
      contests.map(({ pair }) => pair),
    );
    for (const deadline of [least - 1, least]) {
      const search = new TurnSearch(turns, contests, deadline).mayKeepDeadline();
      let step = search.next();
      for (; !step.done; step = search.next()) if (deadline < least) guesses++;
      expect([seed, deadline, step.value]).toEqual([seed, deadline, deadline === least]);
    }
  }
  expect(guesses).toBeGreaterThan(60);
});

test('turns that wait for one another in a circle do not fill the memory on a very long day', () => {
  const turnsOf = (vehicle, places) =>
    places.map((place, at) => ({ vehicle, place, head: at, unhindered: at, service: 2, tail: 0 }));
  // While two others still clash on a lane, the search tries the tightest orders at the stops, which make a circle.
  const onLane = ['C', 'D'].map((vehicle) => ({ ...turnsOf(vehicle, ['z'])[0], isForward: vehicle === 'C' }));
  const turns = [...turnsOf('A', ['x', 'y']), ...turnsOf('B', ['y', 'x']), ...onLane];
  const search = new TurnSearch(turns, contestsOf(turns), 60_000_000);
  const before = process.memoryUsage().arrayBuffers;
  Array.from(search.mayKeepDeadline());
  expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(150e6);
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
