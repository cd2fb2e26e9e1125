// Tiny scenarios, where every schedule can be tried.
import { checkSchedule } from '../../src/model/check';
import { drivingSeconds, legSpeedKph, roundUpToStep } from '../../src/model/driving';
import { Network } from '../../src/model/network';
import { QuickestRoutes } from '../../src/model/routes';
import { lowerBound } from '../../src/planning/bound/lower-bound';
import { solve } from '../../src/planning/solve';
import { randomScenario } from '../support/random-scenario';

const STEP = 60;
const MAX_SCHEDULES = 2500;
const CASES = 10;

/** Every way to drive a trip that ends by the deadline. */
function* waysOf(scenario, network, trip, deadline) {
  const { holding } = scenario.rules;
  const vehicle = scenario.vehicles.find(({ id }) => id === trip.vehicle);
  const routes = new QuickestRoutes(network, STEP);
  const dwell = roundUpToStep(trip.dwellSeconds, STEP);
  const toGo = (node, leg) =>
    leg === 'return'
      ? routes.to(trip.to, legSpeedKph(vehicle, trip, leg)).cost.get(node)
      : routes.to(trip.site, legSpeedKph(vehicle, trip, leg)).cost.get(node) +
        dwell +
        toGo(trip.site, 'return');
  function* times(first, mayWait, last) {
    for (let time = first; time <= last && (mayWait || time === first); time += STEP) yield time;
  }
  function* onFrom(visits, leg, passed) {
    const { node, depart } = visits.at(-1);
    for (const { to, segment } of network.exits(node).filter((arc) => !passed.includes(arc.to))) {
      const drive = drivingSeconds(segment, legSpeedKph(vehicle, trip, leg), STEP);
      for (const arrive of times(depart + drive, holding === 'anywhere', deadline - toGo(to, leg))) {
        if (leg === 'return' && to === trip.to) {
          yield { id: trip.id, visits: [...visits, { node: to, arrive, depart: arrive }] };
          continue;
        }
        const isSite = leg === 'outbound' && to === trip.site;
        const nextLeg = isSite ? 'return' : leg;
        const mayWait = holding !== 'none' && (isSite || network.node(to).kind === 'bay');
        for (const leave of times(arrive + (isSite ? dwell : 0), mayWait, deadline - toGo(to, nextLeg)))
          yield* onFrom(
            [...visits, { node: to, arrive, depart: leave }],
            nextLeg,
            isSite ? [to] : [...passed, to],
          );
      }
    }
  }
  for (const start of times(roundUpToStep(trip.earliestStartSeconds, STEP), true, deadline))
    yield* onFrom([{ node: trip.from, arrive: start, depart: start }], 'outbound', [trip.from]);
}

/** Nothing where there are too many schedules to try. */
function trueFront(scenario, deadline) {
  const network = new Network(scenario);
  let schedules = [[]];
  for (const trip of scenario.trips) {
    const longer = [];
    for (const way of waysOf(scenario, network, trip, deadline))
      if (longer.push(...schedules.map((trips) => [...trips, way])) > MAX_SCHEDULES) return undefined;
    schedules = longer;
  }
  const pairs = schedules
    .map((trips) => checkSchedule(scenario, { trips }, network))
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
