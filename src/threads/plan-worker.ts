// One thread of a plan.
import { parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import { solveFast } from '../planning/fast/solve';
import type { Verdict } from '../planning/judge';
import { Searcher } from '../planning/searcher';
import {
  packed,
  unpacked,
  type PlanWorkerData,
  type PlanWorkerMessage,
  type PackedVerdict,
} from './plan-messages';
import { lowerThreadPriority } from './priority';
import { sharedClockSeconds, SharedState } from './shared-state';

const { job, startFrom, startedSeconds, shared, inStep, inBackground } = workerData as PlanWorkerData;
const port = parentPort!;
const state = new SharedState(shared);
let round = 0;

function send(message: PlanWorkerMessage): void {
  port.postMessage(message);
}

function receive(): Verdict[] {
  if (inStep) {
    send({ type: 'waiting' });
    state.awaitEndOfRound(round++);
  }
  const verdicts: Verdict[] = [];
  for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port))
    verdicts.push(unpacked(next.message as PackedVerdict));
  return verdicts;
}

async function search(): Promise<void> {
  if (inBackground) lowerThreadPriority();
  const searcher = new Searcher(
    { ...job, startFrom: startFrom.map(unpacked) },
    {
      elapsedSeconds: () => sharedClockSeconds() - startedSeconds,
      isStopped: () => state.isStopped,
      publish: (verdict) => send({ type: 'found', verdict: packed(verdict) }),
      publishBound: (bound) => send({ type: 'bound', bound }),
      receive,
    },
  );
  if (job.settings.paper) {
    void searcher.bound;
    // Loaded only when chosen, as its packages would delay the first schedule of the fast solver.
    const { solveByPaperMethod } = await import('../planning/paper/solve.js');
    solveByPaperMethod(job.scenario, job.settings.paper, searcher);
  } else {
    solveFast(searcher);
  }
  send({ type: 'done' });
}

// A rejection is uncaught, and so reaches the plan as the thread's error.
void search();
