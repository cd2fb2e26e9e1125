// The plans of a front as they are driven, and the one to choose.
import { weighCost } from '../model/problem/cost';
import type { Scenario } from '../model/scenario';
import { describeDriving } from './delays';
import { summarise, usualDelaysOf, type DrivenTimes, type DrivenShift } from './drive';

/** With fewer, a 90th percentile says nothing. */
export const LEAST_FRONT_SHIFTS = 3;
/** A plan with more conflicts must be driven better by this share, as less may be chance. */
const SURE_SHARE = 0.005;

export interface DrivenFront {
  /** In the order of the front. */
  plans: DrivenTimes[];
  recommendedIndex: number;
}

/** Each round is one shift of every plan, fewest conflicts first. Nothing where there are too few. */
export function drivenFrontOf(rounds: readonly DrivenShift[][]): DrivenFront | undefined {
  if (rounds.length < LEAST_FRONT_SHIFTS || rounds[0].length === 0) return undefined;
  const plans = rounds[0].map((_, plan) => summarise(rounds.map((round) => round[plan])));
  const fewestUnfinished = Math.min(...plans.map(({ unfinishedShifts }) => unfinishedShifts));
  const costs = plans.map((plan) => (plan.unfinishedShifts > fewestUnfinished ? Infinity : costOf(plan)));
  const goodEnough = (1 + SURE_SHARE) * Math.min(...costs);
  return { plans, recommendedIndex: costs.findIndex((cost) => cost <= goodEnough) };
}

/** How a front's shifts are driven, in words. */
export function describeFrontDriving(scenario: Scenario): string {
  const method = describeDriving({ scenario, disturbances: usualDelaysOf(scenario), policy: 'keep-order' });
  const { timeStepSeconds } = scenario.rules;
  return timeStepSeconds > 1
    ? `${method} Each is rounded up to the time step of ${timeStepSeconds} s.`
    : method;
}

/** A bad day counts as much as a usual one, and lateness as it does in a shift. */
function costOf({ medianSeconds, p90Seconds, medianLateSeconds }: DrivenTimes): number {
  return weighCost({
    makespanSeconds: (medianSeconds + p90Seconds) / 2,
    lateSeconds: medianLateSeconds,
    overSeconds: 0,
    tripSeconds: 0,
    jobCount: 0,
  });
}
