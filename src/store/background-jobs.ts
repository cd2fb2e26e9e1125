// Work that can wait. Its row says that it is still to do and who has it; graphile-worker only brings it to a worker.
import { randomUUID } from 'node:crypto';
import type { Logger } from 'pino';
import { BACKGROUND_TASK, takeJobs } from './queue';
import type { Database, Store } from './store';

const FLAG = 'background';

export interface QueuedJob {
  task: string;
  id: string;
}

export interface ClaimedJob extends QueuedJob {
  claim: string;
}

/** Call it in the transaction that makes the work. A job that is there already stays as it is. */
export async function enqueueJob(database: Database, task: string, id: string, priority = 0): Promise<void> {
  const data = [{ task, id, priority, queuedAt: new Date() }];
  const { count } = await database.prisma.backgroundJob.createMany({ data, skipDuplicates: true });
  if (count > 0) await offerJob(database, { task, id });
}

/** Whoever holds one of them stops at its next heartbeat. */
export async function callOffJobs({ prisma }: Database, task: string, idPrefix: string): Promise<void> {
  await prisma.backgroundJob.deleteMany({ where: { task, id: { startsWith: idPrefix } } });
}

export async function offerJob({ prisma }: Database, { task, id }: QueuedJob): Promise<void> {
  await prisma.$executeRaw`
    SELECT graphile_worker.add_job(
      ${BACKGROUND_TASK}, json_build_object('task', task, 'id', id), job_key := task || ':' || id,
      run_at := least(queued_at, now()), priority := priority, max_attempts := 1, flags := ARRAY[${FLAG}]
    ) FROM background_jobs WHERE task = ${task} AND id = ${id}`;
}

/** Nothing where the job was called off, or another worker has it. */
export async function claimJob(
  { prisma }: Database,
  { task, id }: QueuedJob,
): Promise<ClaimedJob | undefined> {
  const claim = randomUUID();
  const count = await prisma.$executeRaw`
    UPDATE background_jobs SET claim = ${claim}, heartbeat_at = now()
    WHERE task = ${task} AND id = ${id} AND claim IS NULL`;
  return count > 0 ? { task, id, claim } : undefined;
}

/** False once the job is no longer this worker's. */
export async function renewClaim({ prisma }: Database, { task, id, claim }: ClaimedJob): Promise<boolean> {
  const count = await prisma.$executeRaw`
    UPDATE background_jobs SET heartbeat_at = now() WHERE task = ${task} AND id = ${id} AND claim = ${claim}`;
  return count > 0;
}

export async function handJobBack(database: Database, job: ClaimedJob): Promise<void> {
  const { count } = await database.prisma.backgroundJob.updateMany({ where: job, data: { claim: null } });
  if (count > 0) await offerJob(database, job);
}

export async function deleteJob({ prisma }: Database, job: QueuedJob): Promise<void> {
  await prisma.backgroundJob.deleteMany({ where: job });
}

/** Takes jobs from silent workers, and gives all that wait with nothing in the queue to start them. */
export async function strandedJobs(
  { prisma }: Database,
  silenceSeconds: number,
): Promise<(QueuedJob & { losses: number })[]> {
  await prisma.$executeRaw`
    UPDATE background_jobs SET claim = NULL, losses = losses + 1
    WHERE claim IS NOT NULL AND heartbeat_at < now() - make_interval(secs => ${silenceSeconds})`;
  return prisma.$queryRaw`
    SELECT task, id, losses FROM background_jobs AS job WHERE claim IS NULL AND NOT EXISTS (
      SELECT FROM graphile_worker.jobs WHERE key = job.task || ':' || job.id
        AND (attempts = 0 OR locked_at > now() - make_interval(secs => ${silenceSeconds}))
    )`;
}

/** As `takeRuns`. None is taken while `isBusy`. */
export function takeBackgroundJobs(
  store: Store,
  log: Logger,
  { concurrency, isBusy }: { concurrency: number; isBusy: () => boolean },
  work: (job: QueuedJob) => Promise<void>,
): () => Promise<void> {
  const forbiddenFlags = (): string[] | null => (isBusy() ? [FLAG] : null);
  return takeJobs(
    store,
    log,
    { concurrency, forbiddenFlags },
    { [BACKGROUND_TASK]: (job) => work(job as QueuedJob) },
  );
}
