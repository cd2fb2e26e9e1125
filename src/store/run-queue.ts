// The queue of runs, kept by graphile-worker. A job only says "try this run": the run's own row decides who solves it.
import { Logger as WorkerLogger, runTaskList } from 'graphile-worker';
import type { Logger } from 'pino';
import type { Database, Store } from './store';

const TASK = 'solve_run';
const POLL_MS = 1000;

/** Call it in the transaction that makes the run, or sets it back to queued. It replaces any job that the run has. */
export async function enqueueRun({ prisma }: Database, runId: string): Promise<void> {
  await prisma.$executeRaw`
    SELECT graphile_worker.add_job(
      ${TASK}, json_build_object('runId', id), job_key := id, run_at := least(created_at, now()), max_attempts := 1
    ) FROM runs WHERE id = ${runId}`;
}

/** Queued runs that no job will start: a worker took the job, and then died or lost Postgres. */
export async function strandedRuns({ prisma }: Database, patienceSeconds: number): Promise<string[]> {
  const rows = await prisma.$queryRaw<{ id: string }[]>`
    SELECT id FROM runs WHERE status = 'QUEUED' AND NOT EXISTS (
      SELECT FROM graphile_worker.jobs
      WHERE key = runs.id AND (attempts = 0 OR locked_at > now() - make_interval(secs => ${patienceSeconds}))
    )`;
  return rows.map(({ id }) => id);
}

/** A job that was replaced while a dead worker held it has no key, and would stay for ever. */
export async function deleteReplacedJobs({ prisma }: Database): Promise<void> {
  await prisma.$executeRaw`
    SELECT graphile_worker.complete_jobs(array_agg(id)) FROM graphile_worker.jobs
    WHERE task_identifier = ${TASK} AND key IS NULL HAVING count(*) > 0`;
}

/** Hands queued runs to `solve`, so many at a time. What it gives stops that, and waits for the calls under way. */
export function takeRuns(
  store: Store,
  log: Logger,
  concurrency: number,
  solve: (runId: string) => Promise<void>,
): () => Promise<void> {
  const workers = runTaskList(
    {
      concurrency,
      pollInterval: POLL_MS,
      noHandleSignals: true,
      logger: new WorkerLogger(
        () => (level, message) => log[String(level) === 'error' ? 'warn' : 'debug'](message),
      ),
      preset: { plugins: [REPLACE_LOST_WORKERS] },
    },
    { [TASK]: (payload) => solve((payload as { runId: string }).runId) },
    store.pool,
  );
  const ended = workers.promise.catch((error: unknown) =>
    log.warn({ err: error }, 'The run queue stopped badly'),
  );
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
