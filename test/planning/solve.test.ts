import { checkSchedule } from '../../src/model/check';
import { exceededCaps } from '../../src/model/conflict';
import { Random } from '../../src/model/random';
import { lowerBound } from '../../src/planning/bound/lower-bound';
import { solve } from '../../src/planning/solve';
import { example } from '../support/examples';
import { randomScenario } from '../support/random-scenario';

const pairs = (front, step = 60) =>
  front.map((point) => [point.makespanSeconds / step, point.conflicts.total]);
const withRules = (scenario, rules) => ({ ...scenario, rules: { ...scenario.rules, ...rules } });
const seeds = (count) => Array.from({ length: count }, (_, at) => at + 1);

function expectSoundFront(scenario, { front, lowerBoundSeconds }, objective = 'makespan') {
  const bound = lowerBound(scenario);
  const timeOf = (point) => (objective === 'makespan' ? point.makespanSeconds : point.totalTripSeconds);
  front.forEach((point, at) => {
    const { violations, makespanSeconds, totalTripSeconds, conflicts } = checkSchedule(scenario, point);
    expect(violations).toEqual([]);
    expect(point).toMatchObject({ makespanSeconds, totalTripSeconds, conflicts });
    expect(exceededCaps(conflicts, scenario.rules.maxConflicts)).toEqual([]);
    expect(makespanSeconds).toBeGreaterThanOrEqual(
      conflicts.total ? bound.withConflicts.seconds : lowerBoundSeconds,
    );
    expect(totalTripSeconds).toBeGreaterThanOrEqual(bound.totalTripSeconds);
    if (at === 0) return;
    expect(timeOf(point)).toBeLessThan(timeOf(front[at - 1]));
    expect(conflicts.total).toBeGreaterThan(front[at - 1].conflicts.total);
  });
}

function expectNoHoles(front) {
  const times = front.map(({ makespanSeconds }) => makespanSeconds);
  const saved = times.map((time) => (times[0] - time) / (times[0] - times.at(-1)));
  expect(front.length).toBeGreaterThanOrEqual(10);
  expect(Math.max(...saved.slice(1).map((share, at) => share - saved[at]))).toBeLessThanOrEqual(0.25);
  const withFew = front.filter(({ conflicts }) => conflicts.total < front.at(-1).conflicts.total / 2);
  expect(saved.filter((share) => share < 0.5).length).toBeGreaterThan(front.length / 2);
  expect(withFew.length).toBeGreaterThan(front.length / 2);
}

describe("the paper's case", () => {
  test.each([1, 2, 3])('the whole proved front is found (seed %i)', (seed) => {
    const { front } = solve(example('xie-2026'), { iterations: 30_000, seed });
    expect(pairs(front).join(' ')).toBe('46,0 45,1 43,2 42,3 41,5 40,6');
  });

  test('with gaps of 4 min the search stops at the bound, with its moves unspent', () => {
    const plan = solve(example('xie-2026-gap4'), { iterations: 1e12 });
    expect(pairs(plan.front)).toEqual([[97, 0]]);
    expect(plan.lowerBoundSeconds).toBe(97 * 60);
  });

  test('one seed and one iteration limit give one result, and another seed another', () => {
    const run = (seed) => solve(example('xie-2026'), { iterations: 1000, seed });
    expect(run(5)).toEqual(run(5));
    expect(run(5)).not.toEqual(run(6));
  });

  test('each reported front is better than the last', () => {
    const fronts = [];
    solve(example('xie-2026'), { iterations: 6000 }, { onFront: (front) => fronts.push(pairs(front)) });
    expect(fronts.length).toBeGreaterThan(3);
    fronts.slice(1).forEach((front, at) => {
      expect(front).not.toEqual(fronts[at]);
      for (const [time, conflicts] of fronts[at])
        expect(front.some((point) => point[0] <= time && point[1] <= conflicts)).toBe(true);
    });
  });

  test('the least total trip time is that of empty roads', () => {
    const scenario = example('xie-2026');
    const { front } = solve(scenario, { objective: 'totalTripTime', iterations: 5000 });
    expect(front).toMatchObject([
      { totalTripSeconds: lowerBound(scenario).totalTripSeconds, conflicts: { total: 0 } },
    ]);
  });

  test('a horizon and a cap on one kind hold for every point', () => {
    const scenario = withRules(example('xie-2026'), {
      horizonSeconds: 44 * 60,
      maxConflicts: { headOn: 0, total: 5 },
    });
    const plan = solve(scenario, { iterations: 10_000 });
    expect(plan.front.length).toBeGreaterThan(0);
    expectSoundFront(scenario, plan);
  });

  test('where the horizon is below the bound, it says so at once', () => {
    const plan = solve(withRules(example('xie-2026'), { horizonSeconds: 1800 }), { iterations: 1e12 });
    expect(plan.front).toEqual([]);
    expect(plan.shortfall).toMatch(
      /closest ends at 0:40:00.*0:10:00 after the horizon.*can end before 0:40:00/,
    );
  });

  test('where a cap stands in the way, it is named', () => {
    const scenario = withRules(example('xie-2026'), { horizonSeconds: 2400, maxConflicts: { crossing: 1 } });
    expect(solve(scenario, { iterations: 3000 }).shortfall).toMatch(/crossing conflicts, and the cap is 1/);
  });
});

