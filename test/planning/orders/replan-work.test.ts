import { checkSchedule } from '../../../src/model/check';
import { Random } from '../../../src/model/random';
import { makespanSeconds } from '../../../src/model/schedule';
import { example } from '../../support/examples';
import { randomWork } from '../../support/random-work';
import { planned, site, spanOf, trip } from '../work-support';
import {
  dayWith,
  randomRestrictions,
  repairFaults,
  replanFor,
  requestAt,
  workRequestAt,
} from './repair-support';
import { searchFor } from './support';

test('repairs of random work keep what is fixed, and with no restriction the whole day stays valid', () => {
  let movedCount = 0;
  for (let seed = 0; seed < 60; seed++) {
    const scenario = randomWork(seed, {
      demands: seed % 3,
      vehicles: 2 + (seed % 4),
      rules: { minDepartureGapSeconds: 0 },
    });
    const schedule = searchFor(scenario, { steps: 10, seed }).bestSchedule()!;
    const random = new Random(seed + 7);
    const nowSeconds = random.below(makespanSeconds(schedule));
    const restrictions = seed % 2 === 1 ? randomRestrictions(scenario, nowSeconds, random) : [];
    const request = workRequestAt(scenario, schedule, nowSeconds, restrictions);
    const repaired = replanFor(request, 40, seed)!;
    const broken =
      restrictions.length > 0 ? [] : checkSchedule(scenario, dayWith(schedule, repaired)).violations;
    expect({ seed, faults: repairFaults(request, repaired), broken }).toEqual({
      seed,
      faults: [],
      broken: [],
    });
    const vehicleOf = (id) => schedule.trips.find((one) => one.id === id)!.vehicle;
    movedCount += repaired.trips.filter(({ id, vehicle }) => vehicle !== vehicleOf(id)).length;
  }
  expect(movedCount).toBeGreaterThan(0);
});

test('a drill-and-blast day with nothing to repair ends no later, with nothing later', () => {
  const scenario = example('drill-and-blast');
  const plan = planned(scenario, 1);
  for (const nowSeconds of [1000, 10_000, 16_000]) {
    const day = checkSchedule(
      scenario,
      dayWith(plan, replanFor(workRequestAt(scenario, plan, nowSeconds), 2)),
    );
    expect([nowSeconds, day.violations, day.conflicts.total]).toEqual([nowSeconds, [], 0]);
    expect(day.lateSeconds).toBeLessThanOrEqual(plan.lateSeconds);
    expect(day.makespanSeconds).toBeLessThanOrEqual(plan.makespanSeconds);
  }
});

describe('a restriction that has not begun', () => {
  const scenario = site([['P F']], {
    vehicles: ['A'],
    trips: [trip('A', 'F', 60, { earliestStartSeconds: 10 })],
  });
  const spanWith = (restriction) =>
    spanOf(
      replanFor(requestAt(scenario, planned(scenario), 0, [{ from: 'P', to: 'F', ...restriction }]), 50),
      'A',
    );

  test.each([
    { type: 'close', untilSeconds: 2000 },
    { type: 'close' },
    { type: 'limitSpeed', speedLimitKph: 5, untilSeconds: 2000 },
  ])('does not hold up a trip that is through before it: %j', (restriction) => {
    expect(spanWith({ ...restriction, sinceSeconds: 270 })).toEqual([10, 270]);
  });

  test('holds up one that would still be on the road', () => {
    expect(spanWith({ type: 'close', sinceSeconds: 269, untilSeconds: 2000 })[1]).toBe(2100);
  });
});

test('a narrowed road is a single lane: a convoy goes through together, and oncoming traffic waits for it', () => {
  const transfer = (id, from, to) => ({ id, vehicle: id, from, to, stops: [], earliestStartSeconds: 10 });
  const trips = [transfer('A', 'P', 'Q'), transfer('B', 'P', 'Q'), transfer('C', 'Q', 'P')];
  const scenario = site([['P Q']], { vehicles: ['A', 'B', 'C'], trips });
  const narrowing = { type: 'narrow', from: 'P', to: 'Q', sinceSeconds: 0, untilSeconds: 5000 };
  const request = requestAt(scenario, planned(scenario), 0, [narrowing]);
  const repaired = replanFor(request, 200)!;
  expect(repairFaults(request, repaired)).toEqual([]);
  expect(makespanSeconds(repaired)).toBe(10 + 105 + 10 + 100);
});

test("a held truck's loads go to one that is free, but not to a smaller one", () => {
  const vehicles = [
    { id: 'HELD', capacity: 2 },
    { id: 'FREE', capacity: 2 },
    { id: 'SMALL', capacity: 1 },
  ];
  const demands = [{ id: 'muck', site: 'F', quantity: 4, dwellSeconds: 60, earliestStartSeconds: 10 }];
  const scenario = site([['P F']], { vehicles, demands });
  const schedule = planned({ ...scenario, demands: [{ ...scenario.demands[0], vehicles: ['HELD'] }] });
  const request = workRequestAt(scenario, schedule, 0);
  request.standing[0].readySeconds = 5000;
  expect(replanFor(request, 200)!.trips).toMatchObject([
    { id: 'muck/1', vehicle: 'FREE' },
    { id: 'muck/2', vehicle: 'FREE' },
  ]);
});

test('a trip that has left its stop holds up nothing that is after it', () => {
  const scenario = site([['P F', { lengthMeters: 9000 }], ['P F2']], {
    vehicles: ['A', 'B'],
    trips: [trip('A', 'F', 600), trip('B', 'F2', 60, { after: ['A'], earliestStartSeconds: 1700 })],
  });
  expect(spanOf(replanFor(workRequestAt(scenario, planned(scenario), 1600), 5), 'B')).toEqual([1700, 1960]);
});

test('a road that closes for good behind a trip does not hold up what is after it', () => {
  const scenario = site([['P M'], ['M F'], ['F Q', { lengthMeters: 9000 }], ['P F2']], {
    vehicles: ['A', 'B'],
    trips: [
      trip('A', 'F', 60, { to: 'Q' }),
      trip('B', 'F2', 60, { after: ['A'], earliestStartSeconds: 700 }),
    ],
  });
  const closure = { type: 'close', from: 'P', to: 'M', sinceSeconds: 600 };
  expect(spanOf(replanFor(workRequestAt(scenario, planned(scenario), 600, [closure]), 5), 'B')).toEqual([
    700, 960,
  ]);
});

test('work that waits for a trip that is cut off is left out with it', () => {
  const scenario = site([['P F'], ['P F2']], {
    vehicles: ['A', 'B', 'C'],
    trips: [
      trip('A', 'F', 60, { earliestStartSeconds: 10 }),
      trip('B', 'F2', 60, { after: ['cure'] }),
      trip('C', 'F2', 60, { earliestStartSeconds: 10 }),
    ],
    activities: [{ id: 'cure', durationSeconds: 60, after: ['A'] }],
  });
  const request = workRequestAt(scenario, planned(scenario), 0, [
    { type: 'close', from: 'P', to: 'F', sinceSeconds: 0 },
  ]);
  expect(replanFor(request, 20)).toEqual({ trips: [expect.objectContaining({ id: 'C' })] });
});
