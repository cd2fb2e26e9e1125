import { InputError } from '../../model/fault';
import { counted } from '../../model/words';
import { runWorker } from '../../services/runs/run-worker';
import { openCore } from './core';
import { Lifetime, runUntilSignal } from './lifetime';
import { createLog } from './log';
import { coreSettings } from './settings';

export async function work(runs: number): Promise<void> {
  const settings = coreSettings({ dataDir: '' }, process.env);
  const log = createLog(process.env);
  await runUntilSignal(log, () =>
    Lifetime.begin(log, async (lifetime) => {
      await lifetime.add(runWorker(await openCore(lifetime, settings, log, refuseEmbedded), runs));
      console.log(`The worker is ready, for ${counted(runs, 'run')} at a time. Ctrl-C stops it.`);
      return {};
    }),
  );
}

/** The embedded Postgres listens on one machine only, where the server itself can solve. */
function refuseEmbedded(): never {
  throw InputError.of('INVALID_SETTING', 'A worker needs DATABASE_URL: the Postgres that the servers use.');
}
