import { makespanSeconds } from '../../src/model/schedule';
import { decidingChain, explainLateness } from '../../src/planning/explain';
import { solve } from '../../src/planning/solve';
import { randomWork } from '../support/random-work';
import { ONE_LANE, planned, site, trip } from './work-support';

const causesOf = (chain) => chain.map(({ id, cause }) => `${cause} ${id}`);

test("the chain runs through the work, the blast and the traffic to the day's end", () => {
  const scenario = site([['P B'], ['B F', ONE_LANE], ['P F2']], {
    vehicles: ['CHARGE', 'IDLE', { id: 'T1', capacity: 1 }, { id: 'T2', capacity: 1 }],
    trips: [trip('CHARGE', 'F', 300), trip('IDLE', 'F2', 60)],
    activities: [{ id: 'blast', durationSeconds: 600, after: ['CHARGE'] }],
    demands: [{ id: 'muck', site: 'F', quantity: 2, dwellSeconds: 60, after: ['blast'] }],
  });
  const chain = decidingChain(scenario, planned(scenario));
  expect(causesOf(chain)).toEqual(['start CHARGE', 'after blast', 'after muck/1', 'traffic muck/2']);
  expect(chain.map(({ fromSeconds, toSeconds }) => [fromSeconds, toSeconds])).toEqual([
    [0, 500],
    [500, 1100],
    [1100, 1260],
    [1270, 1630],
  ]);
  expect(chain[3]).toMatchObject({
    node: 'B',
    demand: 'muck',
    message: expect.stringMatching(/waits at B for muck\/1 \(T\d\)/),
  });
});

test.each([
  ['break', { offDuty: [{ fromSeconds: 50, toSeconds: 600 }] }, [], /back on duty, at 0:10:00/],
  [
    'closure',
    {},
    [{ id: 'grading', startSeconds: 50, durationSeconds: 550, closes: [{ from: 'P', to: 'F' }] }],
    /until grading opens the road/,
  ],
])('a deadline that is missed for a %s says so', (cause, vehicle, activities, words) => {
  const scenario = site([['P F']], {
    vehicles: [{ id: 'A', ...vehicle }],
    trips: [trip('A', 'F', 60, { dueSeconds: 200 })],
    activities,
  });
  expect(explainLateness(scenario, planned(scenario))).toMatchObject([
    { lateSeconds: 560, heldUpBy: [{ cause }], explanation: expect.stringMatching(words) },
  ]);
});

test('a deadline that empty roads miss blames nobody, and a needless wait is called that', () => {
  const scenario = site([['P F']], { vehicles: ['A'], trips: [trip('A', 'F', 60, { dueSeconds: 100 })] });
  const [{ visits }] = planned(scenario).trips;
  const later = visits.map(({ node, arrive, depart }) => ({
    node,
    arrive: arrive + 600,
    depart: depart + 600,
  }));
  const [prompt, idle] = [visits, later].map(
    (one) => explainLateness(scenario, { trips: [{ id: 'A', visits: one }] })[0],
  );
  expect(prompt.explanation).toMatch(/^No traffic holds it up/);
  expect(idle.explanation).toBe('The schedule has it 10 min later than its route needs.');
});

test('in random plans the chain ends with the day, and whatever is late has a chain that ends with it', () => {
  let lateCount = 0;
  for (let seed = 0; seed < 25; seed++) {
    const scenario = randomWork(seed);
    const [plan] = solve(scenario, { iterations: 10 }).front;
    expect([seed, decidingChain(scenario, plan).at(-1)!.toSeconds]).toEqual([
      seed,
      makespanSeconds(plan, scenario.activities),
    ]);
    for (const { trip: id, atSeconds, heldUpBy } of explainLateness(scenario, plan)) {
      expect(heldUpBy.at(-1)).toMatchObject({ id, toSeconds: atSeconds });
      lateCount++;
    }
  }
  expect(lateCount).toBeGreaterThan(10);
});
