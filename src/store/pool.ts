import { Pool, type PoolClient } from 'pg';
import type { Logger } from 'pino';
import { InputError } from '../model/fault';

const CONNECT_TIMEOUT_MS = 5000;

const SESSION_SETTINGS = `
  -- Prisma reads every time as UTC, whatever offset Postgres prints.
  SET TIME ZONE 'UTC';
  -- Whatever an outside Postgres has as its defaults, values must read the same, and a lock must show what it waited for.
  SET DateStyle = ISO; SET IntervalStyle = postgres; SET extra_float_digits = 3; SET client_encoding = UTF8;
  SET default_transaction_isolation = 'read committed';
  -- Adit's tables stay where they are, though a schema named after the user is made later.
  SELECT set_config('search_path', relnamespace::regnamespace::text, false)
  FROM pg_class WHERE oid = to_regclass('_prisma_migrations');
  -- A process that is paused or cut off must not keep its locks.
  SET idle_in_transaction_session_timeout = '15s';
  -- What is acknowledged must be on disk.
  SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'`;

/** pg takes `sslmode=require` for `verify-full`. To Postgres's own programs it means: encrypt, with any certificate. */
export function connectionStringOf(url: string): string {
  const needsOption = /[?&]sslmode=(require|prefer)(&|$)/.test(url) && !url.includes('uselibpqcompat=');
  return needsOption ? `${url}&uselibpqcompat=true` : url;
}

export function createPool(url: string, log?: Logger): Pool {
  const pool = new Pool({
    connectionString: connectionStringOf(url),
    max: 16,
    // A thread that is busy for seconds, as dispatch can be, would time out on a connection that it was just making.
    min: 4,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    keepAlive: true,
    application_name: 'adit',
    // eslint-disable-next-line @typescript-eslint/no-misused-promises -- pg awaits it, though its types don't say so
    onConnect: async (client) => {
      await client.query(SESSION_SETTINGS);
    },
  });
  // Without listeners, a connection that breaks would end the process. Its user gets the error from the next query.
  const report = (error: Error): void => log?.debug({ err: error }, 'A database connection broke');
  return pool.on('error', report).on('connect', (client) => client.on('error', report));
}

/** Refuses a database that Adit can't work with. Gives the schema that holds its tables, or is to. */
export async function checkDatabase(url: string): Promise<string | undefined> {
  const pool = createPool(url);
  try {
    await refuseTransactionPooler(pool);
    return (
      (await pool.query<{ name: string | null }>('SELECT current_schema() AS name')).rows[0].name ?? undefined
    );
  } catch (error) {
    throw error instanceof InputError ? error : connectionError(error as Error);
  } finally {
    await pool.end();
  }
}

/**
 * Behind a pooler in transaction mode, a lock would be left behind and no notification would arrive. Such a pooler
 * shows in that two connections don't each keep a server process of their own.
 */
async function refuseTransactionPooler(pool: Pool): Promise<void> {
  const clients: PoolClient[] = [];
  const pids = [new Set<number>(), new Set<number>()];
  try {
    while (clients.length < 2) clients.push(await pool.connect());
    for (const at of [0, 0, 1, 1, 0])
      pids[at].add((await clients[at].query<{ pid: number }>('SELECT pg_backend_pid() AS pid')).rows[0].pid);
  } finally {
    for (const client of clients) client.release();
  }
  if (pids.every(({ size }) => size === 1) && new Set([...pids[0], ...pids[1]]).size === 2) return;
  const message =
    'DATABASE_URL leads to a pooler in transaction mode, such as PgBouncer. Adit needs LISTEN and session locks: connect to Postgres itself, or set pool_mode = session. Nothing was changed.';
  throw InputError.of('POOLED_DATABASE', message);
}

export function connectionError({ message, code }: NodeJS.ErrnoException): InputError {
  return InputError.of('NO_DATABASE', `Can't connect to Postgres: ${message || code}.`);
}

/** Socket errors, Postgres's classes for lost connections and shutdowns, and Prisma's codes for the same. */
const OUTAGE_CODES =
  /^(ECONN(REFUSED|RESET|ABORTED)|EPIPE|ETIMEDOUT|E(HOST|NET)UNREACH|ENOTFOUND|EAI_AGAIN|08...|57P0.|25P03|53300|P100[128]|P1017|P2024|P2028|P2037)$/;
const OUTAGE_MESSAGES =
  /Connection terminated|timeout exceeded when trying to connect|is not queryable|terminating connection|the database system is|not currently accepting connections|Can't reach database server|Server has closed the connection/;

/** Whether an error says that Postgres can't be reached, so that trying again later may work. */
export function isOutage(error: unknown): boolean {
  if (typeof error !== 'object' || error === null || (error as Error).name === 'InputError') return false;
  const { code, message, cause } = error as { code?: unknown; message?: unknown; cause?: unknown };
  return OUTAGE_CODES.test(String(code)) || OUTAGE_MESSAGES.test(String(message)) || isOutage(cause);
}
