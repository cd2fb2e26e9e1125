// After the search: each plan of the front is driven, so that its promise can be set beside what becomes of it.
import type { Scenario } from '../model/scenario';
import { counted } from '../model/words';
import type { FrontPoint, Plan } from '../planning/plan';
import { DEFAULT_SHIFTS, type DrivenTimes, type DrivenShift } from '../studies/drive';
import { describeFrontDriving, drivenFrontOf } from '../studies/front';
import { driveRound } from '../threads/drive-front';
import { StudyThreads } from '../threads/study-threads';

/** The longest that it drives where no number of shifts was asked for. */
export const DRIVING_SECONDS = 20;

export interface DrivenPlan extends Plan {
  front: (FrontPoint & { driven?: DrivenTimes })[];
  /** Its place in the front. */
  recommendedIndex?: number;
  /** How the plans were driven, in words. */
  drivenMethod?: string;
}

interface Options {
  shifts?: number;
  seed?: number;
  threads: number;
}

/** An abort gives the shifts that every plan has had. Where those are too few, the plan is given back as it is. */
export async function withDriven(
  scenario: Scenario,
  plan: Plan,
  { shifts, seed, threads: lanes }: Options,
  interruption: AbortSignal,
): Promise<DrivenPlan> {
  const timeUp = new AbortController();
  const timer = shifts === undefined ? setTimeout(() => timeUp.abort(), 1000 * DRIVING_SECONDS) : undefined;
  const signal = AbortSignal.any([interruption, timeUp.signal]);
  const threads = new StudyThreads({ threads: lanes });
  const rounds: DrivenShift[][] = [];
  console.error(`Driving ${counted(plan.front.length, 'plan')} with delays…`);
  try {
    while (rounds.length < (shifts ?? DEFAULT_SHIFTS)) {
      const task = { scenario, plans: plan.front, shift: rounds.length, seed, lanes };
      rounds.push(await driveRound(threads, task, signal));
    }
  } catch (error) {
    // A search that took an hour must not be lost to what follows it.
    if (!signal.aborted) console.error(`Driving failed: ${(error as Error).message}`);
  } finally {
    clearTimeout(timer);
    await threads.stop();
  }
  const driven = drivenFrontOf(rounds);
  if (!driven) return plan;
  return {
    ...plan,
    front: plan.front.map((point, at) => ({ ...point, driven: driven.plans[at] })),
    recommendedIndex: driven.recommendedIndex,
    drivenMethod: describeFrontDriving(scenario),
  };
}
