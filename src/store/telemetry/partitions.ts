// Positions have a partition for each UTC day, so that old ones go by dropping a table.
import type { Store } from '../store';
import { raw, selectRows, sql, timeOf } from './sql';

export const DAY_MS = 86_400_000;
const DAYS_AHEAD = 3;

function partitionName(dayMs: number): string {
  return `positions_${new Date(dayMs).toISOString().slice(0, 10).replaceAll('-', '_')}`;
}

async function partitionNames(store: Store): Promise<string[]> {
  const rows = await selectRows<{ name: string }>(
    store,
    sql`SELECT relname AS name FROM pg_inherits JOIN pg_class ON pg_class.oid = inhrelid
      WHERE inhparent = 'positions'::regclass AND relname ~ '^positions_[0-9_]{10}$'`,
  );
  return rows.map(({ name }) => name);
}

/** Each statement needs the whole table for a moment. It gives up rather than keep fixes waiting behind a long read. */
function alterPositions(store: Store, statement: string): Promise<void> {
  return store.transaction(async ({ prisma }) => {
    await prisma.$executeRaw`SET LOCAL lock_timeout = '500ms'`;
    // Taken first, so that two servers don't both find that a table is missing.
    await prisma.$executeRaw`LOCK TABLE ONLY positions`;
    await prisma.$executeRaw(raw(statement));
  });
}

/** A day that already has fixes in `positions_other`, as after a restore, stays there. */
export async function preparePartitions(store: Store, nowMs: number): Promise<void> {
  const existing = await partitionNames(store);
  for (let day = 0; day <= DAYS_AHEAD; day++) {
    const sinceMs = nowMs - (nowMs % DAY_MS) + day * DAY_MS;
    const name = partitionName(sinceMs);
    if (existing.includes(name)) continue;
    const hasFixes = sql`EXISTS (SELECT FROM positions_other WHERE at >= ${timeOf(sinceMs)} AND at < ${timeOf(sinceMs + DAY_MS)})`;
    const [{ isTaken }] = await selectRows<{ isTaken: boolean }>(store, sql`SELECT ${hasFixes} AS "isTaken"`);
    if (isTaken) continue;
    const [since, until] = [sinceMs, sinceMs + DAY_MS].map((ms) => new Date(ms).toISOString());
    await alterPositions(
      store,
      `CREATE TABLE IF NOT EXISTS ${name} PARTITION OF positions FOR VALUES FROM ('${since}') TO ('${until}')`,
    );
  }
}

/** Removes the positions of the UTC days that ended by then. Each vehicle's latest is kept apart, and stays. */
export async function removePositionsBefore(store: Store, beforeMs: number): Promise<void> {
  const keptSinceMs = beforeMs - (beforeMs % DAY_MS);
  for (const name of await partitionNames(store)) {
    if (name < partitionName(keptSinceMs)) await alterPositions(store, `DROP TABLE IF EXISTS ${name}`);
  }
  await store.prisma.$executeRaw`DELETE FROM positions_other WHERE at < ${timeOf(keptSinceMs)}`;
  // The join lets it go by the index, vehicle by vehicle.
  await store.prisma.$executeRaw`
    DELETE FROM track_steps AS step USING tracked_vehicles AS vehicle
    WHERE (step.network_id, step.vehicle_id) = (vehicle.network_id, vehicle.vehicle_id) AND at < ${timeOf(keptSinceMs)}`;
}
