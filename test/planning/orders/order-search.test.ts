import { compile } from '../../../src/model/problem/problem';
import { parseScenario } from '../../../src/model/parse-scenario';
import { Random } from '../../../src/model/random';
import { taskSeconds } from '../../../src/model/problem/tasks';
import { makespanSeconds } from '../../../src/model/schedule';
import { assignDemands } from '../../../src/planning/demands';
import { OrderSearch } from '../../../src/planning/fast/orders/order-search';
import { example } from '../../support/examples';
import { expectSound, searchFor, variedScenario } from './support';

test('schedules for random scenarios keep every rule and have no conflict', () => {
  for (let seed = 0; seed < 200; seed++) {
    const scenario = variedScenario(seed);
    expectSound(scenario, searchFor(scenario, { steps: seed % 9 === 0 ? 600 : 80, seed }).bestSchedule());
  }
});

test('one seed and number of steps give one schedule', () => {
  const [one, same, other] = [1, 1, 2].map((seed) =>
    searchFor(example('decline'), { steps: 400, seed }).bestSchedule(),
  );
  expect(same).toEqual(one);
  expect(other).not.toEqual(one);
});

const line = (nodes, segments, rest) =>
  parseScenario({
    name: 'Small',
    nodes,
    segments: segments.map(([from, to, lanes = 1]) => ({ from, to, lanes, lengthMeters: 1000 })),
    ...rest,
  });
const portal = { id: 'P', kind: 'portal' };
const truck = (id, more = {}) => ({ id, speedKph: 36, ...more });
const tripOf = (vehicle, more = {}) => ({
  id: vehicle,
  vehicle,
  from: 'P',
  site: 'S',
  dwellSeconds: 60,
  ...more,
});
const visitsOf = (schedule, id) => schedule.trips.find((trip) => trip.id === id).visits;

test('a fleet too large to be built with slack is sound, and uses the bay', () => {
  const ids = Array.from({ length: 210 }, (_, at) => `V${at}`);
  const nodes = [portal, { id: 'B', kind: 'bay' }, { id: 'S', kind: 'site', capacity: 1 }];
  const roads = [
    ['P', 'B'],
    ['B', 'S'],
  ];
  const scenario = line(nodes, roads, {
    vehicles: ids.map((id) => truck(id)),
    trips: ids.map((id) => tripOf(id)),
  });
  const schedule = searchFor(scenario, { steps: 0 }).bestSchedule();
  expectSound(scenario, schedule);
  // One at a time on the whole road, each would take 460 s.
  expect(makespanSeconds(schedule)).toBeLessThan(300 * ids.length);
});

test('a vehicle keeps no clearance from itself', () => {
  const trips = ['1', '2'].map((id) => tripOf('A', { id, dwellSeconds: 0 }));
  const scenario = line([portal, { id: 'S', kind: 'site', capacity: 1 }], [['P', 'S']], {
    vehicles: [truck('A')],
    trips,
  });
  expect(expectSound(scenario, searchFor(scenario).bestSchedule()).makespanSeconds).toBe(400);
});

describe('two vehicles that need one face at the end of a single lane', () => {
  const withFleet = (vehicles) =>
    line(
      [portal, { id: 'J' }, { id: 'S', kind: 'site', capacity: 1 }],
      [
        ['P', 'J', 2],
        ['J', 'S'],
      ],
      { vehicles, trips: vehicles.map(({ id }) => tripOf(id)) },
    );

  test('the second waits in the yard, and not underground', () => {
    const scenario = withFleet([truck('A'), truck('B')]);
    const result = expectSound(scenario, searchFor(scenario).bestSchedule());
    expect(result).toMatchObject({ makespanSeconds: 730, totalTripSeconds: 2 * 460 });
  });

  test.each(['A', 'B'])('personnel go first, when they are in %s', (id) => {
    const scenario = withFleet(
      ['A', 'B'].map((one) => truck(one, { kind: one === id ? 'personnel' : 'muck' })),
    );
    expect(visitsOf(searchFor(scenario, { steps: 2000 }).bestSchedule(), id)[0].depart).toBe(0);
  });
});

