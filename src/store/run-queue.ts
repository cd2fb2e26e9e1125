// The queue of runs, kept by graphile-worker. A job only says "try this run": the run's own row decides who solves it.
import type { TaskList } from 'graphile-worker';
import type { Logger } from 'pino';
import { RUN_TASK, takeJobs } from './queue';
import type { Database, Store } from './store';

/** Call it in the transaction that makes the run, or sets it back to queued. It replaces any job that the run has. */
export async function enqueueRun({ prisma }: Database, runId: string): Promise<void> {
  await prisma.$executeRaw`
    SELECT graphile_worker.add_job(
      ${RUN_TASK}, json_build_object('runId', id), job_key := id, run_at := least(created_at, now()), max_attempts := 1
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

/** Hands queued runs to `solve`, so many at a time. What it gives stops that, and waits for the calls under way. */
export function takeRuns(
  store: Store,
  log: Logger,
  concurrency: number,
  solve: (runId: string) => Promise<void>,
): () => Promise<void> {
  const tasks: TaskList = { [RUN_TASK]: (payload) => solve((payload as { runId: string }).runId) };
  return takeJobs(store, log, { concurrency }, tasks);
}
