// The least times of the trips that any schedule must hold, on empty roads.
import { breaksOf, overlaps } from '../../model/problem/calendar';
import type { Problem } from '../../model/problem/problem';
import { legSeconds, taskSeconds, type Task } from '../../model/problem/tasks';

/** One vehicle's trip. All times are in seconds, and none can be shorter. */
export interface Drive {
  task: Task;
  /** Where it may start. Its task is that from the nearest of them. */
  origins: string[];
  start: number;
  /** By stop. */
  arrivals: number[];
  over: number;
  end: number;
  /** With no wait. */
  duration: number;
  turnaround: number;
  /** By leg: from its beginning to the end of the shift. */
  tails: number[];
}

/** At least `count` trips, each of them like one of the choices. A listed trip is its own only choice. */
export interface Workload {
  count: number;
  choices: Drive[];
}

export function least<Item>(items: readonly Item[], valueOf: (item: Item) => number): number {
  return items.reduce((smallest, item) => Math.min(smallest, valueOf(item)), Infinity);
}

export function driveOf(problem: Problem, task: Task, origins = [task.trip.from]): Drive {
  const turnaround = problem.onStep(task.trip.turnaroundSeconds);
  const drive = {
    task,
    origins,
    duration: taskSeconds(task),
    turnaround,
    start: 0,
    arrivals: [],
    over: 0,
    end: 0,
    tails: [],
  };
  setTimes(problem, drive, 0, 0);
  setTails(drive, 0, 0);
  return drive;
}

/** For a vehicle that is ready at one time, and work before it that is over at another. */
export function setTimes(problem: Problem, drive: Drive, readySeconds: number, clearSeconds: number): void {
  const { trip, legs, stops, vehicle } = drive.task;
  const startAt = (start: number): void => {
    drive.start = drive.over = problem.onStep(start);
    drive.arrivals = stops.map(({ dwellSeconds, notBeforeSeconds }, at) => {
      const arrival = Math.max(drive.over + legSeconds(legs[at]), at === 0 ? clearSeconds : 0);
      drive.over = Math.max(arrival + dwellSeconds, notBeforeSeconds);
      return arrival;
    });
    drive.end = drive.over + legSeconds(legs[stops.length]);
    if (stops.length === 0) drive.over = drive.end;
  };
  startAt(Math.max(readySeconds, trip.earliestStartSeconds, stops.length === 0 ? clearSeconds : 0));
  for (const span of breaksOf(vehicle))
    if (overlaps(span, drive.start, drive.end)) startAt(span.untilSeconds);
}

/** For a shift that goes on for so long after the trip's end, and for so long after it is over. */
export function setTails(drive: Drive, afterEnd: number, afterOver: number): void {
  const { legs, stops } = drive.task;
  const back = legSeconds(legs[stops.length]);
  drive.tails[stops.length] = Math.max(back + afterEnd, stops.length > 0 ? afterOver : back + afterOver);
  for (let leg = stops.length - 1; leg >= 0; leg--)
    drive.tails[leg] = legSeconds(legs[leg]) + stops[leg].dwellSeconds + drive.tails[leg + 1];
}

/** From its beginning, in the sense of `after`, to the end of the shift. */
export function afterBeginning({ task: { stops }, tails }: Drive): number {
  return stops.length > 0 ? stops[0].dwellSeconds + tails[1] : tails[0];
}
