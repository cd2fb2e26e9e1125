import Piscina from 'piscina';
import type { DrivenShift } from '../studies/drive';
import type { StepResult, StepTask } from '../studies/steps';
import type { DriveTask } from './study-worker';
import { workerPath } from './worker-path';

const IDLE_THREAD_MS = 30_000;
const DEFAULT_MEMORY_LIMIT_MEGABYTES = 2048;

export interface StudyThreadOptions {
  threads: number;
  /** On Linux, the threads take only the processor time that other work leaves. */
  inBackground?: boolean;
  /** The most heap for each thread. */
  memoryLimitMegabytes?: number;
}

/** Threads that plan and drive. Each starts when it is needed, and is kept a while, as warm code is far quicker. */
export class StudyThreads {
  private pool?: Piscina;

  constructor(private readonly options: StudyThreadOptions) {}

  /** An abort ends the thread, and rejects at once. */
  drive(task: DriveTask, signal?: AbortSignal): Promise<DrivenShift[]> {
    return this.run('drive', task, signal);
  }

  step(task: StepTask, signal?: AbortSignal): Promise<StepResult> {
    return this.run('step', task, signal);
  }

  async stop(): Promise<void> {
    await this.pool?.destroy();
  }

  private run<Result>(name: string, task: object, signal?: AbortSignal): Promise<Result> {
    const { threads, inBackground = false, memoryLimitMegabytes } = this.options;
    this.pool ??= new Piscina({
      filename: workerPath('study-worker'),
      workerData: { inBackground },
      minThreads: 0,
      maxThreads: threads,
      idleTimeout: IDLE_THREAD_MS,
      resourceLimits: { maxOldGenerationSizeMb: memoryLimitMegabytes ?? DEFAULT_MEMORY_LIMIT_MEGABYTES },
    });
    return this.pool.run(task, { name, signal }) as Promise<Result>;
  }
}
