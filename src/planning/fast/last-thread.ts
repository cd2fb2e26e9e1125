// The parts of the last thread's run that go to the points with conflicts, and to the proof of the bound.
import type { Schedule } from '../../model/schedule';
import { raiseBound } from '../bound/proof';
import type { PlanSettings } from '../plan';
import type { Searcher } from '../searcher';
import { SMALL_JOB_COUNT } from './steps/workshop';

const FRONT_SHARES = { small: 0.5, least: 0.08, counted: 0.33, fixed: 0.25, most: 0.5 };
// What a good dozen points take. On a large shift most of the time is for judging them.
const FIXED_SECONDS = 0.8;
const SECONDS_A_VISIT = 80e-6;
const MOVES = 800;

/**
 * As little as will do, for the schedule with no conflict needs the rest. `sample` is any schedule of the shift. 0 where
 * it is too large for even a few points in the time.
 */
export function frontShare({ iterations, timeLimitSeconds }: PlanSettings, sample: Schedule): number {
  if (sample.trips.length <= SMALL_JOB_COUNT) return FRONT_SHARES.small;
  const upTo = (most: number, share: number): number => Math.min(most, Math.max(FRONT_SHARES.least, share));
  if (iterations !== undefined) return upTo(FRONT_SHARES.counted, MOVES / iterations);
  const visitCount = sample.trips.reduce((sum, { visits }) => sum + visits.length, 0);
  const forSize = (SECONDS_A_VISIT * visitCount) / timeLimitSeconds;
  if (forSize > 1) return 0;
  return upTo(FRONT_SHARES.most, forSize + Math.min(FRONT_SHARES.fixed, FIXED_SECONDS / timeLimitSeconds));
}

// Of the time limit. It is the less, the more of the thread's run the front will need.
const PROOF_SHARES = { onlyThread: 0.08, oneOfSeveral: 0.2, least: 0.02, withFront: 0.4 };
// A counted run gives it steps of its own, so that it takes no moves from the search.
const STEPS_A_MOVE = 0.02;
// Several seconds' worth. Each further 0.25% takes over twice as many as the last.
const MAX_STEPS = 20_000;

/** Tries to raise the lower bound, once the first schedule is out. */
export function proveBound(searcher: Searcher, forFront: number): void {
  const { job, host, problem } = searcher;
  const { iterations, threads, timeLimitSeconds } = job.settings;
  if (job.thread !== threads - 1) return;
  const mostShare = threads > 1 ? PROOF_SHARES.oneOfSeveral : PROOF_SHARES.onlyThread;
  const share = Math.max(PROOF_SHARES.least, Math.min(mostShare, PROOF_SHARES.withFront - forFront));
  let { bound } = searcher;
  const untilSeconds = iterations === undefined ? host.elapsedSeconds() + share * timeLimitSeconds : Infinity;
  let stepsLeft = Math.min(MAX_STEPS, STEPS_A_MOVE * (iterations ?? Infinity));
  for (const limit of raiseBound(problem, bound)) {
    bound = { ...bound, ...limit };
    if (--stepsLeft < 0 || host.elapsedSeconds() >= untilSeconds || searcher.progress() >= 1) break;
  }
  searcher.settleBound(bound);
}
