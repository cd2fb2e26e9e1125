import { DatabaseError, type PoolClient } from 'pg';
import { InputError } from '../../model/fault';
import { appliedMigrations, readMigrations, refuseNewerData, type Migration } from '../migrate';
import { checkDatabase, connectionError, createPool, isOutage } from '../pool';

/** A large table may take its time. */
const SETTINGS = 'SET statement_timeout = 0; SET idle_in_transaction_session_timeout = 0';

/** One connection, which migrates nothing. Closing it frees its locks, and rolls back what was not committed. */
export async function withSession<Result>(
  url: string,
  work: (client: PoolClient) => Promise<Result>,
): Promise<Result> {
  await checkDatabase(url);
  const pool = createPool(url);
  let client: PoolClient | undefined;
  try {
    client = await pool.connect();
    await client.query(SETTINGS);
    return await work(client);
  } catch (error) {
    if (!client || isOutage(error)) throw connectionError(error as Error);
    if (!(error instanceof DatabaseError)) throw error;
    const cause = [error.message, error.detail].filter(Boolean).join(': ').replace(/\.$/, '');
    throw InputError.of('DATABASE', `Postgres refused: ${cause}. Nothing was changed.`);
  } finally {
    client?.release(true);
    await pool.end();
  }
}

/** Refuses a database that a newer release has written. Call it in a transaction. */
export async function migrationsIn(client: PoolClient): Promise<Migration[]> {
  const known = readMigrations();
  const applied = await appliedMigrations(client);
  refuseNewerData(applied, known);
  return known.filter(({ name }) => applied.includes(name));
}
