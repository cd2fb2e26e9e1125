// Solves queued runs, does background jobs between them, and queues again those whose worker has died, on this machine or another.
import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { isOutage } from '../../store/pool';
import { deleteReplacedJobs } from '../../store/queue';
import { enqueueRun, strandedRuns, takeRuns } from '../../store/run-queue';
import type { Transaction } from '../../store/store';
import type { Core, Part } from '../core';
import { attemptRun } from './attempt';
import { Background, recoverJobs } from './background';
import { changeRuns } from './runs';
import { BACKGROUND_TASKS } from './tasks';

const SILENCE_SECONDS = 6;
const SWEEP_MS = 1000;
/** A run that takes its process down each time must not do so for ever. */
const MAX_ATTEMPTS = 10;

/** With a `concurrency` of 0 it solves nothing, and still looks after others' runs. */
export function runWorker(core: Core, concurrency: number): Part {
  const shutdown = new AbortController();
  const { signal } = shutdown;
  setMaxListeners(0, signal);
  let stopTaking: (() => Promise<void>) | undefined;
  let sweeping: Promise<void> | undefined;
  const background = new Background(core, BACKGROUND_TASKS);
  return {
    start() {
      if (concurrency > 0) {
        stopTaking = takeRuns(core.store, core.log, concurrency, (id) =>
          background.givingWayTo(() => attemptRun(core, id, signal)),
        );
        background.start();
      }
      sweeping = keepSweeping(core, signal);
    },
    async stop() {
      const stopped = stopTaking?.();
      shutdown.abort();
      await Promise.all([stopped, sweeping, background.stop()]);
    },
  };
}

async function keepSweeping(core: Core, signal: AbortSignal): Promise<void> {
  const { store, log } = core;
  while (!signal.aborted) {
    let pauseMs = SWEEP_MS;
    try {
      await store.transaction(recoverRuns);
      await recoverJobs(core, BACKGROUND_TASKS, SILENCE_SECONDS);
    } catch (error) {
      if (!isOutage(error)) log.error({ err: error }, 'Looking for interrupted runs failed');
      // After an outage every worker has been silent, and needs a moment to show that it lives.
      pauseMs *= 3;
    }
    await sleep(pauseMs, undefined, { signal }).catch(() => {});
  }
}

async function recoverRuns(transaction: Transaction): Promise<void> {
  const silent = await transaction.prisma.$queryRaw<{ id: string; attempts: number }[]>`
    SELECT id, attempts FROM runs
    WHERE status = 'RUNNING' AND heartbeat_at < now() - make_interval(secs => ${SILENCE_SECONDS})
    FOR NO KEY UPDATE SKIP LOCKED`;
  for (const { id, attempts } of silent) {
    if (attempts < MAX_ATTEMPTS) {
      await changeRuns(transaction, { id }, { status: 'QUEUED' });
    } else {
      const failure = `The run was interrupted ${attempts} times, and was given up.`;
      await changeRuns(transaction, { id }, { status: 'FAILED', failure, finishedAt: new Date() });
    }
  }
  for (const id of await strandedRuns(transaction, SILENCE_SECONDS)) await enqueueRun(transaction, id);
  await deleteReplacedJobs(transaction);
}
