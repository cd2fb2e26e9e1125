// Reading an upload or writing a report can take seconds, and the event loop is dispatching vehicles. So each such
// task gets a thread with limits on its memory and time, one task after another.
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { InputError } from '../../model/fault';
import type { Part } from '../core';
import { limitError, type Limits } from '../limits';
import type { Outcome, Tasks } from './tasks';

// The built file, from src/ as well as from dist/.
const WORKER_PATH = join(__dirname, '../../../dist/services/files/worker.js');

export class FileThread implements Part {
  private last: Promise<unknown> = Promise.resolve();
  private unfinished = 0;
  private worker?: Worker;
  private isStopped = false;

  constructor(private readonly limits: Limits) {}

  async run<Name extends keyof Tasks>(
    name: Name,
    input: Parameters<Tasks[Name]>[0],
  ): Promise<ReturnType<Tasks[Name]>> {
    if (this.unfinished >= this.limits.fileTasks)
      throw limitError(
        this.limits,
        'fileTasks',
        'Too many files are being read or written. Try again shortly.',
      );
    this.unfinished++;
    const turn = this.last.then(() => this.inThread<ReturnType<Tasks[Name]>>({ name, input }));
    this.last = turn.catch(() => undefined).then(() => this.unfinished--);
    const outcome = await turn;
    if ('faults' in outcome) throw new InputError(outcome.faults);
    return outcome.result;
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    await this.worker?.terminate();
  }

  private inThread<Result>(workerData: object): Promise<Outcome<Result>> {
    const { limits } = this;
    const stopping = InputError.of('UNAVAILABLE', 'The server is stopping. Try again shortly.');
    if (this.isStopped) throw stopping;
    const worker = new Worker(WORKER_PATH, {
      workerData,
      resourceLimits: { maxOldGenerationSizeMb: limits.fileMegabytes },
    });
    this.worker = worker;
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        reject(limitError(limits, 'fileSeconds', 'The files take too many seconds to read or write.'));
        void worker.terminate();
      }, limits.fileSeconds * 1000);
      worker.once('message', resolve);
      worker.once('error', (error: NodeJS.ErrnoException) => {
        const isFull = error.code === 'ERR_WORKER_OUT_OF_MEMORY';
        reject(
          isFull
            ? limitError(limits, 'fileMegabytes', 'The files take too many megabytes of memory.')
            : error,
        );
      });
      worker.once('exit', () => {
        clearTimeout(timer);
        reject(stopping);
      });
    });
  }
}
