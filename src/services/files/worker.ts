// Does one task, and ends.
import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '../../model/fault';
import { TASKS, type Outcome, type Tasks } from './tasks';

function outcomeOf({ name, input }: { name: keyof Tasks; input: never }): Outcome<unknown> {
  try {
    return { result: TASKS[name](input) };
  } catch (error) {
    if (error instanceof InputError) return { faults: error.faults };
    throw error;
  }
}

parentPort?.postMessage(outcomeOf(workerData as Parameters<typeof outcomeOf>[0]));
