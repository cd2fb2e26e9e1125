// The one comparison of two schedules of the same work.
import { lateSecondsOf, overrunsOf } from '../lateness';
import { timedActivitiesOf, type TimedActivity } from '../order-of-work';
import type { Demand, Vehicle } from '../scenario';
import { endSeconds, startSeconds, type Schedule } from '../schedule';
import { overSeconds, timedTasksOf, type TimedTask } from '../timed-tasks';
import type { Problem } from './problem';

/** Its first four parts count in this order: a later one only settles a tie. */
export interface Cost {
  lateSeconds: number;
  makespanSeconds: number;
  /** The sum of the times at which listed trips, demands and activities are over, each by its weight. */
  overSeconds: number;
  /** The time that vehicles are under way, by the same weights: a wait in the yard beats one underground. */
  tripSeconds: number;
  /** How many jobs `overSeconds` sums. */
  jobCount: number;
}

/** A second of a personnel vehicle's time counts as this many of another's. */
const PERSONNEL_WEIGHT = 4;
// Against a second of makespan, in `weighCost`.
const LATE_WEIGHT = 10;
const MEAN_OVER_WEIGHT = 0.25;

export function weightOf({ kind }: Pick<Vehicle, 'kind'>): number {
  return kind === 'personnel' ? PERSONNEL_WEIGHT : 1;
}

/** Of an entry's visits, only the first, the last and those at `stopAt` are read. */
export function costOf(
  timed: readonly TimedTask[],
  demands: readonly Demand[] = [],
  activities: readonly TimedActivity[] = [],
): Cost {
  const lateSeconds = lateSecondsOf(overrunsOf(timed, demands));
  const cost = { lateSeconds, makespanSeconds: 0, overSeconds: 0, tripSeconds: 0, jobCount: 0 };
  const addJob = (seconds: number, weight: number): void => {
    cost.overSeconds += weight * seconds;
    cost.jobCount++;
  };
  const lastTrips = new Map<string, TimedTask>();
  for (const one of timed) {
    const { task, entry, demand } = one;
    cost.makespanSeconds = Math.max(cost.makespanSeconds, endSeconds(entry));
    cost.tripSeconds += weightOf(task.vehicle) * (endSeconds(entry) - startSeconds(entry));
    if (demand === undefined) addJob(overSeconds(one), weightOf(task.vehicle));
    else if (overSeconds(one) >= overSeconds(lastTrips.get(demand) ?? one)) lastTrips.set(demand, one);
  }
  for (const last of lastTrips.values()) addJob(overSeconds(last), weightOf(last.task.vehicle));
  for (const { activity, untilSeconds } of activities) {
    addJob(untilSeconds, 1);
    if (activity.startSeconds === undefined)
      cost.makespanSeconds = Math.max(cost.makespanSeconds, untilSeconds);
  }
  return cost;
}

export function scheduleCost(problem: Problem, schedule: Schedule): Cost {
  return costOf(timedTasksOf(problem, schedule), problem.demands, timedActivitiesOf(problem, schedule));
}

/** Below 0 where `a` is the better. */
export function compareCosts(a: Cost, b: Cost): number {
  return (
    a.lateSeconds - b.lateSeconds ||
    a.makespanSeconds - b.makespanSeconds ||
    a.overSeconds - b.overSeconds ||
    a.tripSeconds - b.tripSeconds
  );
}

/** A cost as one number of seconds, to tell whether a gain is large enough to change drivers' orders for. */
export function weighCost(cost: Cost): number {
  const meanOverSeconds = cost.overSeconds / Math.max(1, cost.jobCount);
  return LATE_WEIGHT * cost.lateSeconds + cost.makespanSeconds + MEAN_OVER_WEIGHT * meanOverSeconds;
}
