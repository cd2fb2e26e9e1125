// Starts one shift, and ends.
import { parentPort, workerData } from 'node:worker_threads';
import pino from 'pino';
import { InputError } from '../../model/fault';
import { Store } from '../../store/store';
import { STARTS, type StartOrder, type StartOutcome, type StartRequests } from './start-shift';

const send = (outcome: StartOutcome): void => parentPort!.postMessage(outcome);

async function start<Kind extends keyof StartRequests>(order: StartOrder<Kind>): Promise<void> {
  const { databaseUrl, limits, kind, request } = order;
  // The server logs an outage for itself, and any other failure when it is told of it.
  const log = pino({ enabled: false });
  const store = await Store.open(databaseUrl, log, { migrates: false });
  try {
    send({ shiftId: await STARTS[kind]({ store, log, limits }, request) });
  } finally {
    await store.close();
  }
}

void start(workerData as StartOrder)
  .catch((error: NodeJS.ErrnoException) => {
    const { message, stack, code } = error;
    send(error instanceof InputError ? { faults: error.faults } : { failure: { message, stack, code } });
  })
  // In a thread, this ends only the thread.
  .finally(() => process.exit());
