// Sections 3.3.1 to 3.3.3: the constraints that the coding does not keep by itself.
import { exceededCaps, type ConflictCounts } from '../../model/conflict';
import { roundUpToStep } from '../../model/driving';
import { InputError } from '../../model/fault';
import type { Rules } from '../../model/scenario';
import type { Route } from './chromosome';
import { settingFault, type PaperSettings } from './settings';

const PAPER_MAX_GAP_SECONDS = 480;

/** Δt_min and Δt_max, both on the time step. */
export interface GapRange {
  leastSeconds: number;
  mostSeconds: number;
}

/** The settings may narrow the scenario's departure gaps. Throws an InputError where they would widen them. */
export function gapRange(rules: Rules, { minGapSeconds, maxGapSeconds }: PaperSettings): GapRange {
  const { minDepartureGapSeconds: least, maxDepartureGapSeconds: most = Infinity, timeStepSeconds } = rules;
  const allowed = most === Infinity ? `at least ${least} s` : `${least} s to ${most} s`;
  const faults = (
    [
      ['minGapSeconds', minGapSeconds],
      ['maxGapSeconds', maxGapSeconds],
    ] as const
  ).flatMap(([name, seconds]) =>
    seconds !== undefined && (seconds < least || seconds > most)
      ? settingFault(name, `must be within the scenario's departure gaps, ${allowed}, but is ${seconds}`)
      : [],
  );
  if (faults.length > 0) throw new InputError(faults);

  const leastSeconds = roundUpToStep(minGapSeconds ?? least, timeStepSeconds);
  const limit =
    maxGapSeconds ?? rules.maxDepartureGapSeconds ?? Math.max(leastSeconds, PAPER_MAX_GAP_SECONDS);
  if (leastSeconds > limit) {
    const name = maxGapSeconds === undefined ? 'minGapSeconds' : 'maxGapSeconds';
    throw new InputError([
      settingFault(name, `leaves no gap that is a multiple of the ${timeStepSeconds} s time step`),
    ]);
  }
  return { leastSeconds, mostSeconds: limit - (limit % timeStepSeconds) };
}

/** Section 3.3.1. Turning back is the shortest loop. */
export function hasLoop(route: Route): boolean {
  return new Set([route[0].from, ...route.map(({ to }) => to)]).size <= route.length;
}

/** Minutes past the horizon, plus conflicts past their caps. */
export function limitViolation(rules: Rules, makespanSeconds: number, counts: ConflictCounts): number {
  const { horizonSeconds = Infinity, maxConflicts = {} } = rules;
  const lateMinutes = Math.max(0, makespanSeconds - horizonSeconds) / 60;
  return exceededCaps(counts, maxConflicts).reduce(
    (sum, kind) => sum + counts[kind] - maxConflicts[kind]!,
    lateMinutes,
  );
}
