import { randomUUID } from 'node:crypto';
import { Client } from 'pg';
import { pino } from 'pino';
import { Store } from '../../src/store/store';

export const silentLog = pino({ level: 'silent' });

export async function sql(url, text, values?) {
  const client = new Client(url);
  await client.connect();
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}

/** The URL of a new database on the run's Postgres: migrated, unless it is to be `empty`. */
export async function createDatabase({ empty = false } = {}) {
  const postgres = process.env.ADIT_TEST_POSTGRES!;
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  await sql(postgres, `CREATE DATABASE ${name} TEMPLATE ${empty ? 'template0' : 'migrated'}`);
  return postgres.replace(/postgres$/, name);
}

export async function openStore(url?: string) {
  return Store.open(url ?? (await createDatabase()), silentLog);
}

/** Makes one database unreachable, as if Postgres were down, until the function that it gives is called. */
export async function cutOffDatabase(url) {
  const postgres = process.env.ADIT_TEST_POSTGRES;
  const name = new URL(url).pathname.slice(1);
  await sql(postgres, `ALTER DATABASE ${name} ALLOW_CONNECTIONS false`);
  await sql(postgres, 'SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = $1', [
    name,
  ]);
  return async () => void (await sql(postgres, `ALTER DATABASE ${name} ALLOW_CONNECTIONS true`));
}
