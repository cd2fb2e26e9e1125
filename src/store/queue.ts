// graphile-worker, as runs and background jobs both use it.
import { Logger as WorkerLogger, runTaskList, type TaskList, type WorkerPoolOptions } from 'graphile-worker';
import type { Logger } from 'pino';
import type { Database, Store } from './store';

const POLL_MS = 1000;

export const RUN_TASK = 'solve_run';
export const BACKGROUND_TASK = 'do_background_job';

/** A job that was replaced while a dead worker held it has no key, and would stay for ever. */
export async function deleteReplacedJobs({ prisma }: Database): Promise<void> {
  await prisma.$executeRaw`
    SELECT graphile_worker.complete_jobs(array_agg(id)) FROM graphile_worker.jobs
    WHERE task_identifier IN (${RUN_TASK}, ${BACKGROUND_TASK}) AND key IS NULL HAVING count(*) > 0`;
}

/** What it gives stops the taking, and waits for the calls under way. */
export function takeJobs(
  store: Store,
  log: Logger,
  options: Pick<WorkerPoolOptions, 'concurrency' | 'forbiddenFlags'>,
  tasks: TaskList,
): () => Promise<void> {
  const workers = runTaskList(
    {
      ...options,
      pollInterval: POLL_MS,
      noHandleSignals: true,
      logger: new WorkerLogger(
        () => (level, message) => log[String(level) === 'error' ? 'warn' : 'debug'](message),
      ),
      preset: { plugins: [REPLACE_LOST_WORKERS] },
    },
    tasks,
    store.pool,
  );
  const ended = workers.promise.catch((error: unknown) => log.warn({ err: error }, 'A queue stopped badly'));
  return async () => {
    await workers.gracefulShutdown();
    await ended;
  };
}

/** A worker that can't report a finished job, as Postgres is away, exits, and would take its whole pool with it. */
const REPLACE_LOST_WORKERS: GraphileConfig.Plugin = {
  name: 'ReplaceLostWorkers',
  worker: {
    middleware: { poolWorkerPrematureExit: (_next, event) => event.replaceWithNewWorker() },
  },
};
