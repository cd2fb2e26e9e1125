// Tiny scenarios, where every schedule can be tried.
import { checkSchedule } from '../../src/model/check';
import { compile } from '../../src/model/problem/problem';
import { lowerBound } from '../../src/planning/bound/lower-bound';
import { solve } from '../../src/planning/solve';
import { randomScenario } from '../support/random-scenario';
import { waysOf } from './brute-force';

const STEP = 60;
const MAX_SCHEDULES = 2500;
const CASES = 10;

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
