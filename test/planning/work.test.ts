// The work of a real site, planned. Small cases have their best schedules worked out by hand.
import { checkSchedule } from '../../src/model/check';
import { Random } from '../../src/model/random';
import { lowerBound } from '../../src/planning/bound/lower-bound';
import { solve } from '../../src/planning/solve';
import { example } from '../support/examples';
import { ALL_FEATURES, randomWork } from '../support/random-work';
import { ONE_LANE, planned, site, spanOf, trip, visitAt, visitsOf } from './work-support';

test.each([
  ['anywhere', 60],
  ['bays', 12],
  ['none', 12],
])(
  'with holding %s, random work gets a valid plan with no conflict, which the bound is under',
  (holding, count) => {
    for (let seed = 0; seed < count; seed++) {
      const random = new Random(seed);
      const scenario = randomWork(seed, {
        features: ALL_FEATURES.filter(() => seed % 2 === 1 || random.chance(0.5)),
        nodes: random.between(4, 12),
        vehicles: random.between(1, 6),
        tripsEach: random.between(1, 2),
        demands: random.below(3),
        rules: { holding, fixedDepartureOrder: seed % 7 === 0 },
      });
      const { front, shortfall, lowerBoundSeconds } = solve(scenario, { seed, iterations: 40 });
      expect({ seed, shortfall }).toEqual({ seed, shortfall: undefined });
      const { violations, conflictList, makespanSeconds, lateSeconds } = checkSchedule(scenario, front[0]);
      expect({ seed, violations, conflictList }).toEqual({ seed, violations: [], conflictList: [] });
      expect(front[0]).toMatchObject({ makespanSeconds, lateSeconds });
      expect([seed, makespanSeconds >= lowerBoundSeconds]).toEqual([seed, true]);
    }
  },
);

describe('stops', () => {
  const stops = [
    { node: 'B', dwellSeconds: 30, dueSeconds: 100 },
    { node: 'F', dwellSeconds: 30, notBeforeSeconds: 500 },
    { node: 'B' },
  ];
  const bus = (holding) =>
    site([['P B'], ['B F']], {
      rules: { holding },
      vehicles: ['BUS'],
      trips: [{ id: 'BUS', vehicle: 'BUS', from: 'P', stops }],
    });

  test.each(['anywhere', 'bays'])(
    'with holding %s, a bus is in time at one stop and waits for its time at the next',
    (holding) => {
      expect(planned(bus(holding))).toMatchObject({
        makespanSeconds: 700,
        lateSeconds: 0,
        lowerBoundSeconds: 700,
      });
    },
  );

  test('where it may not wait, it starts late', () => {
    expect(planned(bus('none'))).toMatchObject({ makespanSeconds: 700, lateSeconds: 240 });
  });

  test('a vehicle starts its next trip for a demand at the tip', () => {
    const scenario = site([['P F'], ['F Q', { lengthMeters: 500 }]], {
      vehicles: [{ id: 'T', home: 'P', capacity: 1 }],
      demands: [{ id: 'muck', site: 'F', to: 'Q', quantity: 2, dwellSeconds: 60 }],
    });
    const plan = planned(scenario);
    expect(plan.trips.map(({ visits }) => visits.map(({ node }) => node).join(' '))).toEqual([
      'P F Q',
      'Q F Q',
    ]);
    expect(plan.makespanSeconds).toBe(210 + 160);
  });
});

