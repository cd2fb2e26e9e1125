import { Dispatcher } from '../../src/dispatch/dispatcher';
import { Occupancy } from '../../src/dispatch/order/occupancy';
import { solve } from '../../src/planning/solve';
import { example } from '../support/examples';
import { byHand, scheduleOf } from './site';

test('a crowded single lane whose schedule is all conflicts gets a safe order in a bounded search', () => {
  const scenario = example('decline');
  const [plan] = solve(scenario, { iterations: 1 }).front;
  const routes = plan.trips.map(({ id, visits }) => [id, `0 ${visits.map(({ node }) => node).join(' ')}`]);
  const undo = jest.spyOn(Occupancy.prototype, 'undo');
  const dispatcher = Dispatcher.start(scenario, scheduleOf(Object.fromEntries(routes)), {
    nowSeconds: 0,
    policy: 'keep-order',
  });
  expect(undo.mock.calls.length).toBeLessThan(250_000);
  undo.mockRestore();
  expect(dispatcher.schedule().trips).toHaveLength(plan.trips.length);
  expect(byHand(scenario, dispatcher).conflicts()).toEqual([]);
});
