// The entries of a schedule, each beside the work that it stands for.
import { groupBy } from './collections';
import type { Problem } from './problem/problem';
import type { Task } from './problem/tasks';
import { endSeconds, startSeconds, type Schedule, type ScheduledTrip } from './schedule';
import { stopIndexes } from './stops';
import { tripsOf } from './trips';

export interface TimedTask {
  task: Task;
  entry: ScheduledTrip;
  /** The visit of each stop that it reaches. */
  stopAt: number[];
  /** Its place in the scenario's list, or else the demand that it is made for. */
  rank?: number;
  demand?: string;
}

/** An entry that stands for no trip of the scenario is left out. */
export function timedTasksOf(problem: Problem, schedule: Schedule): TimedTask[] {
  const ranks = new Map(problem.trips.map((trip, rank) => [trip, rank]));
  return tripsOf(problem, schedule).flatMap((trip, at) => {
    if (!trip) return [];
    const [task, entry, rank] = [problem.taskOf(trip), schedule.trips[at], ranks.get(trip)];
    const stopAt = stopIndexes(
      task.stops,
      entry.visits.map(({ node }) => node),
    );
    return { task, entry, stopAt, rank, demand: rank === undefined ? entry.demand : undefined };
  });
}

/** On arriving at its first stop; a transfer, on starting. */
export function beginsSeconds({ entry, stopAt }: Pick<TimedTask, 'entry' | 'stopAt'>): number {
  return stopAt.length > 0 ? entry.visits[stopAt[0]].arrive : startSeconds(entry);
}

/** On departing from its last stop; a transfer, on arriving. */
export function overSeconds({ entry, stopAt }: Pick<TimedTask, 'entry' | 'stopAt'>): number {
  return stopAt.length > 0 ? entry.visits[stopAt.at(-1)!].depart : endSeconds(entry);
}

/** For each vehicle: its listed trips first, in their order, and then those made for demands. */
export function inDrivingOrder(timed: readonly TimedTask[]): TimedTask[][] {
  return [...groupBy(timed, ({ task }) => task.vehicle).values()].map((own) => [
    ...listedOrder(own),
    ...startOrder(own.filter(({ rank }) => rank === undefined)),
  ]);
}

export function listedOrder(timed: readonly TimedTask[]): TimedTask[] {
  return timed.filter(({ rank }) => rank !== undefined).sort((a, b) => a.rank! - b.rank!);
}

export function startOrder(timed: readonly TimedTask[]): TimedTask[] {
  return timed.toSorted((a, b) => startSeconds(a.entry) - startSeconds(b.entry));
}
