import { countConflicts, type Conflict, type ConflictCounts } from './conflict';
import { conflictEntropy } from './entropy';
import { findConflicts } from './find-conflicts';
import { findViolations } from './hard-rules';
import { Network } from './network';
import type { Scenario } from './scenario';
import { makespanSeconds, totalTripSeconds, type Schedule } from './schedule';
import { movementsOf } from './trips';
import type { Violation } from './violation';

export interface CheckResult {
  /** Empty for a valid schedule. */
  violations: Violation[];
  makespanSeconds: number;
  totalTripSeconds: number;
  conflicts: ConflictCounts;
  conflictList: Conflict[];
  entropy: number;
}

/** Judges a schedule by the hard rules, and finds its conflicts. */
export function checkSchedule(
  scenario: Scenario,
  schedule: Schedule,
  network = new Network(scenario),
): CheckResult {
  const conflictList = findConflicts(network, scenario.rules, movementsOf(scenario, schedule));
  return {
    violations: findViolations(scenario, network, schedule),
    makespanSeconds: makespanSeconds(schedule),
    totalTripSeconds: totalTripSeconds(schedule),
    conflicts: countConflicts(conflictList),
    conflictList,
    entropy: conflictEntropy(network, conflictList).total,
  };
}
