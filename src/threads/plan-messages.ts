// What passes between a plan and its threads. A thread is sent the verdicts of the others, one a message.
import type { LowerBound } from '../planning/bound/lower-bound';
import type { Verdict } from '../planning/judge';
import type { SearchJob } from '../planning/searcher';

export interface PlanWorkerData {
  job: SearchJob;
  /** On the shared clock. */
  startedSeconds: number;
  shared: SharedArrayBuffer;
  /** Whether the threads wait for each other whenever they share, so that their speed can't change the result. */
  inStep: boolean;
}

export type PlanWorkerMessage =
  | { type: 'found'; verdict: Verdict }
  | { type: 'bound'; bound: LowerBound }
  | { type: 'waiting' }
  | { type: 'done' };
