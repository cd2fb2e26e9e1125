import { availableParallelism } from 'node:os';
import Piscina from 'piscina';
import type { Schedule } from '../model/schedule';
import type { ReplanRequest } from '../planning/replan-request';
import { workerPath } from './worker-path';

/** A search that has not ended by then, waiting included, is stopped with its thread. */
const GIVE_UP_MS = 60_000;
const IDLE_THREAD_MS = 60_000;

export interface ReplanTask {
  request: ReplanRequest;
  timeLimitSeconds: number;
  seed: number;
}

/** Threads for live repair. They are kept between searches, as a search is over before a new thread is up to speed. */
export class ReplanThreads {
  private pool?: Piscina<ReplanTask, Schedule | undefined>;

  /** Starts the first thread ahead of its first search. */
  prepare(): Piscina<ReplanTask, Schedule | undefined> {
    return (this.pool ??= new Piscina({
      filename: workerPath('replan-worker'),
      name: 'search',
      minThreads: 1,
      // One core is left for the event loop.
      maxThreads: Math.max(1, availableParallelism() - 1),
      idleTimeout: IDLE_THREAD_MS,
    }));
  }

  search(task: ReplanTask): Promise<Schedule | undefined> {
    return this.prepare().run(task, { signal: AbortSignal.timeout(GIVE_UP_MS) });
  }

  async stop(): Promise<void> {
    await this.pool?.destroy();
  }
}
