// What a database holds, read from Postgres's catalogue, so that a new table needs no change to backups.
import { randomUUID } from 'node:crypto';
import { escapeIdentifier, type PoolClient } from 'pg';
import type { Migration } from '../migrate';
import type { Manifest, Table } from './archive';

export interface Objects {
  /** Without partitions, whose rows are read and written through their parent. */
  tables: Table[];
  sequences: string[];
  enums: string[];
}

export function quoted(names: string[]): string {
  return names.map((name) => escapeIdentifier(name)).join(', ');
}

/**
 * Finds out by applying the migrations to a schema of its own, and undoing that. So what others keep in the same
 * database is neither backed up nor dropped. Call it in a transaction.
 */
export async function objectsMadeBy(client: PoolClient, migrations: Migration[]): Promise<Objects> {
  const schema = `adit_${randomUUID().replaceAll('-', '')}`;
  await client.query(`SAVEPOINT trial; CREATE SCHEMA ${schema}; SET LOCAL search_path = ${schema}`);
  for (const { sql } of migrations) await client.query(sql);
  const { rows: tables } = await client.query<Table>(
    `SELECT relname AS name, array_agg(attname::text ORDER BY attnum) AS columns
     FROM pg_class JOIN pg_attribute ON attrelid = pg_class.oid
     WHERE relnamespace = $1::regnamespace AND relkind IN ('r', 'p') AND NOT relispartition
       AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
     GROUP BY relname ORDER BY relname`,
    [schema],
  );
  const names = async (query: string): Promise<string[]> =>
    (await client.query<{ name: string }>(query, [schema])).rows.map(({ name }) => name);
  const sequences = await names('SELECT sequencename AS name FROM pg_sequences WHERE schemaname = $1');
  const enums = await names(
    "SELECT typname AS name FROM pg_type WHERE typnamespace = $1::regnamespace AND typtype = 'e'",
  );
  await client.query('ROLLBACK TO SAVEPOINT trial');
  return { tables, sequences, enums };
}

export async function partitionsOf(client: PoolClient, tables: Table[]): Promise<Manifest['partitions']> {
  const { rows } = await client.query<Manifest['partitions'][number]>(
    `SELECT child.relname AS name, parent.relname AS parent, pg_get_expr(child.relpartbound, child.oid) AS bounds
     FROM pg_inherits JOIN pg_class AS child ON child.oid = inhrelid JOIN pg_class AS parent ON parent.oid = inhparent
     WHERE inhparent = ANY ($1::regclass[]) ORDER BY child.relname`,
    [regclassesOf(tables)],
  );
  return rows;
}

/** Sequences stand outside snapshots. Read after the snapshot is taken, they are past every id in it. */
export async function usedSequences(client: PoolClient, names: string[]): Promise<Manifest['sequences']> {
  const { rows } = await client.query<Manifest['sequences'][number]>(
    `SELECT sequencename AS name, last_value::text AS "lastValue" FROM pg_sequences
     WHERE schemaname = current_schema() AND sequencename = ANY ($1) AND last_value IS NOT NULL ORDER BY name`,
    [names],
  );
  return rows;
}

/** The statements that drop each foreign key of the tables, and that add it again. */
export async function foreignKeysOf(
  client: PoolClient,
  tables: Table[],
): Promise<{ drop: string; add: string }[]> {
  const { rows } = await client.query<{ drop: string; add: string }>(
    `SELECT format('ALTER TABLE %s DROP CONSTRAINT %I', conrelid::regclass, conname) AS drop,
       format('ALTER TABLE %s ADD CONSTRAINT %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid)) AS add
     FROM pg_constraint WHERE contype = 'f' AND conparentid = 0 AND conrelid = ANY ($1::regclass[])`,
    [regclassesOf(tables)],
  );
  return rows;
}

function regclassesOf(tables: Table[]): string[] {
  return tables.map(({ name }) => escapeIdentifier(name));
}
