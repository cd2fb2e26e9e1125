import { existsSync } from 'node:fs';
import type { Logger } from 'pino';
import { InputError } from '../../model/fault';
import type { Core } from '../../services/core';
import { clusterFolder } from '../../store/embedded/cluster';
import type { startEmbeddedPostgres } from '../../store/embedded/embedded-postgres';
import { Store } from '../../store/store';
import type { Lifetime } from './lifetime';
import type { CoreSettings } from './settings';

/** For commands that work on a server's data: a mistyped folder should not look like success. */
export function requireData({ databaseUrl, dataDir }: CoreSettings): void {
  if (databaseUrl !== undefined || existsSync(clusterFolder(dataDir))) return;
  const message = `There is no Adit data in ${dataDir}. Give the server's folder with --data-dir, or set DATABASE_URL.`;
  throw InputError.of('DATA_FOLDER', message);
}

/** Opens the outside Postgres, or else the embedded one by way of `embedded`. */
export async function openCore(
  lifetime: Lifetime,
  { databaseUrl, dataDir, limits }: CoreSettings,
  log: Logger,
  embedded: typeof startEmbeddedPostgres,
): Promise<Core> {
  const postgres =
    databaseUrl === undefined ? await embedded(dataDir, { log }) : { url: databaseUrl, stop() {} };
  await lifetime.add(postgres);
  const store = await Store.open(postgres.url, log);
  await lifetime.add({ stop: () => store.close() });
  return { store, log, limits };
}
