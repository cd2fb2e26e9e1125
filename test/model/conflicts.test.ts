import { countConflicts } from '../../src/model/conflict';
import { findConflicts } from '../../src/model/find-conflicts';
import { Network } from '../../src/model/network';
import { parseScenario } from '../../src/model/parse-scenario';
import { compile } from '../../src/model/problem/problem';
import { Random } from '../../src/model/random';
import { randomScenario } from '../support/random-scenario';

// Two lanes from P to A, then single lanes by B and the bay C to S. The spur to X makes A a junction.
const scenario = parseScenario({
  nodes: [
    { id: 'P', kind: 'portal' },
    { id: 'A' },
    { id: 'B' },
    { id: 'C', kind: 'bay' },
    { id: 'S', kind: 'site' },
    { id: 'X' },
  ],
  segments: [
    { from: 'P', to: 'A', lengthMeters: 100 },
    { from: 'A', to: 'B', lengthMeters: 100, lanes: 1 },
    { from: 'C', to: 'B', lengthMeters: 100, lanes: 1 },
    { from: 'C', to: 'S', lengthMeters: 100, lanes: 1 },
    { from: 'A', to: 'X', lengthMeters: 100, capacity: 1 },
  ],
});

/** `drive('a', 'P 0, A 20, B 40-60')`: a node with its time, or with its arrival and departure. */
function drive(vehicle, text) {
  const visits = text.split(', ').map((visit) => {
    const [node, arrive, depart = arrive] = visit.split(/[ -]/);
    return { node, arrive: Number(arrive), depart: Number(depart) };
  });
  return { id: `${vehicle}/1`, vehicle, visits };
}

const conflictsOf = (movements, restrictions?) => findConflicts(compile(scenario, restrictions), movements);

test.each([
  ['a crossing, just inside the clearance', ['P 0, A 20', 'X 0, A 29'], [['crossing', 'A', 29]]],
  ['no crossing at the clearance', ['P 0, A 20', 'X 0, A 30'], []],
  ['a head-on between far segments of one block', ['A 0, B 20, C 40', 'C 49, B 70'], [['headOn', 'C', 49]]],
  ['no head-on across a bay', ['A 0, B 20, C 40', 'S 0, C 20'], []],
  ['a head-on with one that turns back', ['A 0, B 40, A 80', 'A 20, B 60'], [['headOn', 'B', 40]]],
  ['a full bay', ['B 0, C 20-100', 'S 30, C 50-60'], [['congestion', 'C', 50]]],
  ['no congestion for one that only passes', ['B 0, C 20-100', 'S 30, C 50'], []],
  ['no congestion as the other leaves', ['B 0, C 20-50', 'S 30, C 50-60'], []],
  ['a full segment, counting both directions', ['A 0, X 50', 'X 20, A 70'], [['congestion', 'X', 20]]],
  ['an overtaking', ['P 0, A 100', 'P 20, A 60'], [['overtaking', 'A', 100]]],
  ['close entries', ['P 0, A 50', 'P 4, A 100'], [['following', 'A', 100]]],
  ['close exits', ['B 0, C 50', 'B 20, C 54'], [['following', 'C', 54]]],
])('%s', (_, [first, second], expected) => {
  const found = conflictsOf([drive('a', first), drive('b', second)]);
  expect(found.map(({ kind, node, atSeconds }) => [kind, node, atSeconds])).toEqual(expected);
});

test('a vehicle never conflicts with itself', () => {
  expect(conflictsOf([drive('a', 'A 0, B 20, C 40, B 60, A 80'), drive('a', 'A 80, B 100')])).toEqual([]);
});

test('of two that enter together, the greater id is the later', () => {
  const found = conflictsOf([drive('b', 'C 0, B 20'), drive('a', 'A 0, B 20')]);
  expect(found).toMatchObject([{ kind: 'headOn', node: 'C', vehicleIds: ['a', 'b'] }]);
});

test('a two-lane segment is a single lane only while it is narrowed', () => {
  const opposed = [drive('a', 'P 100, A 200'), drive('b', 'A 150, P 250')];
  const narrowed = (sinceSeconds, untilSeconds) => [
    { type: 'narrow', from: 'A', to: 'P', sinceSeconds, untilSeconds },
  ];
  expect(conflictsOf(opposed)).toEqual([]);
  expect(conflictsOf(opposed, narrowed(120, undefined))).toMatchObject([{ kind: 'headOn', atSeconds: 150 }]);
  expect(conflictsOf(opposed, narrowed(0, 150))).toEqual([]);
});

