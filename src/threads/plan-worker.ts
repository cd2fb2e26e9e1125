// One thread of a plan.
import { parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import { solveFast } from '../planning/fast/solve';
import type { Verdict } from '../planning/judge';
import { Searcher } from '../planning/searcher';
import type { PlanWorkerData, PlanWorkerMessage } from './plan-messages';
import { sharedClockSeconds, SharedState } from './shared-state';

const { job, startedSeconds, shared, inStep } = workerData as PlanWorkerData;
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
    verdicts.push(next.message as Verdict);
  return verdicts;
}

function search(): void {
  const searcher = new Searcher(job, {
    elapsedSeconds: () => sharedClockSeconds() - startedSeconds,
    isStopped: () => state.isStopped,
    publish: (verdict) => send({ type: 'found', verdict }),
    receive,
  });
  solveFast(searcher);
  send({ type: 'done' });
}

search();
