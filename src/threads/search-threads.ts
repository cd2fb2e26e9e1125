import { Worker } from 'node:worker_threads';
import type { Scenario } from '../model/scenario';
import { favoursOrders } from '../planning/fast/solve';
import type { Verdict } from '../planning/judge';
import type { PlanSettings } from '../planning/plan';
import type { PlanningRun } from '../planning/planning-run';
import { OVERTIME_SECONDS } from '../planning/searcher';
import { packed, unpacked, type PlanWorkerData, type PlanWorkerMessage } from './plan-messages';
import { sharedClockSeconds, SharedState } from './shared-state';
import { workerPath } from './worker-path';

interface Order {
  scenario: Scenario;
  settings: PlanSettings;
  startedSeconds: number;
  memoryLimitMegabytes: number;
  inBackground: boolean;
}

interface Thread {
  worker: Worker;
  status: 'searching' | 'waiting' | 'done';
  /** Found, and not yet gathered. */
  found: Verdict[];
}

// How long threads may take to hand over their best after a stop.
const STOPPING_SECONDS = 2;
// The most of the time limit for which the first thread works alone.
const HEAD_START_SHARE = 0.2;

/** The worker threads of one plan. What each finds goes to the run, and on to the others. */
export class SearchThreads {
  readonly finished: Promise<void>;
  private readonly state = new SharedState();
  private readonly threads: Thread[] = [];
  private readonly timers: NodeJS.Timeout[] = [];
  private readonly inStep: boolean;
  private finish!: () => void;
  private fail!: (error: unknown) => void;

  constructor(
    private readonly run: PlanningRun,
    private readonly order: Order,
  ) {
    const { iterations, threads, timeLimitSeconds } = order.settings;
    this.inStep = iterations !== undefined && threads > 1;
    this.finished = new Promise((resolve, reject) => {
      [this.finish, this.fail] = [resolve, reject];
    });
    this.start(0);
    // Every thread would build the same first order, and side by side they slow each other's warming up.
    const hasHeadStart = threads > 1 && !this.inStep && favoursOrders(order.scenario.rules);
    if (hasHeadStart) this.after(HEAD_START_SHARE * timeLimitSeconds, () => this.startOthers());
    else this.startOthers();
    if (timeLimitSeconds < Infinity)
      this.finishIn(order.startedSeconds + timeLimitSeconds + OVERTIME_SECONDS - sharedClockSeconds());
  }

  stop(): void {
    this.state.stop();
    this.finishIn(STOPPING_SECONDS);
  }

  close(): void {
    this.timers.forEach(clearTimeout);
    for (const { worker } of this.threads) {
      worker.removeAllListeners('message');
      void worker.terminate();
    }
  }

  private startOthers(): void {
    while (this.threads.length < this.order.settings.threads && !this.state.isStopped)
      this.start(this.threads.length);
  }

  private start(index: number): void {
    const { scenario, settings, startedSeconds, memoryLimitMegabytes, inBackground } = this.order;
    const workerData: PlanWorkerData = {
      job: { scenario, settings, thread: index },
      startFrom: this.run.front.verdicts.map(packed),
      startedSeconds,
      shared: this.state.buffer,
      inStep: this.inStep,
      inBackground,
    };
    const worker = new Worker(workerPath('plan-worker'), {
      workerData,
      resourceLimits: { maxOldGenerationSizeMb: memoryLimitMegabytes },
    });
    const thread: Thread = { worker, status: 'searching', found: [] };
    this.threads.push(thread);
    worker.on('message', (message: PlanWorkerMessage) => this.guarded(() => this.hear(thread, message)));
    worker.on('error', (error: NodeJS.ErrnoException) => {
      const message =
        error.code === 'ERR_WORKER_OUT_OF_MEMORY'
          ? `The search needed more than its ${memoryLimitMegabytes} MB of memory.`
          : `A thread of the search failed: ${error.message}`;
      this.fail(new Error(message, { cause: error }));
    });
    worker.on('exit', () => {
      if (thread.status !== 'done') this.fail(new Error('A thread of the search ended before it was done.'));
    });
  }

  private hear(thread: Thread, message: PlanWorkerMessage): void {
    if (message.type === 'bound') this.run.learnBound(message.bound);
    else if (message.type === 'found') thread.found.push(unpacked(message.verdict));
    else thread.status = message.type;

    if (!this.inStep) {
      this.gather();
      if (message.type === 'found') this.startOthers();
    } else if (this.threads.every(({ status }) => status !== 'searching')) {
      this.gather();
      for (const other of this.threads) if (other.status === 'waiting') other.status = 'searching';
      this.state.endRound();
    }
    if (this.threads.every(({ status }) => status === 'done')) this.finish();
  }

  private gather(): void {
    for (const finder of this.threads) {
      const others = this.threads.filter((other) => other !== finder && other.status !== 'done');
      const kept = this.run.gather(finder.found.splice(0));
      for (const message of others.length > 0 ? kept.map(packed) : [])
        for (const { worker } of others) worker.postMessage(message);
    }
  }

  private finishIn(seconds: number): void {
    this.after(seconds, () => {
      this.gather();
      this.finish();
    });
  }

  private after(seconds: number, action: () => void): void {
    this.timers.push(setTimeout(() => this.guarded(action), 1000 * seconds));
  }

  /** What the caller's `onFront` throws fails the plan, and not the process. */
  private guarded(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.fail(error);
    }
  }
}
