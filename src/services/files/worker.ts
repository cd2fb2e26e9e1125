// Does one task for each message.
import { parentPort } from 'node:worker_threads';
import { InputError } from '../../model/fault';
import { TASKS, type Outcome, type Tasks } from './tasks';

interface Order {
  name: keyof Tasks;
  input: never;
}

function outcomeOf({ name, input }: Order): Outcome<unknown> {
  try {
    return { result: TASKS[name](input) };
  } catch (error) {
    if (error instanceof InputError) return { faults: error.faults };
    throw error;
  }
}

parentPort?.on('message', (order: Order) => parentPort?.postMessage(outcomeOf(order)));
