// Drives one plan many times. Shift number n meets the same delays whatever the plan, so plans can be compared in pairs.
import { quantile } from 'd3-array';
import { Random } from '../model/random';
import type { Scenario } from '../model/scenario';
import type { Schedule } from '../model/schedule';
import type { Disturbances } from '../simulation/disturbances';
import { runSimulation, type Policy } from '../simulation/simulation';

export const DEFAULT_SHIFTS = 20;

/** For a site that says nothing of its own delays. */
export const USUAL_DELAYS: Disturbances = {
  speedNoise: 0.2,
  dwellNoise: 0.4,
  activityNoise: 0.3,
  events: [],
};

/** Measured times bring their own spread to every simulation, so the usual delays would count twice. */
export function usualDelaysOf({ nodes, segments, vehicles }: Scenario): Disturbances {
  const areDrivesMeasured =
    vehicles.some(({ measuredPaces }) => measuredPaces?.length) ||
    segments.some(({ measuredTimes }) => measuredTimes?.length);
  return {
    ...USUAL_DELAYS,
    ...(areDrivesMeasured && { speedNoise: 0 }),
    ...(nodes.some(({ measuredDwells }) => measuredDwells?.length) && { dwellNoise: 0 }),
  };
}

export interface DriveSettings {
  /** By default the measured spread, or else the usual delays. */
  disturbances?: Disturbances;
  /** `keep-order` by default. */
  policy?: Policy;
  /** 1 by default. */
  seed?: number;
}

export interface DrivenShift {
  makespanSeconds: number;
  lateSeconds: number;
  /** False where nobody could move any more. The makespan is then that of the work that was done. */
  finished: boolean;
}

export interface DrivenTimes {
  medianSeconds: number;
  /** Nine shifts in ten are over by then. */
  p90Seconds: number;
  medianLateSeconds: number;
  shifts: number;
  unfinishedShifts: number;
}

/** The plan must be valid, and may have conflicts. Shifts count from 0. */
export function driveShift(
  scenario: Scenario,
  plan: Schedule,
  shift: number,
  { disturbances = usualDelaysOf(scenario), policy = 'keep-order', seed = 1 }: DriveSettings = {},
): DrivenShift {
  const { makespanSeconds, lateSeconds, unfinishedTripIds } = runSimulation(scenario, plan, {
    policy,
    disturbances,
    seed: seedOfShift(seed, shift),
  });
  return { makespanSeconds, lateSeconds, finished: unfinishedTripIds.length === 0 };
}

/** Not `seed + shift`, with which neighbouring seeds would share all shifts but one. */
export function seedOfShift(seed: number, shift: number): number {
  return Random.labelled(seed, 'shift', shift).below(2 ** 31);
}

/** There must be a shift. One that did not finish counts as the longest of all, so that it can't flatter a plan. */
export function summarise(shifts: readonly DrivenShift[]): DrivenTimes {
  const seconds = endsOf(shifts);
  return {
    medianSeconds: quantileSeconds(seconds, 0.5),
    p90Seconds: quantileSeconds(seconds, 0.9),
    medianLateSeconds: quantileSeconds(
      shifts.map(({ lateSeconds }) => lateSeconds),
      0.5,
    ),
    shifts: shifts.length,
    unfinishedShifts: shifts.filter(({ finished }) => !finished).length,
  };
}

export function endsOf(shifts: readonly DrivenShift[]): number[] {
  const longest = Math.max(...shifts.map(({ makespanSeconds }) => makespanSeconds));
  return shifts.map(({ makespanSeconds, finished }) => (finished ? makespanSeconds : longest));
}

export function drivePlan(
  scenario: Scenario,
  plan: Schedule,
  { shifts = DEFAULT_SHIFTS, ...settings }: DriveSettings & { shifts?: number } = {},
): DrivenTimes {
  return summarise(Array.from({ length: shifts }, (_, shift) => driveShift(scenario, plan, shift, settings)));
}

/** On the straight line between the two nearest values, to the second. */
function quantileSeconds(seconds: readonly number[], share: number): number {
  return Math.round(quantile(seconds, share)!);
}
