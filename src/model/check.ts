import { countConflicts, type Conflict, type ConflictCounts } from './conflict';
import { conflictEntropy } from './entropy';
import { scheduleConflicts } from './find-conflicts';
import { findViolations } from './hard-rules';
import { lateSecondsOf, overrunsOf, type Overrun } from './lateness';
import { compile, Problem } from './problem/problem';
import type { Scenario } from './scenario';
import { makespanSeconds, totalTripSeconds, type Schedule } from './schedule';
import { timedTasksOf } from './timed-tasks';
import type { Violation } from './violation';
import { scheduleWarnings, type Warning } from './warnings';

export interface CheckResult {
  /** Empty for a valid schedule. */
  violations: Violation[];
  /** They leave it valid. */
  warnings: Warning[];
  makespanSeconds: number;
  totalTripSeconds: number;
  /** The sum of all overruns, which `lateness` lists. */
  lateSeconds: number;
  lateness: Overrun[];
  conflicts: ConflictCounts;
  conflictList: Conflict[];
  entropy: number;
}

/** Judges a schedule by the hard rules, and finds its conflicts and what is late. */
export function checkSchedule(source: Scenario | Problem, schedule: Schedule): CheckResult {
  const problem = source instanceof Problem ? source : compile(source);
  const conflictList = scheduleConflicts(problem, schedule);
  const timed = timedTasksOf(problem, schedule);
  const lateness = overrunsOf(timed, problem.demands);
  return {
    violations: findViolations(problem, schedule, timed),
    warnings: scheduleWarnings(problem, schedule, timed),
    makespanSeconds: makespanSeconds(schedule, problem.activities),
    totalTripSeconds: totalTripSeconds(schedule),
    lateSeconds: lateSecondsOf(lateness),
    lateness,
    conflicts: countConflicts(conflictList),
    conflictList,
    entropy: conflictEntropy(problem.network, conflictList).total,
  };
}
