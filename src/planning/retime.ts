import type { Problem } from '../model/problem/problem';
import { Random } from '../model/random';
import type { Schedule } from '../model/schedule';
import { OrderSearch } from './fast/orders/order-search';

/**
 * The routes and the order of use of a schedule, timed afresh for other driving times and dwells. Gives nothing where
 * the problem's roads don't allow them. The result has yet to be checked.
 */
export function retime(problem: Problem, schedule: Schedule): Schedule | undefined {
  const search = new OrderSearch(problem, { random: new Random(1), objective: 'makespan' });
  search.adopt(schedule);
  return search.bestSchedule();
}
