// What passes between a plan and its threads. A thread is sent the verdicts of the others, one a message.
import type { LowerBound } from '../planning/bound/lower-bound';
import type { Verdict } from '../planning/judge';
import type { SearchJob } from '../planning/searcher';

/** As JSON, a large schedule holds up the thread that receives it for far less time than as a structured clone. */
export type VerdictText = string;

export const textOf = (verdict: Verdict): VerdictText => JSON.stringify(verdict);
export const verdictOf = (text: VerdictText): Verdict => JSON.parse(text) as Verdict;

export interface PlanWorkerData {
  job: SearchJob;
  /** On the shared clock. */
  startedSeconds: number;
  shared: SharedArrayBuffer;
  /** Whether the threads wait for each other whenever they share, so that their speed can't change the result. */
  inStep: boolean;
  inBackground: boolean;
}

export type PlanWorkerMessage =
  | { type: 'found'; verdict: VerdictText }
  | { type: 'bound'; bound: LowerBound }
  | { type: 'waiting' }
  | { type: 'done' };
