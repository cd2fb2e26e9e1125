// Rebuilds the tables as they were when the backup was made, fills them, and applies the migrations that came later.
// All of it is one transaction.
import { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { PoolClient } from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import { InputError } from '../../model/fault';
import { applyMigrations, PRISMA_MIGRATE_LOCK, readMigrations, type Migration } from '../migrate';
import { readArchive, type Manifest } from './archive';
import type { BackupSummary } from './back-up';
import { foreignKeysOf, objectsMadeBy, quoted } from './catalog';
import { migrationsIn, withSession } from './session';

export interface CheckedBackup {
  path: string;
  manifest: Manifest;
  /** Those of the release that restores it. */
  migrations: Migration[];
}

/** Reads the whole file, and refuses one that is damaged or too new. It needs no database. */
export async function checkBackup(path: string, migrations = readMigrations()): Promise<CheckedBackup> {
  const manifest = await readArchive(path, namesOf(migrations), (_table, rows) =>
    pipeline(rows, new Writable({ write: (_chunk, _encoding, done) => done() })),
  );
  return { path, manifest, migrations };
}

export function restore(
  url: string,
  backup: CheckedBackup,
  { replace = false } = {},
): Promise<BackupSummary> {
  const { manifest, migrations } = backup;
  return withSession(url, async (client) => {
    // A server that starts from now on waits for this lock.
    await client.query('SELECT pg_advisory_lock($1)', [PRISMA_MIGRATE_LOCK]);
    await refuseRunningServers(client);
    await client.query('BEGIN');
    await clear(client, replace);
    await applyMigrations(
      client,
      migrations.filter(({ name }) => manifest.migrations.includes(name)),
    );
    const rows = await fill(client, backup);
    await applyMigrations(client, migrations);
    await client.query('COMMIT');
    return { release: manifest.release, takenAt: manifest.takenAt, rows };
  });
}

async function refuseRunningServers(client: PoolClient): Promise<void> {
  const { rowCount } = await client.query(`
    SELECT FROM pg_stat_activity
    WHERE datname = current_database() AND application_name = current_setting('application_name')
      AND pid <> pg_backend_pid()`);
  if (!rowCount) return;
  const message =
    'Another Adit is using this database. Stop every server and worker first. Nothing was changed.';
  throw InputError.of('DATABASE_IN_USE', message);
}

async function clear(client: PoolClient, mayReplace: boolean): Promise<void> {
  const { tables, enums } = await objectsMadeBy(client, await migrationsIn(client));
  for (const { name } of mayReplace ? [] : tables) {
    if (!(await client.query(`SELECT FROM ${quoted([name])} LIMIT 1`)).rowCount) continue;
    const message =
      'This database already holds data. Nothing was changed. Add --replace to discard that data.';
    throw InputError.of('DATABASE_NOT_EMPTY', message);
  }
  await client.query(`DROP TABLE ${quoted([...namesOf(tables), '_prisma_migrations'])}`);
  if (enums.length > 0) await client.query(`DROP TYPE ${quoted(enums)}`);
  // The next server makes the job queue anew, and fills it from the runs.
  await client.query('DROP SCHEMA IF EXISTS graphile_worker CASCADE');
}

/** Gives the number of rows. */
async function fill(client: PoolClient, { path, manifest, migrations }: CheckedBackup): Promise<number> {
  const { tables, partitions, sequences } = manifest;
  // Without them the tables fill in any order, and adding them again checks each table in one pass.
  const foreignKeys = await foreignKeysOf(client, tables);
  for (const { drop } of foreignKeys) await client.query(drop);
  // Rows that a migration itself adds are in the backup too.
  await client.query(`TRUNCATE ${quoted(namesOf(tables))}`);
  for (const { name, parent, bounds } of partitions)
    await client.query(
      `CREATE TABLE IF NOT EXISTS ${quoted([name])} PARTITION OF ${quoted([parent])} ${bounds}`,
    );

  let rowCount = 0;
  const reread = await readArchive(path, namesOf(migrations), async ({ name, columns }, rows) => {
    const copy = client.query(copyFrom(`COPY ${quoted([name])} (${quoted(columns)}) FROM STDIN`));
    await pipeline(rows, copy);
    rowCount += copy.rowCount;
  });
  if (reread.takenAt !== manifest.takenAt)
    throw InputError.of('BAD_BACKUP', `${path} was replaced while it was read. Nothing was changed.`);

  for (const { add } of foreignKeys) await client.query(add);
  for (const { name, lastValue } of sequences)
    await client.query('SELECT setval($1, $2)', [quoted([name]), lastValue]);
  await client.query(`ANALYZE ${quoted(namesOf(tables))}`);
  return rowCount;
}

function namesOf(items: { name: string }[]): string[] {
  return items.map(({ name }) => name);
}
