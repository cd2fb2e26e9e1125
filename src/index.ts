// The library: read a scenario, plan, check, simulate. It needs no database. Whatever is exported here stays.
import { readJson } from './formats/json';
import { readFiles as readWithOptions, type Reading as FullReading } from './formats/read-files';
import type { InputFile, ReadOptions } from './formats/read-options';
import { withoutSiteViews, withSiteViews, type Scenario } from './library-types';
import { checkSchedule as checkProblem, type CheckResult } from './model/check';
import { parseScenario } from './model/parse-scenario';
import { parseSchedule } from './model/parse-schedule';
import { compile } from './model/problem/problem';
import type { Schedule } from './model/schedule';
import { isRecord } from './model/shape';
import type { Plan, PlanOptions } from './planning/plan';
import { simulate as simulateShift, type SimulationOptions } from './simulation/simulate';
import type { Simulation } from './simulation/simulation';
import type { StudyQuestion } from './studies/options';
import { plan as planInThreads, type PlanHooks } from './threads/plan';
import * as studies from './threads/study';

export type { InputFile, ReadOptions } from './formats/read-options';
export type { Scenario, Trip } from './library-types';
export type { CheckResult } from './model/check';
export type { Conflict, ConflictCounts, ConflictKind } from './model/conflict';
export { InputError, type Fault } from './model/fault';
export type { Overrun } from './model/lateness';
export type { Activity, Demand, NetworkNode, Rules, Segment, Stop, Vehicle } from './model/scenario';
export type { Schedule, ScheduledActivity, ScheduledTrip, Visit } from './model/schedule';
export type { Violation } from './model/violation';
export type { Warning } from './model/warnings';
export type { FrontPoint, Plan, PlanOptions } from './planning/plan';
export type { SimulationOptions } from './simulation/simulate';
export type { Policy, Simulation } from './simulation/simulation';
export type { PlanHooks } from './threads/plan';

export type StudyOptions = StudyQuestion<Scenario>;
export type Study = studies.StudyResult<Scenario>;
export type StudyOption = studies.StudiedOption<Scenario>;
export type StudyHooks = studies.StudyListeners<Scenario>;

export interface Reading extends FullReading {
  /** Absent where there are faults. */
  scenario?: Scenario;
}

/** Reads a scenario from JSON text or from an object, and fills in its defaults. Throws an InputError with every fault. */
export function readScenario(source: string | object): Scenario {
  if (typeof source === 'string') return withSiteViews(readJson(source, parseScenario));
  // A scenario that was read before may come back, so its trips are copied without their site views.
  const trips = isRecord(source) && source.trips;
  const copies = Array.isArray(trips) && trips.map((trip: unknown) => (isRecord(trip) ? { ...trip } : trip));
  return withSiteViews(parseScenario(copies ? { ...source, trips: copies } : source));
}

/** Reads tables, drawings and layouts as one scenario. Faults in the files are returned, with the rest that was found. */
export function readFiles(files: InputFile[], options?: ReadOptions): Reading {
  const { scenario, ...reading } = readWithOptions(files, options);
  return { ...reading, ...(scenario && { scenario: withSiteViews(scenario) }) };
}

/** Reads a schedule, or the first schedule of a plan, from JSON text or from an object. */
export function readSchedule(source: string | object): Schedule {
  return typeof source === 'string' ? readJson(source, parseSchedule) : parseSchedule(source);
}

/** Judges a schedule by the hard rules, and finds its conflicts and what is late. */
export function checkSchedule(scenario: Scenario, schedule: Schedule): CheckResult {
  return checkProblem(compile(withoutSiteViews(scenario)), schedule);
}

/** Plans a scenario in worker threads. Rejects with an InputError where an option is wrong. */
export async function plan(scenario: Scenario, options?: PlanOptions, hooks?: PlanHooks): Promise<Plan> {
  return planInThreads(withoutSiteViews(scenario), options, hooks);
}

/** Drives a shift on a valid schedule, or under `site-rules` with none. One seed gives one result. Throws an InputError with every fault. */
export function simulate(
  scenario: Scenario,
  schedule: Schedule | undefined,
  options?: SimulationOptions,
): Simulation {
  return simulateShift(withoutSiteViews(scenario), schedule, options);
}

/** Plans and drives changes to a site, in worker threads. Rejects with an InputError where an option is wrong. */
export async function study(
  scenario: Scenario,
  options: StudyOptions = {},
  { onUpdate, signal }: StudyHooks = {},
): Promise<Study> {
  const viewOf = (found: studies.StudyResult): Study => ({
    ...found,
    options: found.options.map((option) => ({ ...option, scenario: withSiteViews(option.scenario) })),
  });
  const copies = options.copies?.map((copy) => ({
    ...copy,
    scenario: withoutSiteViews(readScenario(copy.scenario)),
  }));
  const hooks = { signal, onUpdate: onUpdate && ((found: studies.StudyResult) => onUpdate(viewOf(found))) };
  return viewOf(await studies.study(withoutSiteViews(scenario), { ...options, copies }, hooks));
}
