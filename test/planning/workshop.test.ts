import { checkSchedule } from '../../src/model/check';
import { compile } from '../../src/model/problem/problem';
import { Random } from '../../src/model/random';
import { Workshop } from '../../src/planning/fast/steps/workshop';
import { example } from '../support/examples';
import { site, trip } from './work-support';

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

test('a vehicle that has to leave first takes the departure of one with time to spare', () => {
  const scenario = site([['P NEAR'], ['P REMOTE', { lengthMeters: 5000 }]], {
    rules: { minDepartureGapSeconds: 60 },
    vehicles: ['A', 'B'],
    trips: [trip('A', 'NEAR', 0), trip('B', 'REMOTE', 0)],
  });
  const roundTrip = (id, node, start, seconds) => ({
    id,
    visits: ['P', node, 'P'].map((at, leg) => ({
      node: at,
      arrive: start + leg * seconds,
      depart: start + leg * seconds,
    })),
  });
  const workshop = new Workshop(compile(scenario), scenario.trips, new Random(1), 'makespan');
  workshop.adopt({ trips: [roundTrip('A', 'NEAR', 0, 100), roundTrip('B', 'REMOTE', 60, 500)] });
  Array.from(workshop.refit(workshop.archive.entries[0], 1000, 0));
  expect(workshop.news().map((one) => checkSchedule(scenario, one))).toMatchObject([
    { violations: [], makespanSeconds: 1000 },
  ]);
});
