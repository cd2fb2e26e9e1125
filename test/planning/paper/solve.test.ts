import { checkSchedule } from '../../../src/model/check';
import { Random } from '../../../src/model/random';
import { gapRange } from '../../../src/planning/paper/constraints';
import { randomIndividual } from '../../../src/planning/paper/decoding';
import { PAPER_PARAMETERS, parsePaperSettings } from '../../../src/planning/paper/settings';
import { evolve, solveByPaperMethod } from '../../../src/planning/paper/solve';
import { example } from '../../support/examples';
import { problemFor, roads } from './support';

const xie = example('xie-2026');
const withRules = (scenario, rules) => ({ ...scenario, rules: { ...scenario.rules, ...rules } });
const judge = (scenario, { movements }) => checkSchedule(scenario, { trips: movements });
const frontOf = (scenario, settings, objective?) =>
  evolve(problemFor(scenario, settings, objective), new Random(1)).front.map((member) =>
    judge(scenario, member),
  );

function offers(scenario, settings, { seed = 1, progress = () => 0 } = {}) {
  const offered = [];
  const context = { random: new Random(seed), objective: 'makespan', progress, spend: progress } as const;
  solveByPaperMethod(scenario, parsePaperSettings(settings), {
    ...context,
    offer: (one) => offered.push(one),
  });
  return offered;
}

test("with the default settings, at least 8 of 10 seeds reach the paper's 136 min with 2 conflicts", () => {
  const reached = Array.from({ length: 10 }, (_, at) => {
    let isReached = false;
    // The archive never loses a point, so a run may end as soon as it is there.
    evolve(problemFor(xie), new Random(at + 1), {
      shouldStop: () => isReached,
      onArchived(member) {
        const { violations, makespanSeconds, conflicts } = judge(xie, member);
        isReached ||= violations.length === 0 && makespanSeconds <= 136 * 60 && conflicts.total <= 2;
      },
    });
    return isReached;
  });
  expect(reached.filter(Boolean).length).toBeGreaterThanOrEqual(8);
});

test('one seed and generation count give one result, and another seed another', () => {
  const run = (seed) => offers(xie, { generations: 3, populationSize: 10 }, { seed });
  expect(run(1)).toEqual(run(1));
  expect(run(2)).not.toEqual(run(1));
});

test.each(['xie-2026-gap4', 'decline', 'twin-bore', 'twin-bore-demands'])(
  'every schedule offered for %s keeps the hard rules',
  (name) => {
    const offered = offers(example(name), { generations: 2, populationSize: 4 });
    expect(offered.length).toBeGreaterThan(1);
    expect(offered.flatMap((schedule) => checkSchedule(example(name), schedule).violations)).toEqual([]);
  },
);

test('a large scenario gets one valid schedule even where the time is up from the start', () => {
  const district = example('district');
  const offered = offers(district, {}, { progress: () => 1 });
  expect(offered.map((schedule) => checkSchedule(district, schedule).violations)).toEqual([[]]);
});

test.each([0, 1])('a scenario of %i trips is planned', (count) => {
  expect(frontOf(roads([['P S', 500]], count), {}).map(({ makespanSeconds }) => makespanSeconds)).toEqual([
    180 * count,
  ]);
});

test('vehicles of one speed are served first come, first served', () => {
  const crowded = problemFor(xie, { maxGapSeconds: 60 });
  const { conflicts } = judge(xie, randomIndividual(crowded, new Random(1)));
  expect(conflicts.total).toBeGreaterThan(10);
  expect(conflicts.overtaking).toBe(0);
});

test.each(['decline', 'twin-bore'])(
  '%s keeps a largest gap although its vehicles come back for more trips',
  (name) => {
    const scenario = withRules(example(name), { maxDepartureGapSeconds: 600 });
    expect(judge(scenario, randomIndividual(problemFor(scenario), new Random(1))).violations).toEqual([]);
  },
);

test('the search works its way under a horizon and caps that no starting schedule keeps', () => {
  const scenario = withRules(xie, { horizonSeconds: 85 * 60, maxConflicts: { headOn: 0, crossing: 6 } });
  const problem = problemFor(scenario);
  const populations = [];
  const { front } = evolve(problem, new Random(1), {
    onPopulation: (all) => populations.push(all),
    shouldStop: () => populations.at(-1)?.[0].violation === 0,
  });
  expect(populations[0].filter(({ violation }) => violation === 0)).toEqual([]);
  for (const { violations, conflicts } of front.map((member) => judge(scenario, member))) {
    expect([violations, conflicts.headOn]).toEqual([[], 0]);
    expect(conflicts.crossing).toBeLessThanOrEqual(6);
  }
});

test('the time objective can be the total trip time', () => {
  const problem = problemFor(xie, { generations: 3 }, 'totalTripTime');
  const { front } = evolve(problem, new Random(1));
  expect(front.map(({ objectives }) => objectives[0])).toEqual(
    front.map((member) => judge(xie, member).totalTripSeconds),
  );
});

describe('settings', () => {
  test("default to the paper's values", () => {
    expect(parsePaperSettings()).toMatchObject({
      repulsion: 20,
      repair: true,
      crossoverProbability: 0.9,
      mutationProbability: 0.1,
      xi1: 0.4,
      xi2: 0.8,
      minDelaySeconds: 60,
      maxDelaySeconds: 240,
    });
  });

  test.each(Object.keys(PAPER_PARAMETERS))(
    '%s is refused by name where it is out of range, and null leaves it out',
    (name) => {
      expect(() => parsePaperSettings({ [name]: -1 })).toThrow(`"${name}" must be`);
      expect(parsePaperSettings({ [name]: null })).toEqual(parsePaperSettings());
    },
  );

  const allEqual = Array(4).fill([0, 0, 0, 0]);
  test.each([
    [{ xi1: 0.9 }, '"xi1" must be at most "xi2", 0.8, but is 0.9.'],
    [{ minDelaySeconds: 300 }, '"minDelaySeconds" must be at most "maxDelaySeconds"'],
    [{ weights: [0, 0, 0, 0] }, '"weights" must not all be 0.'],
    [{ weights: [1, 1, 1] }, '"weights" must have at least 4 entries'],
    [{ weights: [1, 1, 1, 1], comparisonMatrix: allEqual }, 'together with "comparisonMatrix"'],
    [{ comparisonMatrix: allEqual.with(0, [0, 1, 0, 0]) }, 'opposite signs'],
    [{ repulsio: 5 }, 'Did you mean "repulsion"?'],
  ])('%j is refused', (settings, message) => {
    expect(() => parsePaperSettings(settings)).toThrow(message);
  });

  test("narrow the scenario's gaps, on its time step, and can't widen them", () => {
    const range = (settings, rules = xie.rules) => gapRange(rules, parsePaperSettings(settings));
    expect(range({})).toEqual({ leastSeconds: 60, mostSeconds: 480 });
    expect(range({ minGapSeconds: 100, maxGapSeconds: 200 })).toEqual({
      leastSeconds: 120,
      mostSeconds: 180,
    });
    expect(range({}, example('decline').rules)).toEqual({ leastSeconds: 20, mostSeconds: 480 });
    expect(() => range({ maxGapSeconds: 600 })).toThrow('"maxGapSeconds" must be within');
    expect(() => range({ minGapSeconds: 70, maxGapSeconds: 110 })).toThrow('60 s time step');
  });
});
