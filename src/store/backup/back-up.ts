// The job queue is left out: servers queue again every run whose row says that it waits.
import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import type { PoolClient } from 'pg';
import { to as copyTo } from 'pg-copy-streams';
import { InputError } from '../../model/fault';
import { PRISMA_MIGRATE_LOCK } from '../migrate';
import { packageVersion } from '../package-files';
import { archiveOf, FORMAT_VERSION, type Manifest, type Table } from './archive';
import { objectsMadeBy, partitionsOf, quoted, usedSequences } from './catalog';
import { migrationsIn, withSession } from './session';

export interface BackupSummary {
  /** The release that made the backup. */
  release: string;
  takenAt: string;
  rows: number;
}

/** Writes one snapshot of the database, as it is and without migrating it. Servers go on meanwhile. */
export function backUp(url: string, output: Writable): Promise<BackupSummary> {
  return withSession(url, async (client) => {
    const manifest = await beginSnapshot(client);
    let rows = 0;
    async function* rowsOf({ name, columns }: Table): AsyncGenerator<Buffer> {
      const copy = client.query(copyTo(`COPY (SELECT ${quoted(columns)} FROM ${quoted([name])}) TO STDOUT`));
      for await (const chunk of copy as AsyncIterable<Buffer>) yield chunk;
      // The count comes after the last row.
      await client.query('SELECT');
      rows += copy.rowCount;
    }
    await pipeline(archiveOf(manifest, rowsOf), createGzip(), output);
    return { release: manifest.release, takenAt: manifest.takenAt, rows };
  });
}

async function beginSnapshot(client: PoolClient): Promise<Manifest> {
  await client.query('SELECT pg_advisory_lock($1)', [PRISMA_MIGRATE_LOCK]);
  await client.query('BEGIN');
  const migrations = await migrationsIn(client);
  if (migrations.length === 0) throw InputError.of('NO_DATA', 'There is no Adit data in this database.');
  const { tables, sequences } = await objectsMadeBy(client, migrations);
  await client.query('ROLLBACK');

  await client.query('BEGIN ISOLATION LEVEL REPEATABLE READ, READ ONLY');
  // Before the first query takes the snapshot: a partition that is dropped after that would be missing from it.
  await client.query(`LOCK TABLE ${quoted(tables.map(({ name }) => name))} IN ACCESS SHARE MODE`);
  // From here the table locks hold a migration off, and a server that has none to apply can start.
  await client.query('SELECT pg_advisory_unlock($1)', [PRISMA_MIGRATE_LOCK]);
  return {
    formatVersion: FORMAT_VERSION,
    release: packageVersion(),
    migrations: migrations.map(({ name }) => name),
    takenAt: new Date().toISOString(),
    tables,
    partitions: await partitionsOf(client, tables),
    sequences: await usedSequences(client, sequences),
  };
}
