// Reading an upload or writing a report can take seconds, and the event loop is dispatching vehicles. So such
// tasks go to a thread with limits on its memory and time, one after another.
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { InputError } from '../../model/fault';
import type { Part } from '../core';
import { limitError, type Limits } from '../limits';
import type { Outcome, Tasks } from './tasks';

// The built file, from src/ as well as from dist/.
const WORKER_PATH = join(__dirname, '../../../dist/services/files/worker.js');

/** A preview is soon followed by its import, and starting a thread takes longer than reading most files. */
const KEEP_IDLE_MS = 30_000;

export class FileThread implements Part {
  private last: Promise<unknown> = Promise.resolve();
  private unfinished = 0;
  private worker?: Worker;
  private idleTimer?: NodeJS.Timeout;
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
    await this.dismiss();
  }

  private async dismiss(): Promise<void> {
    const { worker } = this;
    this.worker = undefined;
    clearTimeout(this.idleTimer);
    await worker?.terminate();
  }

  private async inThread<Result>(order: object): Promise<Outcome<Result>> {
    const { limits } = this;
    const stopping = InputError.of('UNAVAILABLE', 'The server is stopping. Try again shortly.');
    if (this.isStopped) throw stopping;
    clearTimeout(this.idleTimer);
    const resourceLimits = { maxOldGenerationSizeMb: limits.fileMegabytes };
    const worker = (this.worker ??= new Worker(WORKER_PATH, { resourceLimits }).on('error', () => {}));
    const over = new AbortController();
    const { signal } = over;
    const failWith = (error: InputError) => (): never => {
      throw error;
    };
    const tooSlow = limitError(limits, 'fileSeconds', 'The files take too many seconds to read or write.');
    try {
      worker.postMessage(order);
      const [outcome] = (await Promise.race([
        once(worker, 'message', { signal }),
        once(worker, 'exit', { signal }).then(failWith(stopping)),
        sleep(limits.fileSeconds * 1000, undefined, { signal }).then(failWith(tooSlow)),
      ])) as [Outcome<Result>];
      worker.unref();
      this.idleTimer = setTimeout(() => void this.dismiss(), KEEP_IDLE_MS).unref();
      return outcome;
    } catch (error) {
      void this.dismiss();
      if ((error as NodeJS.ErrnoException).code !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
      throw limitError(limits, 'fileMegabytes', 'The files take too many megabytes of memory.');
    } finally {
      over.abort();
    }
  }
}
