// One round of forecasting: from the shift as it is, and what the last round left, to a forecast with its warnings.
import type { Shift } from '../../dispatch/shift';
import { updatedEvidence, type Evidence } from './evidence';
import { forecastJobs, type JobForecast } from './forecast';
import { outlookOf } from './outlook';
import { updatedWatches, type JobWatch, type Warning } from './warnings';

export interface Forecast {
  atSeconds: number;
  /** The open ones. The shift as a whole comes first. */
  jobs: JobForecast[];
  warnings: Warning[];
}

/** It is stored. One of another version is dropped, which costs only what the shift has shown so far. */
export const MEMORY_VERSION = 1;

export interface Memory {
  version: typeof MEMORY_VERSION;
  evidence: Evidence;
  watches: JobWatch[];
}

export interface Round {
  forecast: Forecast;
  memory: Memory;
}

/** It pauses often, and the shift may go on meanwhile. */
export function* forecastRound(shift: Shift, memory?: Memory): Generator<void, Round> {
  const before = memory?.evidence;
  const outlook = yield* outlookOf(shift, before?.seenUntilSeconds);
  const evidence = yield* updatedEvidence(before, outlook);
  const jobs = yield* forecastJobs(outlook, evidence);
  const { watches, warnings } = updatedWatches(memory?.watches ?? [], { outlook, before, evidence, jobs });
  for (const { kind, id, cause } of warnings)
    jobs.find((job) => job.kind === kind && job.id === id)!.cause = cause;
  return {
    forecast: { atSeconds: outlook.nowSeconds, jobs, warnings },
    memory: { version: MEMORY_VERSION, evidence, watches },
  };
}

export function withoutPause<Result>(work: Generator<void, Result>): Result {
  for (;;) {
    const next = work.next();
    if (next.done) return next.value;
  }
}
