import { availableParallelism } from 'node:os';
import type { Scenario } from '../model/scenario';
import { parsePlanOptions } from '../planning/options';
import type { Plan, PlanOptions } from '../planning/plan';
import { PlanningRun, type FrontHooks } from '../planning/planning-run';
import { SearchThreads } from './search-threads';
import { sharedClockSeconds } from './shared-state';

export interface PlanHooks extends FrontHooks {
  /** An abort ends the search, and the plan is the best so far. */
  signal?: AbortSignal;
  /** The most heap that each thread may use. A plan that needs more is rejected. */
  memoryLimitMegabytes?: number;
  /** On Linux, the search takes only the processor time that other work leaves. */
  inBackground?: boolean;
}

// Each thread holds its own copy of the search, and beyond this many they mostly repeat each other.
const MAX_DEFAULT_THREADS = 8;
const DEFAULT_MEMORY_LIMIT_MEGABYTES = 2048;

/** Plans a scenario in worker threads. Rejects with an InputError where an option is wrong. */
export async function plan(
  scenario: Scenario,
  options: PlanOptions = {},
  hooks: PlanHooks = {},
): Promise<Plan> {
  const startedSeconds = sharedClockSeconds();
  const settings = parsePlanOptions(scenario, options, Math.min(availableParallelism(), MAX_DEFAULT_THREADS));
  const { signal, inBackground = false, memoryLimitMegabytes = DEFAULT_MEMORY_LIMIT_MEGABYTES } = hooks;
  const run = new PlanningRun(scenario, settings.objective, hooks);
  if (signal?.aborted) return run.plan();

  const threads = new SearchThreads(run, {
    scenario,
    settings,
    startedSeconds,
    memoryLimitMegabytes,
    inBackground,
  });
  const stop = (): void => threads.stop();
  signal?.addEventListener('abort', stop);
  try {
    await threads.finished;
    return run.plan();
  } finally {
    signal?.removeEventListener('abort', stop);
    threads.close();
  }
}
