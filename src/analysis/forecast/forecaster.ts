// One round of forecasting: from the shift as it is, and what the last round left, to a forecast with its warnings.
import type { Shift } from '../../dispatch/shift';
import { updatedExperience, type Experience } from './experience';
import { forecastJobs, type JobForecast } from './forecast';
import { prospectOf } from './prospect';
import { updatedWatches, type JobWatch, type DeadlineWarning } from './warnings';

export interface Forecast {
  atSeconds: number;
  /** The open ones. The shift as a whole comes first. */
  jobs: JobForecast[];
  warnings: DeadlineWarning[];
}

/** It is stored. One of another version is dropped, which costs only what the shift has shown so far. */
export const MEMORY_VERSION = 1;

export interface Memory {
  version: typeof MEMORY_VERSION;
  experience: Experience;
  watches: JobWatch[];
}

export interface Round {
  forecast: Forecast;
  memory: Memory;
}

/** It pauses often, and the shift may go on meanwhile. */
export function* forecastRound(shift: Shift, memory?: Memory): Generator<void, Round> {
  const before = memory?.experience;
  const prospect = yield* prospectOf(shift, before?.seenUntilSeconds);
  const experience = yield* updatedExperience(before, prospect);
  const jobs = yield* forecastJobs(prospect, experience);
  const { watches, warnings } = updatedWatches(memory?.watches ?? [], { prospect, before, experience, jobs });
  for (const { kind, id, cause } of warnings)
    jobs.find((job) => job.kind === kind && job.id === id)!.cause = cause;
  return {
    forecast: { atSeconds: prospect.nowSeconds, jobs, warnings },
    memory: { version: MEMORY_VERSION, experience, watches },
  };
}

export function withoutPause<Result>(work: Generator<void, Result>): Result {
  for (;;) {
    const next = work.next();
    if (next.done) return next.value;
  }
}
