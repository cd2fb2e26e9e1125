// On a large site, a shift's first order takes a second or more, and positions and screens must not wait for it. So such
// a shift is started in a thread of its own, which like one more server shares only Postgres.
import { once } from 'node:events';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { InputError } from '../../model/fault';
import { shiftsChanged } from '../../store/shifts/shifts';
import { readStartSize } from '../../store/shifts/start-size';
import type { Core } from '../core';
import { STARTS, type StartOutcome, type StartRequests, type StartOrder } from './start-shift';

// The built file, from src/ as well as from dist/.
const WORKER_PATH = join(__dirname, '../../../dist/services/shifts/start-worker.js');

/** With fewer visits in its schedules, a start holds the event loop up too briefly to be worth a thread. */
const LEAST_VISITS = 5000;

/** One thread at a time, which bounds the memory. */
let last: Promise<unknown> = Promise.resolve();

/** Gives the new shift's id. */
export async function startAside<Kind extends keyof StartRequests>(
  core: Core,
  kind: Kind,
  request: StartRequests[Kind],
): Promise<string> {
  const { store, limits } = core;
  const size = await readStartSize(store, request);
  if (!size || size.visits < LEAST_VISITS) return STARTS[kind](core, request);

  const turn = last.then(() => inThread({ databaseUrl: store.url, limits, kind, request }));
  last = turn.catch(() => undefined);
  const outcome = await turn;
  if ('faults' in outcome) throw new InputError(outcome.faults);
  if ('failure' in outcome) throw Object.assign(new Error(), outcome.failure);
  // Its notification may still be on the way, and whoever gets the answer may at once send positions.
  store.events.deliver([{ topic: shiftsChanged.name, key: size.networkId, payload: undefined }]);
  return outcome.shiftId;
}

async function inThread(order: StartOrder): Promise<StartOutcome> {
  const worker = new Worker(WORKER_PATH, { workerData: order });
  const [outcome] = (await once(worker, 'message')) as [StartOutcome];
  return outcome;
}
