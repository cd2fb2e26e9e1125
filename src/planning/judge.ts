// What the model says of a solver's schedule, in the form that a front compares.
import { checkSchedule } from '../model/check';
import { exceededCaps, type ConflictCounts } from '../model/conflict';
import { scheduleCost, type Cost } from '../model/problem/cost';
import type { Problem } from '../model/problem/problem';
import type { Schedule } from '../model/schedule';
import { clock, CONFLICT_NAMES, counted } from '../model/words';
import type { FrontPoint } from './plan';

/** Plain data, so that it can pass between threads. */
export interface Verdict {
  point: FrontPoint;
  /** Why it can't be offered, in sentences. Empty where it can. */
  obstacles: string[];
  /** How far it is from being offered: about one for each broken rule and each conflict over a cap. */
  miss: number;
  /** Decides between schedules that are equal in both objectives. */
  cost: Cost;
}

export function judge(problem: Problem, schedule: Schedule): Verdict {
  const { horizonSeconds = Infinity, maxConflicts = {} } = problem.rules;
  const result = checkSchedule(problem, schedule);
  const { makespanSeconds, totalTripSeconds, lateSeconds, conflicts } = result;
  const broken = result.violations.filter(({ rule }) => rule !== 'horizon');
  const obstacles = broken.slice(0, 3).map(({ message }) => message);
  let miss = broken.length;
  if (makespanSeconds > horizonSeconds) {
    obstacles.push(
      `It ends ${clock(makespanSeconds - horizonSeconds)} after the horizon, ${clock(horizonSeconds)}.`,
    );
    miss += horizonMiss(makespanSeconds, horizonSeconds);
  }
  for (const kind of exceededCaps(conflicts, maxConflicts)) {
    obstacles.push(`It has ${describeCount(conflicts, kind)}, and the cap is ${maxConflicts[kind]}.`);
    miss += conflicts[kind] - maxConflicts[kind]!;
  }
  const { trips, activities } = schedule;
  const point = {
    makespanSeconds,
    totalTripSeconds,
    lateSeconds,
    conflicts,
    trips,
    ...(activities?.length ? { activities } : {}),
  };
  return { point, obstacles, miss, cost: scheduleCost(problem, schedule) };
}

/** Ending a twentieth too late is as far from the rules as one conflict too many. */
export function horizonMiss(makespan: number, horizon: number): number {
  return Math.max(0, 20 * (makespan / Math.max(1, horizon) - 1));
}

function describeCount(conflicts: ConflictCounts, kind: keyof ConflictCounts): string {
  return counted(conflicts[kind], kind === 'total' ? 'conflict' : `${CONFLICT_NAMES[kind]} conflict`);
}
