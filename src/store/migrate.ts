// Applies prisma/migrations as Prisma Migrate would, with its lock and its table, but without its downloaded engine.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runMigrations } from 'graphile-worker';
import type { Pool, PoolClient } from 'pg';
import type { Logger } from 'pino';
import { InputError } from '../model/fault';
import { packageFile } from './package-files';

export const PRISMA_MIGRATE_LOCK = 72707369;

const LOCK_NOTICE_MS = 2000;
const LOCK_NOTICE = `Waiting for advisory lock ${PRISMA_MIGRATE_LOCK}. Another server, a backup or a restore holds it; if none runs, restart the pooler that kept it.`;

export interface Migration {
  name: string;
  sql: string;
}

export function readMigrations(): Migration[] {
  const folder = packageFile('prisma/migrations');
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => name)
    .sort()
    .map((name) => ({ name, sql: readFileSync(join(folder, name, 'migration.sql'), 'utf8') }));
}

/** Applies all that is missing, or nothing. Refuses a database that a newer release has written. */
export async function migrate(pool: Pool, migrations = readMigrations(), log?: Logger): Promise<void> {
  const client = await pool.connect();
  const patience = setTimeout(() => log?.warn(LOCK_NOTICE), LOCK_NOTICE_MS);
  try {
    await client
      .query('SELECT pg_advisory_lock($1)', [PRISMA_MIGRATE_LOCK])
      .finally(() => clearTimeout(patience));
    await client.query('BEGIN');
    await applyMigrations(client, migrations);
    await client.query('COMMIT');
    await runMigrations({ pgPool: pool });
  } finally {
    // Closing the connection frees the lock, and rolls back what failed.
    client.release(true);
  }
}

/** The caller holds the lock, and is in a transaction. */
export async function applyMigrations(client: PoolClient, migrations: Migration[]): Promise<void> {
  const applied = await appliedMigrations(client);
  refuseNewerData(applied, migrations);
  for (const { name, sql } of migrations.filter(({ name }) => !applied.includes(name))) {
    await client.query(sql);
    await client.query(
      `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
         VALUES (gen_random_uuid(), $1, $2, now(), 1)`,
      [createHash('sha256').update(sql).digest('hex'), name],
    );
  }
}

export async function appliedMigrations(client: PoolClient): Promise<string[]> {
  await client.query(`
    CREATE TABLE IF NOT EXISTS _prisma_migrations (
      id varchar(36) PRIMARY KEY,
      checksum varchar(64) NOT NULL,
      finished_at timestamptz,
      migration_name varchar(255) NOT NULL,
      logs text,
      rolled_back_at timestamptz,
      started_at timestamptz NOT NULL DEFAULT now(),
      applied_steps_count integer NOT NULL DEFAULT 0
    )`);
  const { rows } = await client.query<{ name: string }>(
    'SELECT migration_name AS name FROM _prisma_migrations WHERE finished_at IS NOT NULL AND rolled_back_at IS NULL',
  );
  return rows.map(({ name }) => name);
}

export function refuseNewerData(applied: string[], known: Migration[]): void {
  const unknown = applied.find((name) => !known.some((migration) => migration.name === name));
  if (unknown === undefined) return;
  const message = `This database was written by a newer release of Adit, or by another program: it has the migration ${unknown}. Nothing was changed. Upgrade Adit, or use another database.`;
  throw InputError.of('NEWER_DATA', message);
}
