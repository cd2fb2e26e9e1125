import { Dispatcher } from '../dispatch/dispatcher';
import { Random } from '../model/random';
import type { Scenario } from '../model/scenario';
import type { Schedule } from '../model/schedule';
import { driveByDispatch, type DispatchedRun } from './dispatched';
import { NO_DISTURBANCES, type Disturbances } from './disturbances';
import { equip } from './equip';
import { outcomeOf, type ShiftOutcome } from './outcome';
import { fleetFor } from './rehearsal';
import { driveByTimetable } from './timetable';

export const POLICIES = ['timetable', 'keep-order', 'repair'] as const;
export type Policy = (typeof POLICIES)[number];

export interface SimulationSettings {
  policy?: Policy;
  disturbances?: Disturbances;
  seed?: number;
  /** Moves of each search for a better order. */
  repairIterations?: number;
}

/** A shift as it was driven. */
export interface Simulation extends ShiftOutcome, DispatchedRun {
  policy: Policy;
}

const MOST_REPAIR_ITERATIONS = 1000;

/** The schedule must be valid. One seed gives one result. */
export function runSimulation(
  given: Scenario,
  schedule: Schedule,
  settings: SimulationSettings = {},
): Simulation {
  const { policy = 'repair', disturbances = NO_DISTURBANCES, seed = 1 } = settings;
  const scenario = equip(given, disturbances);
  const dispatcher =
    policy === 'timetable'
      ? undefined
      : Dispatcher.start(scenario, schedule, { nowSeconds: 0, policy, showsTimes: false });
  const fleet = fleetFor(scenario, dispatcher, { disturbances, seed });
  const { repairIterations = Math.min(MOST_REPAIR_ITERATIONS, 20 * schedule.trips.length) } = settings;
  const run = dispatcher
    ? driveByDispatch(dispatcher, fleet, new Random(seed), repairIterations)
    : { repairs: 0, alerts: {}, unfinishedTripIds: driveByTimetable(schedule, fleet) };
  const { trips, ...outcome } = outcomeOf(schedule, fleet);
  return { policy, ...outcome, ...run, trips };
}
