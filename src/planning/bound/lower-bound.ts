import { groupBy } from '../../model/collections';
import { compile, Problem } from '../../model/problem/problem';
import type { Demand, Scenario } from '../../model/scenario';
import { counted } from '../../model/words';
import { demandLimits } from './demand-limits';
import { least, type Drive, type Workload } from './drives';
import { strongest, type MakespanLimit } from './limit';
import { leastTurns, queueLimit, type QueueTurn } from './queue';
import { queueSpan, siteLimits } from './site-limits';
import { WorkTimes } from './work-times';

/** No schedule without conflicts has a makespan below `seconds`. */
export interface LowerBound extends MakespanLimit {
  /** The same for every valid schedule, whatever its conflicts. */
  withConflicts: MakespanLimit;
  /** No valid schedule has less total trip time. */
  totalTripSeconds: number;
  /** Set while a search may still prove a higher one. */
  mayRise?: boolean;
}

/** What can be said at once. `raiseBound` takes longer, and may say more. */
export function lowerBound(source: Scenario | Problem): LowerBound {
  const problem = source instanceof Problem ? source : compile(source);
  const strongestOf = (limits: MakespanLimit[]): MakespanLimit => {
    const { seconds, reason } = strongest(limits);
    return { seconds: possibleMakespan(problem, seconds), reason };
  };
  const workloadsOf = ({ listed, hauls }: WorkTimes): Workload[] => [
    ...listed.map((drive) => ({ count: 1, choices: [drive] })),
    ...hauls,
  ];
  const limitsOf = (times: WorkTimes): MakespanLimit[] => [
    ...times.limits(),
    ...vehicleLimits(problem, times.listed),
    ...demandLimits(times.hauls),
    ...departureLimits(problem, workloadsOf(times)),
  ];
  const crowded = new WorkTimes(problem, ({ choices }) => choices[0].task.stops[0].dwellSeconds);
  const queued = queuedTimes(problem);
  const workloads = workloadsOf(queued);
  const withConflicts = strongestOf(limitsOf(crowded));
  return {
    ...strongestOf([withConflicts, ...limitsOf(queued), ...siteLimits(problem, workloads)]),
    withConflicts,
    totalTripSeconds: workloads.reduce(
      (sum, { count, choices }) => sum + count * least(choices, ({ duration }) => duration),
      0,
    ),
  };
}

/** The least times of schedules without conflicts, in which a demand's trips queue for their site. */
export function queuedTimes(problem: Problem): WorkTimes {
  const spans = new Map<Demand, number>();
  return new WorkTimes(problem, (haul) => {
    if (!spans.has(haul.demand)) spans.set(haul.demand, queueSpan(problem, haul));
    return spans.get(haul.demand)!;
  });
}

/** The first makespan from a time on that a schedule can have. Only an activity may end between two time steps. */
export function possibleMakespan(problem: Problem, seconds: number): number {
  const isOnStep = problem.activities.every(
    ({ durationSeconds }) => problem.onStep(durationSeconds) === durationSeconds,
  );
  return isOnStep ? problem.onStep(seconds) : seconds;
}

/** By how many per cent a makespan without conflicts can at most be above the best possible, rounded up to a tenth. */
export function gapPercent(makespanSeconds: number, lowerBoundSeconds: number): number {
  if (makespanSeconds <= lowerBoundSeconds) return 0;
  return Math.ceil((1000 * (makespanSeconds - lowerBoundSeconds)) / lowerBoundSeconds) / 10;
}

function vehicleLimits({ rules }: Problem, listed: readonly Drive[]): MakespanLimit[] {
  const order = rules.fixedDepartureOrder ? ', in the fixed order of departures' : '';
  return [...groupBy(listed, ({ task }) => task.vehicle.id)].map(([vehicle, own]) => {
    const trips = own.length === 1 ? 'trip' : `${own.length} trips`;
    return { seconds: own[own.length - 1].end, reason: `the ${trips} of vehicle ${vehicle}${order}` };
  });
}

function departureLimits(problem: Problem, workloads: readonly Workload[]): MakespanLimit[] {
  const gap = problem.onStep(problem.rules.minDepartureGapSeconds);
  const onlyOrigin = ({ choices }: Workload): string | undefined => {
    const [first, ...others] = new Set(choices.flatMap(({ origins }) => origins));
    return others.length === 0 ? first : undefined;
  };
  return [...groupBy(workloads, onlyOrigin)].flatMap(([from, starts]): MakespanLimit[] => {
    if (from === undefined || gap === 0) return [];
    const turnOf = ({ start, tails }: Drive): QueueTurn => ({
      head: start,
      service: gap,
      tail: tails[0] - gap,
    });
    const { seconds, turns } = queueLimit(
      starts.map((one) => leastTurns(one, turnOf)),
      1,
    );
    return [{ seconds, reason: `the ${counted(turns, 'departure')} from ${from}, at least ${gap} s apart` }];
  });
}
