// The library: read a scenario, plan, check, simulate. It needs no database. Whatever is exported here stays.
import { readJson } from './formats/json';
import { readFiles as readWithOptions, type Reading } from './formats/read-files';
import type { InputFile, ReadOptions } from './formats/read-options';
import { checkSchedule as checkWithNetwork, type CheckResult } from './model/check';
import { parseScenario } from './model/parse-scenario';
import { parseSchedule } from './model/parse-schedule';
import type { Scenario } from './model/scenario';
import type { Schedule } from './model/schedule';

export type { Reading } from './formats/read-files';
export type { InputFile, ReadOptions } from './formats/read-options';
export type { CheckResult } from './model/check';
export type { Conflict, ConflictCounts, ConflictKind } from './model/conflict';
export { InputError, type Fault } from './model/fault';
export type { Demand, NetworkNode, Rules, Scenario, Segment, Trip, Vehicle } from './model/scenario';
export type { Schedule, ScheduledTrip, Visit } from './model/schedule';
export type { Violation } from './model/violation';
export type { FrontPoint, Plan, PlanOptions } from './planning/plan';
export { simulate, type SimulationOptions } from './simulation/simulate';
export type { Policy, Simulation } from './simulation/simulation';
export { plan, type PlanHooks } from './threads/plan';

/** Reads a scenario from JSON text or from an object, and fills in its defaults. Throws an InputError with every fault. */
export function readScenario(source: string | object): Scenario {
  return typeof source === 'string' ? readJson(source, parseScenario) : parseScenario(source);
}

/** Reads tables, drawings and layouts as one scenario. Faults in the files are returned, with the rest that was found. */
export function readFiles(files: InputFile[], options?: ReadOptions): Reading {
  return readWithOptions(files, options);
}

/** Reads a schedule, or the first schedule of a plan, from JSON text or from an object. */
export function readSchedule(source: string | object): Schedule {
  return typeof source === 'string' ? readJson(source, parseSchedule) : parseSchedule(source);
}

/** Judges a schedule by the hard rules, and finds its conflicts. */
export function checkSchedule(scenario: Scenario, schedule: Schedule): CheckResult {
  return checkWithNetwork(scenario, schedule);
}
