import { Pool } from 'pg';
import type { Logger } from 'pino';
import { InputError } from '../model/fault';

const CONNECT_TIMEOUT_MS = 5000;

const SESSION_SETTINGS = `
  -- Prisma reads every time as UTC, whatever offset Postgres prints.
  SET TIME ZONE 'UTC';
  -- A process that is paused or cut off must not keep its locks.
  SET idle_in_transaction_session_timeout = '15s';
  -- What is acknowledged must be on disk.
  SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'`;

export function createPool(url: string, log?: Logger): Pool {
  const pool = new Pool({
    connectionString: url,
    max: 16,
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
