// What runs in the thread of dispatch.
import { parentPort, workerData } from 'node:worker_threads';
import type { Limits } from '../../services/limits';
import { ShiftRunners } from '../../services/shifts/runners';
import { Store } from '../../store/store';
import { createLog } from './log';

const BEAT_MS = 250;

export interface ThreadSettings {
  databaseUrl: string;
  limits: Limits;
  logLevel: string;
}

export type ToThread = { type: 'stop' } | { type: 'settle'; shiftId: string; question: number };
export type FromThread = { type: 'beat'; count: number } | { type: 'settled'; question: number };

const { databaseUrl, limits, logLevel } = workerData as ThreadSettings;
const log = createLog({ ...process.env, ADIT_LOG_LEVEL: logLevel });
const send = (message: FromThread): void => parentPort!.postMessage(message);

async function dispatch(): Promise<void> {
  const store = await Store.open(databaseUrl, log, { migrates: false });
  const runners = new ShiftRunners({ store, log, limits });
  runners.start();
  const beat = (): void => send({ type: 'beat', count: runners.count });
  beat();
  setInterval(beat, BEAT_MS);
  await new Promise<void>((resolve) =>
    parentPort!.on('message', (message: ToThread) => {
      if (message.type === 'stop') return resolve();
      void runners.settled(message.shiftId).then(() => send({ type: 'settled', question: message.question }));
    }),
  );
  await runners.stop();
  await store.close();
}

// One forgotten promise is no reason to leave a site without dispatch.
process.on('unhandledRejection', (error) => log.error({ err: error }, 'A background task failed'));
void dispatch()
  .catch((error: unknown) => log.warn({ err: error }, 'Dispatch could not start; trying again'))
  // In a thread, this ends only the thread.
  .finally(() => process.exit());