describe.each(['none', 'bays', 'anywhere'])('with holding %s', (holding) => {
  test.each(['makespan', 'totalTripTime'])(
    'random scenarios get a sound front of %s with a safe end',
    (objective) => {
      for (const seed of seeds(12)) {
        const scenario = randomScenario(seed, { demands: seed % 3, rules: { holding } });
        const plan = solve(scenario, { objective, seed, iterations: 300 });
        expect([seed, plan.front[0]?.conflicts.total]).toEqual([seed, 0]);
        expectSoundFront(scenario, plan, objective);
      }
    },
  );

  test('limits that a known schedule keeps are kept, in any combination', () => {
    const missed = seeds(10).filter((seed) => {
      const free = randomScenario(100 + seed, { rules: { holding } });
      const random = new Random(seed);
      const known = random.pick(solve(free, { iterations: 100 }).front);
      const scenario = withRules(free, {
        maxDepartureGapSeconds: random.chance(0.6) ? Math.ceil(1.2 * longestGap(known)) + 30 : undefined,
        horizonSeconds: random.chance(0.6) ? Math.ceil(1.05 * known.makespanSeconds) : undefined,
        maxConflicts: random.chance(0.6) ? { ...known.conflicts, total: undefined } : undefined,
      });
      // Limits that lie close round a good schedule may take longer.
      return [1000, 4000].every((iterations) => {
        const plan = solve(scenario, { seed, iterations });
        expectSoundFront(scenario, plan);
        return plan.front.length === 0;
      });
    });
    expect(missed).toEqual([]);
  });
});

function longestGap({ trips }) {
  const starts = trips.map(({ visits }) => visits[0]).sort((a, b) => a.depart - b.depart);
  const gapAfter = (start, at) =>
    starts.slice(at + 1).find(({ node }) => node === start.node)?.depart - start.depart;
  return Math.max(0, ...starts.map(gapAfter).filter(Number.isFinite));
}

test.each(['none', 'bays'])('a whole shift in one-second steps is planned with holding %s', (holding) => {
  const scenario = withRules(example('decline'), { holding });
  const fronts = [];
  const plan = solve(scenario, { iterations: 2500 }, { onFront: (front) => fronts.push(front) });
  expectSoundFront(scenario, plan);
  expect(plan.front[0].conflicts.total).toBe(0);
  expect(plan.front[0].makespanSeconds).toBeLessThan(fronts[0][0].makespanSeconds);
  expect(plan.front.at(-1).makespanSeconds).toBe(lowerBound(scenario).withConflicts.seconds);
  expectNoHoles(plan.front);
});

test('where vehicles may wait anywhere, the front runs from no conflict to the fastest end, with a proved bound', () => {
  const scenario = example('decline');
  const bounds = [];
  const plan = solve(scenario, { iterations: 4000 }, { onBound: ({ seconds }) => bounds.push(seconds) });
  expect(bounds).toEqual([plan.lowerBoundSeconds]);
  expect(plan.lowerBoundSeconds).toBeGreaterThan(12_050);
  expectSoundFront(scenario, plan);
  expect(plan.front[0].conflicts.total).toBe(0);
  expectNoHoles(plan.front);
  expect(plan.front.at(-1).makespanSeconds).toBe(lowerBound(scenario).withConflicts.seconds);
});

test('the front has no holes where the planner picks the vehicles', () => {
  const scenario = example('twin-bore-demands');
  const plan = solve(scenario, { iterations: 2400 });
  expectSoundFront(scenario, plan);
  expectNoHoles(plan.front);
});

test('a front to start from is kept, and what breaks the rules in it is not', () => {
  const scenario = example('xie-2026');
  const good = solve(scenario, { iterations: 8000 }).front;
  const { front } = solve(scenario, { iterations: 1, seed: 9 }, { startFrom: [{ trips: [] }, ...good] });
  expect(pairs(front)).toEqual(expect.arrayContaining(pairs(good).slice(0, -1)));
  expectSoundFront(scenario, { front, lowerBoundSeconds: 0 });
});

test('a scenario with no trips has one empty schedule', () => {
  const { front } = solve({ ...example('decline'), trips: [] }, { iterations: 10 });
  expect(front).toMatchObject([{ makespanSeconds: 0, trips: [] }]);
});

test('a time limit is measured on the clock that is handed in, and needs one', () => {
  let ticks = 0;
  const plan = solve(example('xie-2026'), { timeLimitSeconds: 2 }, { nowSeconds: () => ticks++ / 1000 });
  expect(plan.front[0].conflicts.total).toBe(0);
  expect(ticks).toBeGreaterThan(1800);
  expect(ticks).toBeLessThan(2100);
  expect(() => solve(example('xie-2026'), { timeLimitSeconds: 2 })).toThrow(/"iterations" must be given/);
});
