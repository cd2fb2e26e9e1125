import { CONFLICT_KINDS } from '../../../model/conflict';
import type { StepJob } from './jobs';
import type { TimedRoute } from './timed-route';
import { BREACH, type Prices } from './prices';
import type { StepTimetable } from './timetable';

/** What a search is after for a while. */
export interface Goal {
  /** No route may end later. */
  deadline: number;
  /** A move starts a job at most so much sooner, and ends it at most so much later. */
  reach: number;
  /** What the finder is to minimise, for one job at a time. */
  prices: Prices;
  /** What a route adds to the cost of a timetable, apart from its trouble. */
  costOf(job: StepJob, route: TimedRoute): number;
}

/** The broken departure gaps and the conflicts beyond a cap: all that keeps a timetable from being offered. */
export function faultsOf(timetable: StepTimetable): number {
  const { trouble } = timetable.traffic;
  const caps = timetable.roads.rules.maxConflicts;
  let faults = trouble[BREACH];
  if (!caps) return faults;
  CONFLICT_KINDS.forEach((name, kind) => (faults += Math.max(0, trouble[kind] - (caps[name] ?? Infinity))));
  return faults;
}

export function troubleCost(timetable: StepTimetable, { trouble }: Prices): number {
  return timetable.conflicts * trouble[0] + faultsOf(timetable) * trouble[BREACH];
}

/** Fills `capped` with the prices at which a conflict of a kind that has reached its cap costs a fault too. */
export function priceCaps(timetable: StepTimetable, { trouble }: Prices, capped: Float64Array): void {
  const caps = timetable.roads.rules.maxConflicts;
  capped.set(trouble);
  if (!caps) return;
  CONFLICT_KINDS.forEach((name, kind) => {
    if (timetable.traffic.trouble[kind] >= (caps[name] ?? Infinity)) capped[kind] += trouble[BREACH];
  });
}
