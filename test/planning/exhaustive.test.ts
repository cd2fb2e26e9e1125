// Tiny scenarios, where every schedule can be tried.
import { checkSchedule } from '../../src/model/check';
import { compile } from '../../src/model/problem/problem';
import { legSeconds } from '../../src/model/problem/tasks';
import { lowerBound } from '../../src/planning/bound/lower-bound';
import { solve } from '../../src/planning/solve';
import { randomScenario } from '../support/random-scenario';

const STEP = 60;
const MAX_SCHEDULES = 2500;
const CASES = 10;

/** Every way to drive a trip that ends by the deadline. */
function* waysOf(problem, trip, deadline) {
  const { network } = problem;
  const { holding } = problem.rules;
  const { legs, stops } = problem.taskOf(trip);
  const profiles = { outbound: legs[0].profile, return: legs[1].profile };
  const dwell = stops[0].dwellSeconds;
  const toGo = (node, leg) =>
    leg === 'return'
      ? profiles.return.routesTo(trip.to).costFrom(node)
      : profiles.outbound.routesTo(trip.site).costFrom(node) + dwell + legSeconds(legs[1]);
  function* times(first, mayWait, last) {
    for (let time = first; time <= last && (mayWait || time === first); time += STEP) yield time;
  }
  function* onFrom(visits, leg, passed) {
    const { node, depart } = visits.at(-1);
    for (const { to, index } of network.exits(node).filter((arc) => !passed.includes(arc.to))) {
      const drive = profiles[leg].seconds[index];
      for (const arrive of times(depart + drive, holding === 'anywhere', deadline - toGo(to, leg))) {
        if (leg === 'return' && to === trip.to) {
          yield { id: trip.id, visits: [...visits, { node: to, arrive, depart: arrive }] };
          continue;
        }
        const isSite = leg === 'outbound' && to === trip.site;
        const nextLeg = isSite ? 'return' : leg;
        const mayWait = holding !== 'none' && (isSite || network.node(to).kind === 'bay');
        for (const leave of times(arrive + (isSite ? dwell : 0), mayWait, deadline - toGo(to, nextLeg)))
          yield* onFrom(
            [...visits, { node: to, arrive, depart: leave }],
            nextLeg,
            isSite ? [to] : [...passed, to],
          );
      }
    }
  }
  for (const start of times(problem.onStep(trip.earliestStartSeconds), true, deadline))
    yield* onFrom([{ node: trip.from, arrive: start, depart: start }], 'outbound', [trip.from]);
}

/** Nothing where there are too many schedules to try. */
function trueFront(scenario, deadline) {
  const problem = compile(scenario);
  let schedules = [[]];
  for (const trip of scenario.trips) {
    const longer = [];
    for (const way of waysOf(problem, trip, deadline))
      if (longer.push(...schedules.map((trips) => [...trips, way])) > MAX_SCHEDULES) return undefined;
    schedules = longer;
  }
  const pairs = schedules
    .map((trips) => checkSchedule(problem, { trips }))
    .filter(({ violations }) => violations.length === 0)
    .map(({ makespanSeconds, conflicts }) => [makespanSeconds, conflicts.total])
    .sort((a, b) => a[1] - b[1] || a[0] - b[0]);
  return pairs.reduce((front, pair) => (front.at(-1)?.[0] <= pair[0] ? front : [...front, pair]), []);
}

test.each(['none', 'bays', 'anywhere'])(
  'with holding %s the front is the true one, and the bound holds',
  (holding) => {
    let tried = 0;
    for (let seed = 1; seed < 300 && tried < CASES; seed++) {
      const scenario = randomScenario(seed, {
        nodes: holding === 'anywhere' ? 4 : 5,
        vehicles: holding === 'none' ? 3 : 2,
        tripsEach: 1,
        rules: { holding, timeStepSeconds: STEP, maxDepartureGapSeconds: seed % 4 === 0 ? 120 : undefined },
      });
      const { front } = solve(scenario, { iterations: 1500 });
      // A front of one point seldom has anything to get wrong.
      if (front.length < 2 || front[0].conflicts.total > 0) continue;
      const expected = trueFront(scenario, front[0].makespanSeconds);
      if (!expected) continue;
      tried++;
      expect([seed, front.map((point) => [point.makespanSeconds, point.conflicts.total])]).toEqual([
        seed,
        expected,
      ]);
      const bound = lowerBound(scenario);
      expect(bound.seconds).toBeLessThanOrEqual(expected[0][0]);
      expect(bound.withConflicts.seconds).toBeLessThanOrEqual(expected.at(-1)[0]);
    }
    expect(tried).toBe(CASES);
  },
);