describe('vehicles that stand between trips', () => {
  const transfer = (vehicle, from, to, more = {}) => ({ id: vehicle, vehicle, from, to, stops: [], ...more });

  test('one arrives at a full niche only once the other has left it', () => {
    const scenario = site([['P N']], {
      nodes: [{ id: 'N', capacity: 1 }],
      vehicles: ['IN', 'OUT'],
      trips: [transfer('IN', 'P', 'N'), transfer('OUT', 'N', 'P', { earliestStartSeconds: 600 })],
    });
    expect(spanOf(planned(scenario), 'IN')).toEqual([500, 600]);
  });

  test('more vehicles than a niche holds give a plan, with that conflict', () => {
    const trips = ['A', 'B'].map((id) => transfer(id, 'P', 'N'));
    const scenario = site([['P N']], { nodes: [{ id: 'N', capacity: 1 }], vehicles: ['A', 'B'], trips });
    expect(solve(scenario, { iterations: 20 }).front).toMatchObject([
      { conflicts: { total: 1, congestion: 1 } },
    ]);
  });

  test('nobody is sent through one that is left in a single lane', () => {
    const scenario = site(
      [
        ['P M', ONE_LANE],
        ['M F', ONE_LANE],
      ],
      {
        vehicles: ['LEFT', 'TRUCK'],
        trips: [transfer('LEFT', 'P', 'M'), trip('TRUCK', 'F', 60, { earliestStartSeconds: 300 })],
      },
    );
    const plan = planned(scenario);
    expect(spanOf(plan, 'LEFT')[1]).toBeGreaterThan(spanOf(plan, 'TRUCK')[1]);
  });

  test('nor to a face where a trip with a site leaves its vehicle, in any point with no conflict', () => {
    const scenario = site([['P B'], ['B F']], {
      vehicles: ['LEFT', 'TRUCK'],
      trips: [trip('LEFT', 'B', 10, { to: 'F' }), trip('TRUCK', 'F', 60, { earliestStartSeconds: 300 })],
    });
    const plan = planned(scenario, 1000);
    expect(spanOf(plan, 'LEFT')[1]).toBeGreaterThanOrEqual(visitAt(plan, 'TRUCK', 'F').depart);
  });

  test('where that can not be avoided, there is still a plan', () => {
    const scenario = site(
      [
        ['P M', ONE_LANE],
        ['M F', ONE_LANE],
      ],
      {
        vehicles: [{ id: 'BROKEN', home: 'M' }, 'TRUCK'],
        trips: [{ id: 'TRUCK', vehicle: 'TRUCK', from: 'P', stops: [{ node: 'F', dueSeconds: 200 }] }],
      },
    );
    expect(planned(scenario).makespanSeconds).toBe(400);
  });
});

describe('sizes', () => {
  test.each(['fast', 'paper'] as const)(
    'the %s solver takes a wide vehicle the long way, at the speed for its gradient',
    (solver) => {
      const speedsByGradient = [
        { gradientPercent: 0, speedKph: 36 },
        { gradientPercent: 10, speedKph: 18 },
      ];
      const scenario = site([['P F', { maxWidthMeters: 2.5 }], ['P M', { gradientPercent: 10 }], ['M F']], {
        rules: { holding: 'none' },
        vehicles: [{ id: 'WIDE', widthMeters: 3, speedsByGradient }],
        trips: [trip('WIDE', 'F', 0)],
      });
      const options = solver === 'fast' ? { iterations: 50 } : { paper: { generations: 2 } };
      expect(solve(scenario, { solver, ...options }).front).toMatchObject([{ makespanSeconds: 500 }]);
    },
  );

  test('nobody shares a two-lane road with a vehicle that drives alone', () => {
    const scenario = site([['P Q']], {
      vehicles: [{ id: 'ALONE', alone: true }, 'OTHER'],
      trips: [trip('ALONE', 'Q', 0), trip('OTHER', 'P', 0, { from: 'Q' })],
    });
    expect(planned(scenario).makespanSeconds).toBeGreaterThanOrEqual(400);
  });

  test('no more vehicles follow one another into a segment than fit on it', () => {
    const vehicles = ['A', 'B', 'C'].map((id) => ({ id, speedKph: 3.6, lengthMeters: 18 }));
    const trips = vehicles.map(({ id }) => ({ id, vehicle: id, from: 'P', to: 'Q', stops: [] }));
    expect(planned(site([['P Q', { lengthMeters: 40 }]], { vehicles, trips })).makespanSeconds).toBe(80);
  });
});

describe('the order of work', () => {
  const round = (blast = {}) =>
    site([['P B'], ['B F', ONE_LANE]], {
      vehicles: ['CHARGE', { id: 'T', capacity: 1 }],
      trips: [trip('CHARGE', 'F', 300)],
      activities: [
        { id: 'blast', durationSeconds: 600, closes: [{ from: 'B', to: 'F' }], after: ['CHARGE'], ...blast },
      ],
      demands: [{ id: 'muck', site: 'F', quantity: 1, dwellSeconds: 60, after: ['blast'] }],
    });

  test('a blast starts as its zone is empty, and the truck is at the edge of the zone as it ends', () => {
    const plan = planned(round());
    expect(plan.activities).toEqual([{ id: 'blast', startSeconds: 600 }]);
    expect(spanOf(plan, 'muck/1')).toEqual([1100, 1560]);
    expect(lowerBound(round())).toMatchObject({
      seconds: 1360,
      reason: 'CHARGE, blast and muck, one after another',
    });
  });

  test('a day of activities alone is planned too', () => {
    const activities = [
      { id: 'pour', durationSeconds: 100, earliestStartSeconds: 50 },
      { id: 'cure', durationSeconds: 600, after: ['pour'] },
    ];
    expect(planned(site([['P F']], { vehicles: [], activities }))).toMatchObject({
      makespanSeconds: 750,
      lowerBoundSeconds: 750,
    });
  });

  test('a fixed start that the work before it can not meet is the reason that there is no plan', () => {
    expect(solve(round({ startSeconds: 300 }), { iterations: 100 }).shortfall).toMatch(
      /activity blast begins, but CHARGE is not over/,
    );
  });

  test('a trip goes before a break or a closure where it fits, and else after it', () => {
    const scenario = site([['P F'], ['P F2']], {
      vehicles: [{ id: 'A', offDuty: [{ fromSeconds: 300, toSeconds: 900 }] }, 'B'],
      trips: [trip('A', 'F', 60), trip('A', 'F', 60, { id: 'A2' }), trip('B', 'F2', 60)],
      activities: [
        { id: 'grading', startSeconds: 250, durationSeconds: 250, closes: [{ from: 'P', to: 'F2' }] },
      ],
    });
    const plan = planned(scenario);
    expect(['A', 'A2', 'B'].map((id) => spanOf(plan, id))).toEqual([
      [0, 260],
      [900, 1160],
      [500, 760],
    ]);
  });
});

