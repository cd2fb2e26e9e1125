import { checkSchedule } from '../../src/model/check';
import { drivingSeconds } from '../../src/model/driving';
import { parseScenario } from '../../src/model/parse-scenario';

// Each segment takes 10 s empty and 20 s loaded, and a trip 90 s.
const site = () => ({
  rules: {},
  nodes: [
    { id: 'P', kind: 'portal' },
    { id: 'B', kind: 'bay' },
    { id: 'S', kind: 'site' },
  ],
  segments: [
    { from: 'P', to: 'B', lengthMeters: 100 },
    { from: 'B', to: 'S', lengthMeters: 100 },
    { from: 'P', to: 'S', lengthMeters: 200, oneWay: true },
  ],
  vehicles: ['a', 'b'].map((id) => ({ id, speedKph: 36, loadedSpeedKph: 18, capacity: 10 })),
  trips: ['a1', 'b1', 'a2'].map((id) => ({
    id,
    vehicle: id[0],
    from: 'P',
    site: 'S',
    dwellSeconds: 30,
    turnaroundSeconds: 10,
  })),
  demands: [{ id: 'muck', site: 'S', quantity: 10, dwellSeconds: 30 }],
});

function trip(id, start, more = {}) {
  const times = [
    [0, 0],
    [10, 10],
    [20, 50],
    [70, 70],
    [90, 90],
  ];
  const visits = times.map(([arrive, depart], at) => ({
    node: 'PBSBP'[at],
    arrive: start + arrive,
    depart: start + depart,
  }));
  return { id, ...more, visits };
}

function delayFrom(entry, index, seconds, keepArrival = false) {
  entry.visits.slice(index).forEach((visit, at) => {
    if (at > 0 || !keepArrival) visit.arrive += seconds;
    visit.depart += seconds;
  });
}

function brokenRules(change) {
  const scenario = site();
  const trips = [
    trip('a1', 0),
    trip('b1', 100),
    trip('a2', 200),
    trip('made', 300, { vehicle: 'b', demand: 'muck' }),
  ];
  change(scenario, trips);
  return checkSchedule(parseScenario(scenario), { trips }).violations.map(({ rule }) => rule);
}

test.each<[string, (scenario: any, trips: any) => unknown, string[]]>([
  ['nothing wrong', () => {}, []],
  ['a missing trip', (_, trips) => trips.shift(), ['trips']],
  ['a trip twice', (_, trips) => trips.push(trip('a2', 500)), ['trips']],
  ['an unknown trip', (_, trips) => trips.push(trip('other', 500)), ['trips']],
  ['another vehicle than the listed one', (_, trips) => (trips[0].vehicle = 'b'), ['trips']],
  ['a demand not met', (s) => (s.demands[0].quantity = 11), ['demand']],
  ['a demand served by another kind', (s) => (s.vehicles[1].kind = 'material'), ['trips', 'demand']],
  ['no visits', (_, trips) => (trips[0].visits = []), ['route']],
  ['a wrong end', (_, trips) => trips[0].visits.pop(), ['route']],
  ['an unknown node', (_, trips) => (trips[0].visits[1].node = '?'), ['route']],
  ['against a one-way road', (_, trips) => trips[0].visits.splice(3, 1), ['route']],
  ['driving too fast', (_, trips) => delayFrom(trips[0], 3, -1), ['drivingTime']],
  [
    'the loaded speed on the way in',
    (s) => (s.trips[0].loadedLeg = 'outbound'),
    ['drivingTime', 'drivingTime'],
  ],
  ['a short dwell', (_, trips) => delayFrom(trips[0], 2, -1, true), ['dwell']],
  ['a wait at a stop line', (_, trips) => delayFrom(trips[0], 1, 5), []],
  [
    'a wait at a stop line, with bays only',
    (s, trips) => ((s.rules.holding = 'bays'), delayFrom(trips[0], 1, 5)),
    ['holding'],
  ],
  [
    'a wait in a bay, with bays only',
    (s, trips) => ((s.rules.holding = 'bays'), delayFrom(trips[0], 1, 5, true)),
    [],
  ],
  [
    'a long dwell, with no holding',
    (s, trips) => ((s.rules.holding = 'none'), delayFrom(trips[0], 2, 5, true)),
    ['holding'],
  ],
  ['a wait at the first visit', (_, trips) => (trips[1].visits[0].arrive -= 5), ['holding']],
  ['a part of a second', (_, trips) => delayFrom(trips[0], 4, 0.5), ['timeStep']],
  ['an early start', (s) => (s.trips[1].earliestStartSeconds = 101), ['earliestStart']],
  ['no turnaround', (s) => (s.trips[0].turnaroundSeconds = 111), ['turnaround']],
  ['a made trip before the listed ones', (_, trips) => delayFrom(trips[3], 0, -300), ['turnaround']],
  [
    'small gaps',
    (s) => (s.rules.minDepartureGapSeconds = 101),
    ['departureGap', 'departureGap', 'departureGap'],
  ],
  [
    'a large gap',
    (s, trips) => ((s.rules.maxDepartureGapSeconds = 100), delayFrom(trips[3], 0, 1)),
    ['departureGap'],
  ],
  [
    'a start out of order',
    (s, trips) => (
      (s.rules.fixedDepartureOrder = true),
      delayFrom(trips[0], 0, 101),
      delayFrom(trips[2], 0, 9)
    ),
    ['departureOrder'],
  ],
  ['an end past the horizon', (s) => (s.rules.horizonSeconds = 389), ['horizon']],
])('%s', (_, change, expected) => {
  expect(brokenRules(change)).toEqual(expected);
});

test('driving time is rounded up to the step, but not for floating-point error', () => {
  expect(drivingSeconds({ lengthMeters: 500 }, 30, 60)).toBe(60);
  expect(drivingSeconds({ lengthMeters: 501 }, 30, 60)).toBe(120);
  expect(drivingSeconds({ lengthMeters: 7 }, 3.6, 1)).toBe(7);
  expect(drivingSeconds({ lengthMeters: 1e-12 }, 30, 5)).toBe(5);
  expect(drivingSeconds({ lengthMeters: 100, speedLimitKph: 18 }, 36, 1)).toBe(20);
});
