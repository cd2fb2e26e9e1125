import { setTimeout as sleep } from 'node:timers/promises';
import { RunStatus } from '../store/generated/enums';
import { isOutage } from '../store/pool';
import type { Store } from '../store/store';
import type { Core } from './core';

/** Metrics matter most when Postgres hangs, and Prometheus gives up after 10 s. */
const PATIENCE_MS = 5000;

/** How much the database holds. */
export interface Census {
  databaseBytes: number;
  activeShifts: number;
  runsByStatus: [RunStatus, number][];
}

/** Gives nothing while Postgres is away. */
export function readCensus({ store, log }: Core): Promise<Census | undefined> {
  const counting = count(store).catch((error: unknown) => {
    if (!isOutage(error)) log.error({ err: error }, 'Counting for the metrics failed');
    return undefined;
  });
  return Promise.race([counting, sleep(PATIENCE_MS, undefined, { ref: false })]);
}

async function count({ prisma }: Store): Promise<Census> {
  const [{ bytes }] = await prisma.$queryRaw<
    { bytes: bigint }[]
  >`SELECT pg_database_size(current_database()) AS bytes`;
  const runs = await prisma.run.groupBy({ by: ['status'], _count: true });
  return {
    databaseBytes: Number(bytes),
    activeShifts: await prisma.shift.count({ where: { status: 'ACTIVE' } }),
    runsByStatus: Object.values(RunStatus).map((status) => [
      status,
      runs.find((group) => group.status === status)?._count ?? 0,
    ]),
  };
}
