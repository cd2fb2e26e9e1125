import { checkSchedule } from '../../src/model/check';
import { compile } from '../../src/model/problem/problem';
import { Random } from '../../src/model/random';
import { Workshop } from '../../src/planning/fast/steps/workshop';
import { example } from '../support/examples';

test.each([1, 2, 3, 4])(
  'an attempt mends a few broken departure gaps among many conflicts (seed %i)',
  (seed) => {
    const scenario = example('twin-bore');
    const workshop = new Workshop(compile(scenario), scenario.trips, new Random(seed), 'makespan');
    Array.from(workshop.buildSafeEnd());
    const [safe] = workshop.archive.entries;
    workshop.news();

    let moves = 300;
    const deadline = Math.round(0.95 * safe.makespan);
    Array.from(workshop.negotiate(safe, workshop.fewestConflicts(deadline), () => moves-- > 0));

    const verdicts = workshop.news().map((schedule) => checkSchedule(scenario, schedule));
    expect(verdicts).toMatchObject([{ violations: [] }]);
    expect(verdicts[0].makespanSeconds).toBeLessThanOrEqual(deadline);
  },
);
