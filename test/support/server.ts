// A real server inside the test's process, on a database of its own. It is stopped after the file's tests.
import { createLog } from '../../src/cli/server/log';
import { startServer } from '../../src/cli/server/server';
import { serverSettings, type ServerSettings } from '../../src/cli/server/settings';
import { checkSchedule } from '../../src/model/check';
import { DEFAULT_LIMITS, type Limits } from '../../src/services/limits';
import { currentScenarioVersion } from '../../src/store/scenarios';
import { insertSchedule } from '../../src/store/schedules';
import { ADMIN_KEY, clientOf } from './client';
import { createDatabase } from './database';

const stops: (() => Promise<void>)[] = [];
afterAll(() => Promise.all(stops.map((stop) => stop())));

type Options = Partial<Omit<ServerSettings, 'limits'>> & { limits?: Partial<Limits> };

/** To restart one, stop it and start another with its `databaseUrl`. ADIT_LOG_LEVEL=error shows what fails inside. */
export async function startTestServer({ limits, ...options }: Options = {}) {
  const databaseUrl = options.databaseUrl ?? (await createDatabase());
  const flags = { dataDir: 'unused', host: '127.0.0.1', port: 0, runs: 2, examples: false };
  const settings = serverSettings(flags, { DATABASE_URL: databaseUrl, ADIT_ADMIN_KEY: ADMIN_KEY });
  const logged: any[] = [];
  const log = createLog(process.env, {
    write(line) {
      logged.push(JSON.parse(line));
      if (process.env.ADIT_LOG_LEVEL) process.stderr.write(line);
    },
  });
  const { url, http, deps, stop } = await startServer(
    { ...settings, dispatchesOnEventLoop: true, ...options, limits: { ...DEFAULT_LIMITS, ...limits } },
    log,
  );
  stops.push(stop);

  /** Stores a given schedule without a run, and gives its id. */
  async function storeSchedule(scenarioId, schedule) {
    const { scenario, versionId } = await currentScenarioVersion(deps.store, scenarioId);
    const figures = checkSchedule(scenario, schedule);
    return deps.store.transaction((transaction) =>
      insertSchedule(transaction, { scenarioVersionId: versionId }, schedule, figures),
    );
  }
  return { ...clientOf(url, settings.adminKey), http, deps, databaseUrl, logged, stop, storeSchedule };
}

export type TestServer = Awaited<ReturnType<typeof startTestServer>>;
