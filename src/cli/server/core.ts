import type { Logger } from 'pino';
import type { Core } from '../../services/dependencies';
import type { startEmbeddedPostgres } from '../../store/embedded/embedded-postgres';
import { Store } from '../../store/store';
import type { Lifetime } from './lifetime';
import type { CoreSettings } from './settings';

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