test('search ends the decline far sooner than its first schedule does', () => {
  const scenario = example('decline');
  const [first, searched] = [0, 3000].map((steps) =>
    expectSound(scenario, searchFor(scenario, { steps }).bestSchedule()),
  );
  expect(searched.makespanSeconds).toBeLessThan(0.95 * first.makespanSeconds);
});

test('it goes on from the schedule of another search, and ignores a worse one', () => {
  const scenario = example('decline');
  const [worse, better] = [0, 1500].map((steps) => searchFor(scenario, { steps }).bestSchedule());
  const search = new OrderSearch(compile(scenario), { random: new Random(2), objective: 'makespan' });
  for (const schedule of [worse, better, worse]) {
    search.adopt(schedule);
    for (let step = 0; step < 5; step++) search.step(0.5);
  }
  expect(expectSound(scenario, search.bestSchedule()).makespanSeconds).toBeLessThanOrEqual(
    makespanSeconds(better),
  );
});

describe('demands', () => {
  // The small truck is back first, so it is offered loads that the large one turns out to have room for.
  const scenario = line([portal, { id: 'S', kind: 'site' }], [['P', 'S', 2]], {
    vehicles: [truck('SMALL', { capacity: 1, speedKph: 37 }), truck('LARGE', { capacity: 10 })],
    demands: [{ id: 'D', site: 'S', quantity: 20, dwellSeconds: 60 }],
  });

  test('the first choice has no trip to spare, and names trips apart from listed ones', () => {
    const made = assignDemands(
      compile({
        ...scenario,
        trips: [
          { ...example('decline').trips[0], id: 'D/1', vehicle: 'SMALL', from: 'P', site: 'S', to: 'P' },
        ],
      }),
    );
    expect(made.map(({ id, vehicle }) => [id, vehicle])).toEqual([
      ['D/2', 'LARGE'],
      ['D/3', 'LARGE'],
    ]);
  });

  test('the search hands trips to other vehicles where the first choice jams a lane', () => {
    const twoPortals = line(
      [portal, { id: 'Q', kind: 'portal' }, { id: 'M' }, { id: 'S', kind: 'site' }],
      [
        ['P', 'S'],
        ['Q', 'M', 2],
        ['M', 'S', 2],
      ],
      {
        vehicles: [
          truck('NEAR', { home: 'P', capacity: 1 }),
          truck('FAR', { home: 'Q', capacity: 1 }),
          truck('SLOW', { speedKph: 6, home: 'P' }),
        ],
        trips: [tripOf('SLOW')],
        demands: [{ id: 'D', site: 'S', quantity: 6 }],
      },
    );
    const tripsBy = (trips, id) => trips.filter(({ vehicle }) => vehicle === id).length;
    const schedule = searchFor(twoPortals, { steps: 2000 }).bestSchedule();
    expectSound(twoPortals, schedule);
    expect(tripsBy(schedule.trips, 'FAR')).toBeGreaterThan(
      tripsBy(assignDemands(compile(twoPortals)), 'FAR'),
    );
  });
});

describe('total trip time', () => {
  const leastOf = (scenario) => {
    const problem = compile(scenario);
    return scenario.trips.reduce((sum, trip) => sum + taskSeconds(problem.taskOf(trip)), 0);
  };

  test('with no horizon, no trip of a random scenario waits underground', () => {
    for (let seed = 0; seed < 40; seed += 2) {
      const scenario = variedScenario(seed, { demands: false });
      const schedule = searchFor(scenario, { steps: 600, objective: 'totalTripTime' }).bestSchedule();
      expect({ seed, seconds: expectSound(scenario, schedule).totalTripSeconds }).toEqual({
        seed,
        seconds: leastOf(scenario),
      });
    }
  });

  test('a horizon is kept, with less time on trips than the first schedule has', () => {
    const decline = example('decline');
    const scenario = { ...decline, rules: { ...decline.rules, horizonSeconds: 20_000 } };
    const first = expectSound(scenario, searchFor(scenario, { steps: 0 }).bestSchedule());
    const result = expectSound(
      scenario,
      searchFor(scenario, { steps: 4000, objective: 'totalTripTime' }).bestSchedule(),
    );
    expect(result.totalTripSeconds).toBeLessThan(first.totalTripSeconds);
  });
});
