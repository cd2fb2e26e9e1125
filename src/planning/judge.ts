// What the model says of a solver's schedule, in the form that a front compares.
import { checkSchedule } from '../model/check';
import { indexById } from '../model/collections';
import { exceededCaps, type ConflictCounts } from '../model/conflict';
import type { Network } from '../model/network';
import type { Scenario } from '../model/scenario';
import { endSeconds, startSeconds, type Schedule } from '../model/schedule';
import { movementsOf } from '../model/trips';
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
  discomfort: number;
}

/** A second of a personnel vehicle's time counts as this many of another's. */
export const PERSONNEL_WEIGHT = 4;

export function judge(scenario: Scenario, network: Network, schedule: Schedule): Verdict {
  const { horizonSeconds = Infinity, maxConflicts = {} } = scenario.rules;
  const result = checkSchedule(scenario, schedule, network);
  const { makespanSeconds, totalTripSeconds, conflicts } = result;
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
  const point = { makespanSeconds, totalTripSeconds, conflicts, trips: schedule.trips };
  return { point, obstacles, miss, discomfort: discomfortOf(scenario, schedule) };
}

/** Ending a twentieth too late is as far from the rules as one conflict too many. */
export function horizonMiss(makespan: number, horizon: number): number {
  return Math.max(0, 20 * (makespan / Math.max(1, horizon) - 1));
}

function describeCount(conflicts: ConflictCounts, kind: keyof ConflictCounts): string {
  return counted(conflicts[kind], kind === 'total' ? 'conflict' : `${CONFLICT_NAMES[kind]} conflict`);
}

/** A wait in the yard counts once, as a later end. A wait underground or a detour counts again, as a longer trip. */
function discomfortOf(scenario: Scenario, schedule: Schedule): number {
  const vehicles = indexById(scenario.vehicles);
  const lastEnds = new Map<string, number>();
  let sum = 0;
  for (const trip of movementsOf(scenario, schedule)) {
    const end = endSeconds(trip);
    const seconds = end - startSeconds(trip);
    if (vehicles.get(trip.vehicle)?.kind === 'personnel') {
      sum += PERSONNEL_WEIGHT * (seconds + end);
    } else {
      sum += seconds;
      lastEnds.set(trip.vehicle, Math.max(end, lastEnds.get(trip.vehicle) ?? 0));
    }
  }
  return [...lastEnds.values()].reduce((total, end) => total + end, sum);
}
