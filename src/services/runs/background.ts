// Does background jobs at the lowest priority, and only while this process solves no run.
import { availableParallelism } from 'node:os';
import {
  claimJob,
  deleteJob,
  handJobBack,
  offerJob,
  renewClaim,
  strandedJobs,
  takeBackgroundJobs,
  type ClaimedJob,
  type QueuedJob,
} from '../../store/background-jobs';
import { isOutage } from '../../store/pool';
import { StudyThreads } from '../../threads/study-threads';
import type { Core } from '../core';

const HEARTBEAT_MS = 1000;
const MOST_THREADS = 8;
/** A job that takes its process down each time must not do so for ever. */
const MOST_LOSSES = 5;

export interface Workplace {
  core: Core;
  /** One of them is free for the job. */
  threads: StudyThreads;
  /** The job was called off, or has to give way. If it then rejects, it is done again later. */
  signal: AbortSignal;
}

export interface BackgroundTask {
  /** It may be called again for the same id, on any server, if its worker is lost. */
  run(workplace: Workplace, id: string): Promise<void>;
  /** Called where `run` failed, or its worker was lost too often. */
  giveUp?(core: Core, id: string, message: string): Promise<void>;
}

export type BackgroundTasks = Partial<Record<string, BackgroundTask>>;

export class Background {
  private readonly concurrency = Math.min(MOST_THREADS, availableParallelism());
  private readonly threads: StudyThreads;
  private readonly inHand = new Set<AbortController>();
  private pauses = 0;
  private stopTaking?: () => Promise<void>;

  constructor(
    private readonly core: Core,
    private readonly tasks: BackgroundTasks,
  ) {
    this.threads = new StudyThreads({
      threads: this.concurrency,
      inBackground: true,
      memoryLimitMegabytes: Math.ceil(core.limits.runMegabytes / this.concurrency),
    });
  }

  start(): void {
    const { store, log } = this.core;
    const options = { concurrency: this.concurrency, isBusy: () => this.pauses > 0 };
    this.stopTaking = takeBackgroundJobs(store, log, options, (job) => this.attempt(job));
  }

  /** The jobs in hand go back to the queue, for another worker or for later. */
  async givingWayTo(work: () => Promise<void>): Promise<void> {
    this.pauses++;
    for (const halt of this.inHand) halt.abort();
    await work().finally(() => this.pauses--);
  }

  stop(): Promise<void> {
    return this.givingWayTo(async () => {
      await this.stopTaking?.();
      await this.threads.stop();
    });
  }

  private async attempt(given: QueuedJob): Promise<void> {
    const { store } = this.core;
    const job = await claimJob(store, given);
    if (!job) return;
    const halt = new AbortController();
    if (this.pauses > 0) halt.abort();
    this.inHand.add(halt);
    const beat = async (): Promise<void> => {
      if (!(await renewClaim(store, job).catch(() => true))) halt.abort();
    };
    const heartbeat = setInterval(() => void beat(), HEARTBEAT_MS);
    try {
      await this.work(job, halt.signal);
    } catch (error) {
      // Without heartbeats, the job is queued again once Postgres is back.
      if (!isOutage(error)) throw error;
    } finally {
      clearInterval(heartbeat);
      this.inHand.delete(halt);
    }
  }

  private async work(job: ClaimedJob, signal: AbortSignal): Promise<void> {
    const { core, threads } = this;
    const task = this.tasks[job.task];
    try {
      signal.throwIfAborted();
      await task?.run({ core, threads, signal }, job.id);
    } catch (error) {
      if (signal.aborted) return core.store.transaction((transaction) => handJobBack(transaction, job));
      if (isOutage(error)) throw error;
      core.log.error({ err: error, task: job.task, id: job.id }, 'A background job failed');
      await task?.giveUp?.(core, job.id, (error as Error).message);
    }
    await deleteJob(core.store, job);
  }
}

/** Queues again the jobs whose worker has died, and those that a restored backup holds. */
export async function recoverJobs(core: Core, tasks: BackgroundTasks, silenceSeconds: number): Promise<void> {
  for (const { losses, ...job } of await strandedJobs(core.store, silenceSeconds)) {
    if (losses < MOST_LOSSES) {
      await offerJob(core.store, job);
    } else {
      await tasks[job.task]?.giveUp?.(core, job.id, `It was interrupted ${losses} times, and was given up.`);
      await deleteJob(core.store, job);
    }
  }
}
