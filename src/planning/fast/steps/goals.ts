// What the search may be after for a while, and the prices behind each.
import { CONFLICT_KINDS } from '../../../model/conflict';
import type { StepJob } from './jobs';
import { BREACH, PROHIBITIVE, troublePrices, type Prices } from './prices';
import { NEVER } from './step-network';
import type { TimedRoute } from './timed-route';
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

// In conflicts.
const BREACH_PRICE = 3;
// Moving one trip of a large shift may cost many conflicts.
const LARGE_BREACH_PRICE = 20;
// In conflicts, for making a trip twice as long. It only steers, as a short trip is in the way of fewer others.
const STEERING = 0.2;
const LARGE_STEERING = 10;
const REACH_IN_TRIPS = 0.06;
// In steps of delay.
const EARLY_DETOUR_PRICE = 1;
const EARLY_STOP_PRICE = 0.01;
const THRIFTY_HASTE = 0.3;

function extraSteps(job: StepJob, { start, end }: TimedRoute): number {
  return end - start - job.leastDuration;
}

function earlyPrices(conflict: number, detour: number, stop: number): Prices {
  return { trouble: troublePrices(conflict, BREACH_PRICE * PROHIBITIVE), delay: 1, detour, stop, noise: 0 };
}

/** The soonest end with no conflict. */
export const EARLY: Prices = earlyPrices(PROHIBITIVE, EARLY_DETOUR_PRICE, EARLY_STOP_PRICE);

/** Ends as soon as they can be with no conflict. One counts the more, the nearer it brings its vehicle to `scale`. */
export function earlyEnds(scale: number, softness: number): Goal {
  return {
    deadline: NEVER,
    reach: NEVER,
    prices: EARLY,
    costOf: (job, { end }) =>
      softness * Math.exp(Math.min(10, (end - job.leastDuration + job.leastToFinish - scale) / softness)),
  };
}

/** The soonest end whatever the conflicts, which only break ties. */
export const SOONEST: Prices = earlyPrices(0.001, 1, 1);

/** The quickest route with no wait and no conflict, however late that makes the start. */
export const UNHINDERED: Prices = earlyPrices(PROHIBITIVE, PROHIBITIVE / 100, PROHIBITIVE / 100);

/** Few conflicts first, but not at any delay. */
export function thrifty(tripSteps: number, conflictInTrips: number): Prices {
  const conflict = conflictInTrips * tripSteps;
  return { ...earlyPrices(conflict, EARLY_DETOUR_PRICE, EARLY_STOP_PRICE), haste: THRIFTY_HASTE };
}

/** In a large shift, moves keep near to where a job was and to its quickest routes, as wider ones take too long. */
export function fewestConflicts(deadline: number, tripSteps: number, isSmall: boolean): Goal {
  const detour = (isSmall ? STEERING : LARGE_STEERING) / tripSteps;
  return {
    deadline,
    reach: isSmall ? NEVER : Math.ceil(REACH_IN_TRIPS * tripSteps),
    prices: {
      trouble: troublePrices(1, isSmall ? BREACH_PRICE : LARGE_BREACH_PRICE),
      delay: 0,
      detour,
      stop: 0.01,
      noise: isSmall ? 0.005 : 0,
    },
    costOf: () => 0,
  };
}

/** Conflicts against total trip time, where one conflict is worth so many steps. */
export function shortTrips(deadline: number, stepsForConflict: number): Goal {
  const step = 1 / stepsForConflict;
  return {
    deadline,
    reach: NEVER,
    prices: {
      trouble: troublePrices(1, BREACH_PRICE),
      delay: 0,
      detour: step,
      stop: step,
      noise: step / 100,
    },
    costOf: (job, route) => step * extraSteps(job, route),
  };
}

/** When the vehicle leaves its site. */
function overStep({ outbound }: StepJob, { arcs, times }: TimedRoute): number {
  return times[2 * arcs.findIndex(({ from }) => from === outbound.target)];
}

/** No more conflicts and no later end, but lower in the last two parts of the cost. `tripWeight` says which leads. */
export function comfort(deadline: number, tripWeight: number): Goal {
  return {
    deadline,
    reach: NEVER,
    prices: earlyPrices(PROHIBITIVE, Math.max(EARLY_DETOUR_PRICE, tripWeight), EARLY_STOP_PRICE),
    costOf: (job, route) => job.weight * (tripWeight * extraSteps(job, route) + overStep(job, route)),
  };
}
