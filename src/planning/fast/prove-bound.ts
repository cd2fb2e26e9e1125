// How long the last thread tries to raise the lower bound, once the first schedule is out.
import { raiseBound } from '../bound/proof';
import type { Searcher } from '../searcher';

// Of the time limit. It is the less, the more of the thread's run the front will need.
const SHARES = { onlyThread: 0.08, oneOfSeveral: 0.2, least: 0.02, withFront: 0.4 };
// A counted run gives it steps of its own, so that it takes no moves from the search.
const STEPS_A_MOVE = 0.02;
// Several seconds' worth. Each further 0.25% takes over twice as many as the last.
const MAX_STEPS = 20_000;

export function proveBound(searcher: Searcher, frontShare: number): void {
  const { job, host, problem } = searcher;
  const { iterations, threads, timeLimitSeconds } = job.settings;
  if (job.thread !== threads - 1) return;
  const mostShare = threads > 1 ? SHARES.oneOfSeveral : SHARES.onlyThread;
  const share = Math.max(SHARES.least, Math.min(mostShare, SHARES.withFront - frontShare));
  let { bound } = searcher;
  const untilSeconds = iterations === undefined ? host.elapsedSeconds() + share * timeLimitSeconds : Infinity;
  let stepsLeft = Math.min(MAX_STEPS, STEPS_A_MOVE * (iterations ?? Infinity));
  for (const limit of raiseBound(problem, bound)) {
    bound = { ...bound, ...limit };
    if (--stepsLeft < 0 || host.elapsedSeconds() >= untilSeconds || searcher.progress() >= 1) break;
  }
  searcher.settleBound(bound);
}
