import { parseScenario } from '../../../src/model/parse-scenario';
import { compile } from '../../../src/model/problem/problem';
import { Random } from '../../../src/model/random';
import { FaceQueues } from '../../../src/planning/fast/orders/face-queues';
import { keep } from '../../../src/planning/fast/orders/itinerary';
import { Moves } from '../../../src/planning/fast/orders/moves';
import { callOf } from '../../../src/planning/fast/orders/trips-to-come';
import { ShiftProblem } from '../../../src/planning/fast/orders/shift-problem';
import { example } from '../../support/examples';
import { expectSound, searchFor } from './support';

/** Two lanes from the portal to a fork, and a single lane from there to each face. */
function star(random, { faces = 2, vehicles = 3, tripsEach = 3 } = {}) {
  const sites = Array.from({ length: faces }, (_, at) => `F${at}`);
  const fleet = Array.from({ length: vehicles }, (_, at) => ({ id: `V${at}`, speedKph: 36 }));
  return parseScenario({
    name: 'Star',
    nodes: [
      { id: 'P', kind: 'portal' },
      { id: 'J' },
      ...sites.map((id) => ({ id, kind: 'site', capacity: 1 })),
    ],
    segments: [
      { from: 'P', to: 'J', lengthMeters: 1000 },
      ...sites.map((to) => ({ from: 'J', to, lanes: 1, lengthMeters: random.between(200, 900) })),
    ],
    vehicles: fleet,
    trips: fleet.flatMap(({ id }) =>
      Array.from({ length: tripsEach }, (_, rank) => ({
        id: `${id}/${rank}`,
        vehicle: id,
        from: 'P',
        site: random.pick(sites),
        dwellSeconds: random.between(60, 400),
        earliestStartSeconds: random.chance(0.2) ? random.below(900) : 0,
      })),
    ),
  });
}

/** Tries every order in which the vehicles can take turns. */
function leastMakespan(chains, free = chains.map(() => 0), queues = {}) {
  const ends = chains.flatMap(([call, ...rest], vehicle) => {
    if (!call) return [];
    const arrival = Math.max(free[vehicle], call.trip.job.earliestStartSeconds) + call.approachSeconds;
    const done = Math.max(arrival, queues[call.slot] ?? 0) + call.serviceSeconds;
    return leastMakespan(chains.with(vehicle, rest), free.with(vehicle, done + call.returnSeconds), {
      ...queues,
      [call.slot]: done,
    });
  });
  return ends.length > 0 ? Math.min(...ends) : Math.max(...free);
}

test('the queues at the faces come within a hundredth of the best of all orders', () => {
  for (let seed = 0; seed < 25; seed++) {
    const random = new Random(seed);
    const solution = new ShiftProblem(compile(star(random))).emptySolution();
    const chains = solution.chains.map((chain) => chain.map((trip) => callOf(solution, trip, 1)));
    const queues = new FaceQueues(solution, chains.flat());
    for (let round = 0; round < 30; round++) queues.anneal(random, 50, 100 * 0.9 ** round, 2 * 0.9 ** round);
    const share = (queues.zeroSeconds + queues.sortByTime()) / leastMakespan(chains);
    expect(share).toBeGreaterThanOrEqual(1);
    expect(share).toBeLessThan(1.01);
  }
});

test('a dead end goes on past a side branch, and ends where there is a way round', () => {
  const deadEndWith = (...more) => {
    const scenario = parseScenario({
      name: 'Branch',
      nodes: [{ id: 'P', kind: 'portal' }, { id: 'J' }, { id: 'X' }, { id: 'S', kind: 'site', capacity: 1 }],
      segments: ['PJ', 'JS', 'JX', ...more].map(([from, to]) => ({ from, to, lanes: 1, lengthMeters: 1000 })),
      vehicles: [{ id: 'A', speedKph: 36 }],
      trips: [{ id: 'A', vehicle: 'A', from: 'P', site: 'S', dwellSeconds: 60 }],
    });
    return new ShiftProblem(compile(scenario)).firstJobs()[0].deadEnd;
  };
  expect(deadEndWith()).toMatchObject({ inSeconds: 200, outSeconds: 210 });
  expect(deadEndWith('XP')).toMatchObject({ inSeconds: 100, outSeconds: 110 });
});

test('a checkpoint brings the same schedule back after many moves', () => {
  const problem = new ShiftProblem(compile(example('decline')));
  const moves = new Moves(problem.emptySolution(), new Random(1));
  Array.from(moves.build());
  const written = () => problem.write(problem.solutionOf(keep(moves.solution)));
  const before = written();
  const restore = moves.editor.checkpoint();
  for (let move = 0; move < 200; move++) moves.replanAround(moves.promisingTrip(), 100);
  expect(written()).not.toEqual(before);
  expectSound(example('decline'), written());
  restore();
  expect(written()).toEqual(before);
});

test('a short search ends the twin bore within 6% of its lower bound', () => {
  const scenario = example('twin-bore');
  const { makespanSeconds } = expectSound(scenario, searchFor(scenario, { steps: 1500 }).bestSchedule());
  expect(makespanSeconds).toBeLessThan(1.06 * 16_646);
});
