import type { Logger } from 'pino';
import type { HttpServer } from '../../api/http/http-server';
import type { Dependencies } from '../../services/dependencies';
import { loadExamplesOnce } from '../../services/scenarios/examples';
import { startEmbeddedPostgres } from '../../store/embedded/embedded-postgres';
import { keptAdminKey } from './admin-key';
import { openCore } from './core';
import { Lifetime, type Running } from './lifetime';
import type { ServerSettings } from './settings';
import { wire } from './wiring';

export interface RunningServer extends Running {
  url: string;
  http: HttpServer;
  adminKey: string;
  deps: Dependencies;
}

export function startServer(settings: ServerSettings, log: Logger): Promise<RunningServer> {
  return Lifetime.begin(log, async (lifetime) => {
    const core = await openCore(lifetime, settings, log, startEmbeddedPostgres);
    const adminKey = settings.adminKey ?? keptAdminKey(settings.dataDir);
    if (settings.examples) await loadExamplesOnce(core);
    const { deps, http, parts } = wire(core, settings, adminKey);
    for (const part of parts) await lifetime.add(part);
    return { url: http.url, http, adminKey, deps };
  });
}
