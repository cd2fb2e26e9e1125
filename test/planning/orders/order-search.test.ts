import { canSearchOrders } from '../../../src/planning/fast/orders/order-search';
import { example } from '../../support/examples';
import { expectSound, searchFor, variedScenario } from './support';

test('it takes on scenarios where vehicles may wait anywhere, unless departures have a largest gap', () => {
  const scenario = example('decline');
  const withRules = (rules) => ({ ...scenario, rules: { ...scenario.rules, ...rules } });
  expect(canSearchOrders(scenario)).toBe(true);
  expect(canSearchOrders(withRules({ holding: 'bays' }))).toBe(false);
  expect(canSearchOrders(withRules({ maxDepartureGapSeconds: 600 }))).toBe(false);
});

test('schedules for random scenarios keep every rule and have no conflict', () => {
  for (let seed = 0; seed < 200; seed++) {
    const scenario = variedScenario(seed);
    expectSound(scenario, searchFor(scenario, { steps: 80, seed }).bestSchedule());
  }
});

test('one seed and number of steps give one schedule', () => {
  const [one, same, other] = [1, 1, 2].map((seed) =>
    searchFor(example('decline'), { steps: 400, seed }).bestSchedule(),
  );
  expect(same).toEqual(one);
  expect(other).not.toEqual(one);
});
