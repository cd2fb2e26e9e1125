import { Dispatcher } from '../dispatch/dispatcher';
import { compile } from '../model/problem/problem';
import { Random } from '../model/random';
import type { Scenario } from '../model/scenario';
import type { Schedule } from '../model/schedule';
import { driveByDispatch, type DispatchedRun } from './dispatched';
import { NO_DISTURBANCES, type Disturbances } from './disturbances';
import { equip } from './equip';
import { Mishaps } from './mishaps';
import { judge, outcomeOf, type ShiftOutcome } from './outcome';
import { fleetFor } from './rehearsal';
import { driveBySiteRules } from './site-rules/drive';
import { driveByTimetable } from './timetable';

/** Those that drive a plan. */
export const PLAN_POLICIES = ['timetable', 'keep-order', 'repair'] as const;
export const POLICIES = [...PLAN_POLICIES, 'site-rules'] as const;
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

/** The schedule must be valid; `site-rules` doesn't read it. One seed gives one result. */
export function runSimulation(
  given: Scenario,
  schedule: Schedule,
  settings: SimulationSettings = {},
): Simulation {
  const { policy = 'repair', disturbances = NO_DISTURBANCES, seed = 1 } = settings;
  const scenario = equip(given, disturbances);
  if (policy === 'site-rules') return runSiteRules(scenario, disturbances, seed);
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

function runSiteRules(scenario: Scenario, disturbances: Disturbances, seed: number): Simulation {
  const problem = compile(scenario);
  const mishaps = new Mishaps(disturbances, seed, problem);
  const { unfinishedTripIds, ...done } = driveBySiteRules(problem, mishaps);
  const { trips, ...outcome } = judge(problem, mishaps, done);
  return { policy: 'site-rules', ...outcome, repairs: 0, alerts: {}, unfinishedTripIds, trips };
}
