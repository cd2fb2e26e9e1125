// How much work hangs on each job.
import { append, groupBy, successive } from '../../model/collections';
import type { Problem } from '../../model/problem/problem';
import { taskSeconds } from '../../model/problem/tasks';
import type { Demand } from '../../model/scenario';
import { mayServe } from '../../model/trips';

/** By the id of each job: about how long the longest chain of work takes that comes after it. */
export function tailsOf(problem: Problem): Map<string, number> {
  const { trips, demands, activities } = problem;
  const ownSeconds = new Map([
    ...trips.map((trip) => [trip.id, taskSeconds(problem.taskOf(trip)) + trip.turnaroundSeconds] as const),
    ...demands.map((demand) => [demand.id, faceSeconds(problem, demand)] as const),
    ...activities.map(({ id, durationSeconds }) => [id, durationSeconds] as const),
  ]);
  const followers = new Map<string, string[]>();
  for (const { id, after = [] } of [...trips, ...demands, ...activities])
    for (const earlier of after) append(followers, earlier, id);
  for (const own of groupBy(trips, ({ vehicle }) => vehicle).values())
    for (const [trip, next] of successive(own)) append(followers, trip.id, next.id);

  const tails = new Map<string, number>();
  const tailOf = (id: string): number => {
    if (!tails.has(id)) {
      const chains = (followers.get(id) ?? []).map((next) => ownSeconds.get(next)! + tailOf(next));
      tails.set(id, Math.max(0, ...chains));
    }
    return tails.get(id)!;
  };
  // From the back, so that a vehicle's long list of trips makes no deep recursion.
  for (const id of [...ownSeconds.keys()].reverse()) tailOf(id);
  return tails;
}

function faceSeconds({ vehicles }: Problem, demand: Demand): number {
  const capacities = vehicles.filter((vehicle) => mayServe(demand, vehicle)).map(({ capacity }) => capacity!);
  return Math.ceil(demand.quantity / Math.max(...capacities)) * demand.dwellSeconds;
}