describe('deadlines', () => {
  test('less lateness comes before a shorter day', () => {
    const scenario = site([['P F'], ['F Q', { lengthMeters: 9000 }]], {
      vehicles: ['FAR', 'DUE'],
      trips: [trip('FAR', 'F', 500, { to: 'Q' }), trip('DUE', 'F', 500, { dueSeconds: 550 })],
    });
    expect(planned(scenario)).toMatchObject({ lateSeconds: 50, makespanSeconds: 2000 });
  });

  test('concrete waits at the plant, and not in the mixer', () => {
    const scenario = site([['P F']], {
      vehicles: ['JUMBO', 'MIXER'],
      trips: [
        trip('JUMBO', 'F', 3000),
        trip('MIXER', 'F', 300, { loadedLeg: 'outbound', maxLoadedSeconds: 400, after: ['JUMBO'] }),
      ],
    });
    expect(planned(scenario)).toMatchObject({ lateSeconds: 0, makespanSeconds: 3500 });
  });

  test('a pour does not begin until it can go on without a gap', () => {
    const scenario = site([['P F']], {
      vehicles: [{ id: 'M', capacity: 1, offDuty: [{ fromSeconds: 400, toSeconds: 2000 }] }],
      demands: [{ id: 'pour', site: 'F', quantity: 2, dwellSeconds: 100, maxGapSeconds: 200 }],
    });
    expect(planned(scenario)).toMatchObject({ lateSeconds: 0, makespanSeconds: 2600 });
  });
});

test('a crew bus late in the day sets the makespan, and the heap is still cleared as soon as without it', () => {
  const { trips, ...rest } = example('crew-and-tip');
  const lateBus = {
    ...trips[0],
    id: 'late',
    earliestStartSeconds: 20_000,
    stops: [{ node: 'BAY1', dwellSeconds: 60 }],
  };
  const clearedSeconds = (plan) =>
    Math.max(
      ...plan.trips.filter(({ demand }) => demand).map(({ id }) => visitAt(plan, id, 'S-FACE').depart),
    );
  const [first, withBus] = [1, 1500].map((iterations) =>
    planned({ ...rest, trips: [...trips, lateBus] }, iterations),
  );
  expect(withBus.makespanSeconds).toBe(withBus.lowerBoundSeconds);
  expect(clearedSeconds(withBus)).toBeLessThan(clearedSeconds(first));
  expect(clearedSeconds(withBus)).toBeLessThan(1.02 * clearedSeconds(planned({ ...rest, trips }, 1500)));
});

test('a drill-and-blast day has nothing late, and ends well before first-come reservation ends it', () => {
  const plan = planned(example('drill-and-blast'), 2500);
  expect(plan.lateSeconds).toBe(0);
  expect(plan.makespanSeconds).toBeLessThan(0.93 * 31_532);
  expect(visitsOf(plan, 'drill-SE')[0].node).toBe('NICHE');
});

test('a search goes on from a plan with activities', () => {
  const scenario = randomWork(3, { vehicles: 5 });
  const [known] = solve(scenario, { iterations: 600 }).front;
  const [again] = solve(scenario, { iterations: 30, seed: 2 }, { startFrom: [known] }).front;
  expect(
    again.lateSeconds - known.lateSeconds || again.makespanSeconds - known.makespanSeconds,
  ).toBeLessThanOrEqual(0);
});

test('what needs the two-leg searches is refused by name', () => {
  const scenario = example('crew-and-tip');
  expect(() => solve(scenario, { solver: 'paper' })).toThrow(
    "The paper's method can't plan for trip crew, which has 4 stops",
  );
  const gapped = { ...scenario, rules: { ...scenario.rules, maxDepartureGapSeconds: 600 } };
  expect(() => solve(gapped, { iterations: 1 })).toThrow(/largest gap.*trip crew/);
});