test('a ring of single lanes is one block', () => {
  const ids = ['A', 'B', 'C', 'D'];
  const ring = parseScenario({
    nodes: ids.map((id) => ({ id })),
    segments: ids.map((from, at) => ({ from, to: ids[(at + 1) % 4], lengthMeters: 10, lanes: 1 })),
  });
  const network = new Network(ring);
  expect(ring.segments.map((segment) => network.blockPlace(segment)?.block.segments.length)).toEqual([
    4, 4, 4, 4,
  ]);
});

/** The definitions applied to every pair, with nothing shared with the sweep but the network. */
function countByPairs(network, rules, movements) {
  const counts = { crossing: 0, headOn: 0, congestion: 0, overtaking: 0, following: 0 };
  const stays = movements.flatMap(({ vehicle, visits }) =>
    visits.map((v) => ({ vehicle, at: v.node, a: v.arrive, b: v.depart })),
  );
  const drives = [];
  const passes = [];
  for (const { vehicle, visits } of movements) {
    visits.slice(1).forEach((visit, i) => {
      const at = network.segmentBetween(visits[i].node, visit.node);
      const use = { vehicle, at, from: visits[i].node, a: visits[i].depart, b: visit.arrive };
      const place = network.blockPlace(at);
      const goesOn =
        i > 0 && network.isThroughNode(use.from) && drives.at(-1).at.lanes === 1 && drives.at(-1).at !== at;
      if (place && goesOn) passes.at(-1).b = use.b;
      else if (place) passes.push({ ...use, at: place.block, forward: place.forwardFrom === use.from });
      drives.push(use);
    });
  }
  const rivals = (use, uses) => uses.filter((other) => other.at === use.at && other.vehicle !== use.vehicle);
  const pairs = (uses) =>
    uses.flatMap((x) =>
      rivals(x, uses)
        .filter((y) => x.vehicle < y.vehicle)
        .map((y) => [x, y]),
    );
  const within = (x, y, margin) => x.a < y.b + margin && y.a < x.b + margin;
  for (const [x, y] of pairs(stays))
    counts.crossing += +(network.isJunction(x.at) && within(x, y, rules.junctionClearanceSeconds));
  for (const [x, y] of pairs(passes))
    counts.headOn += +(x.forward !== y.forward && within(x, y, rules.opposingClearanceSeconds));
  for (const [x, y] of pairs(drives).filter(([x, y]) => x.from === y.from)) {
    if ((x.a - y.a) * (x.b - y.b) < 0) counts.overtaking++;
    else if (Math.min(Math.abs(x.a - y.a), Math.abs(x.b - y.b)) < rules.followingGapSeconds)
      counts.following++;
  }
  const all = [...stays, ...drives];
  for (const x of all.filter(({ a, b }) => a < b)) {
    const capacity = typeof x.at === 'string' ? network.standingCapacity(x.at) : (x.at.capacity ?? Infinity);
    const there = rivals(x, all).filter(
      (y) => x.a < y.b && (y.a < x.a || (y.a === x.a && y.vehicle < x.vehicle)),
    );
    counts.congestion += +(there.length >= capacity);
  }
  return counts;
}

test('the sweep finds what comparing all pairs finds, on random walks', () => {
  const kindsSeen = new Set();
  for (let seed = 1; seed <= 150; seed++) {
    const problem = compile(randomScenario(seed, { nodes: 8, vehicles: 5 }));
    const { rules, vehicles, network } = problem;
    const random = new Random(seed);
    const movements = vehicles.map(({ id }) => {
      const visits = [{ node: random.pick(network.nodes).id, arrive: 0, depart: 5 * random.below(4) }];
      while (visits.length < 12) {
        const { node, depart } = visits.at(-1);
        const arrive = depart + 5 * random.between(1, 8);
        visits.push({
          node: random.pick(network.exits(node)).to,
          arrive,
          depart: arrive + 15 * random.below(2),
        });
      }
      return { id, vehicle: id, visits };
    });
    const found = findConflicts(problem, movements);
    found.forEach(({ kind }) => kindsSeen.add(kind));
    expect({ seed, ...countConflicts(found) }).toMatchObject({
      seed,
      ...countByPairs(network, rules, movements),
    });
  }
  expect(kindsSeen.size).toBe(5);
});
