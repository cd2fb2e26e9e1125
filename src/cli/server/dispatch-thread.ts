// On a large site a new order takes seconds, and positions and screens must not wait for it. So shifts are dispatched in
// a thread of their own. It is like one more server: it has its own connections, and shares only Postgres.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import type { Core } from '../../services/core';
import type { ShiftDispatching } from '../../services/shifts/runners';
import type { Unsubscribe } from '../../store/events';
import { shiftsChanged } from '../../store/shifts/shifts';
import type { FromThread, ThreadSettings, ToThread } from './dispatch-worker';

// The built file, from src/ as well as from dist/.
const WORKER_PATH = join(__dirname, '../../../dist/cli/server/dispatch-worker.js');

/** With no shift, the thread is started this late, so that it does not slow the server's own start. */
const IDLE_START_MS = 5000;
const RESTART_MS = 1000;
const LONGEST_START_MS = 5000;
/** A reader waits this long at most for a thread that is busy, and then gets what is stored. */
const LONGEST_SETTLING_MS = 1000;

export class DispatchThread implements ShiftDispatching {
  count = 0;
  isStopped = false;
  /** Its leases run out long before, so another server need not wait for this. */
  hangsAfterSeconds = 60;
  private running?: { worker: Worker; ready: Promise<void>; exited: Promise<void> };
  private readonly settling = new Map<number, () => void>();
  private questions = 0;
  private timer?: NodeJS.Timeout;
  private unsubscribe?: Unsubscribe;

  constructor(private readonly core: Core) {}

  async start(): Promise<void> {
    const { events, prisma } = this.core.store;
    this.unsubscribe = events.subscribeToAll(shiftsChanged, () => this.launch());
    this.timer = setTimeout(() => this.launch(), IDLE_START_MS);
    if ((await prisma.shift.count({ where: { status: 'ACTIVE' } })) > 0) this.launch();
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    clearTimeout(this.timer);
    this.unsubscribe?.();
    this.send({ type: 'stop' });
    await this.running?.exited;
  }

  async settled(shiftId: string): Promise<void> {
    if (!this.running) return;
    await atMost(LONGEST_START_MS, this.running.ready);
    const question = ++this.questions;
    this.send({ type: 'settle', shiftId, question });
    await atMost(LONGEST_SETTLING_MS, new Promise((resolve) => this.settling.set(question, resolve)));
    this.settling.delete(question);
  }

  private send(message: ToThread): void {
    this.running?.worker.postMessage(message);
  }

  private launch(): void {
    if (this.running || this.isStopped) return;
    clearTimeout(this.timer);
    const { store, log, limits } = this.core;
    const workerData: ThreadSettings = { databaseUrl: store.url, limits, logLevel: log.level };
    const worker = new Worker(WORKER_PATH, { workerData });
    worker.on('error', (error) =>
      log.error({ err: error }, 'The thread of dispatch failed; it is started again'),
    );
    // Counted and not timed, as the whole process may have been paused.
    let silentSeconds = 0;
    const watchdog = setInterval(() => {
      if (++silentSeconds !== this.hangsAfterSeconds) return;
      log.error('The thread of dispatch hangs; it is started again');
      void worker.terminate();
    }, 1000);
    worker.on('message', (message: FromThread) => {
      silentSeconds = 0;
      if (message.type === 'beat') this.count = message.count;
      else this.settling.get(message.question)?.();
    });
    this.running = {
      worker,
      ready: new Promise((resolve) => worker.once('message', () => resolve()).once('exit', () => resolve())),
      exited: new Promise<void>((resolve) => worker.once('exit', () => resolve())).then(() => {
        clearInterval(watchdog);
        this.running = undefined;
        this.count = 0;
        if (!this.isStopped) this.timer = setTimeout(() => this.launch(), RESTART_MS);
      }),
    };
  }
}

async function atMost(ms: number, work: Promise<void>): Promise<void> {
  const over = new AbortController();
  await Promise.race([work, sleep(ms, undefined, { signal: over.signal })]);
  over.abort();
}
