import { groupBy, indexById } from '../../model/collections';
import { InputError } from '../../model/fault';
import type { PlanOptions } from '../../planning/plan';
import { Topic } from '../../store/events';
import type { Prisma, RunStatus } from '../../store/generated/client';
import { newestFirst, type Listing } from '../../store/listing';
import { notFound } from '../../store/rows';
import type { Database, Transaction } from '../../store/store';
import type { Core } from '../core';
import { watchState } from '../watch';

/** Keyed by the run's id: its status or its front has changed. */
export const runChanged = new Topic('run');

export const UNFINISHED: RunStatus[] = ['QUEUED', 'RUNNING'];

export const WITH_FRONT = { schedules: { where: { onFront: true } } } as const;
export type Run = Prisma.RunGetPayload<{ include: typeof WITH_FRONT }>;

/** A run is stored with these filled in, so that it reads the same whatever defaults a later release has. */
export type RunOptions = PlanOptions &
  Required<Pick<PlanOptions, 'solver' | 'objective' | 'timeLimitSeconds' | 'seed'>>;

export function optionsOf(run: Pick<Run, 'options'>): RunOptions {
  return run.options as unknown as RunOptions;
}

/** The run is read before its front, so one that has ended always comes with its last front. */
export function findRun({ prisma }: Database, id: string): Promise<Run | null> {
  return prisma.run.findUnique({ where: { id }, include: WITH_FRONT });
}

export async function loadRun(database: Database, id: string): Promise<Run> {
  const run = await findRun(database, id);
  if (!run) throw notFound('run', id);
  return run;
}

export async function runsById({ prisma }: Database, ids: readonly string[]): Promise<Map<string, Run>> {
  return indexById(await prisma.run.findMany({ where: { id: { in: [...ids] } }, include: WITH_FRONT }));
}

export function listRuns({ prisma }: Database, status?: RunStatus): Listing<Run> {
  return newestFirst(
    (query) => prisma.run.findMany({ ...query, where: { ...query.where, status }, include: WITH_FRONT }),
    () => prisma.run.count({ where: { status } }),
  );
}

/** Those of all of a scenario's versions, newest first. */
export async function runIdsOfScenarios(
  { prisma }: Database,
  ids: readonly string[],
): Promise<Map<string, { id: string }[]>> {
  const runs = await prisma.run.findMany({
    where: { scenarioVersion: { scenarioId: { in: [...ids] } } },
    orderBy: { id: 'desc' },
    select: { id: true, scenarioVersion: { select: { scenarioId: true } } },
  });
  return groupBy(runs, (run) => run.scenarioVersion.scenarioId);
}

/** Changes the runs that match, tells their subscribers, and gives their ids. */
export async function changeRuns(
  { prisma, publish }: Transaction,
  where: Prisma.RunWhereInput,
  data: Prisma.RunUpdateManyMutationInput,
): Promise<string[]> {
  const runs = await prisma.run.updateManyAndReturn({ where, data, select: { id: true } });
  for (const { id } of runs) publish(runChanged, id, undefined);
  return runs.map(({ id }) => id);
}

export function cancelRunsOf(transaction: Transaction, where: Prisma.RunWhereInput): Promise<string[]> {
  return changeRuns(
    transaction,
    { ...where, status: { in: UNFINISHED } },
    { status: 'CANCELLED', finishedAt: new Date() },
  );
}

/** The run keeps the front that it has. */
export function cancelRun({ store }: Core, id: string): Promise<Run> {
  return store.transaction(async (transaction) => {
    await cancelRunsOf(transaction, { id });
    const run = await loadRun(transaction, id);
    if (run.status !== 'CANCELLED')
      throw InputError.of('RUN_ENDED', `The run has already ${run.status.toLowerCase()}.`, ['runId']);
    return run;
  });
}

export function watchRun({ store }: Core, id: string): Promise<AsyncIterableIterator<Run>> {
  return watchState(store.events, {
    listen: (wake) => store.events.subscribe(runChanged, id, wake),
    read: () => loadRun(store, id),
    // Once there is a front, the lower bound rides along with the next: a message of its own would repeat a front.
    versionOf: ({ status, lowerBoundSeconds, schedules }) =>
      [
        status,
        schedules.length > 0 ? schedules.map((schedule) => schedule.id).sort() : lowerBoundSeconds,
      ].join(),
    isFinal: ({ status }) => !UNFINISHED.includes(status),
  });
}
