// When each job of a running shift will be over, and the chance of meeting each deadline.
import { drawNormal, spreadFactor } from '../../model/problem/spread';
import { Random } from '../../model/random';
import { drawFortune, type Experience } from './experience';
import { Futures } from './futures';
import { areMet, endSecondsOf, type Deadline, type JobKind } from './jobs';
import type { Prospect } from './prospect';

const DRAWS = 250;
/** Repair may send one trip before or after others, which moves it by this share of the time until then. */
const REORDERING_SPREAD = 0.05;
/** Near its end a shift still wanders as much as it would in this time. */
const LEAST_LEFT_SECONDS = 120;

/** The end is before `earlySeconds` one time in ten, and after `lateSeconds` one time in ten. */
export interface EndRange {
  earlySeconds: number;
  medianSeconds: number;
  lateSeconds: number;
}

export interface DeadlineForecast extends Deadline {
  /** From 0 to 1; absent while its job is blocked. */
  chance?: number;
  /** Whether it is met if all that is left takes as long as planned. */
  isMetAsPlanned: boolean;
}

export interface JobForecast {
  kind: JobKind;
  id: string;
  /** Absent while it is blocked. */
  end?: EndRange;
  blockedBy?: string;
  deadlines: DeadlineForecast[];
  /** Of its warning, while it has one. */
  cause?: string;
}

/** It pauses after each draw, so that a server can do other work in between. One prospect gives one forecast. */
export function* forecastJobs(prospect: Prospect, experience: Experience): Generator<void, JobForecast[]> {
  const { nowSeconds, policy } = prospect;
  // Nothing goes wrong before the shift has started.
  const startSeconds = Math.max(0, nowSeconds);
  const futures = new Futures(prospect, experience.paces);
  yield;
  const planned = futures.asPlanned();
  const leftSeconds = planned.reduce(
    (most, seconds) => Math.max(most, seconds - startSeconds),
    LEAST_LEFT_SECONDS,
  );
  const tallies = prospect.jobs.map((job) => ({
    job,
    ends: new Float64Array(DRAWS),
    metCounts: job.deadlines.map(() => 0),
    asPlanned: job.blockedBy === undefined ? areMet(job, (step) => planned[step], nowSeconds) : [],
  }));
  const open = tallies.filter(({ job }) => job.blockedBy === undefined);
  for (let draw = 0; draw < DRAWS && open.length > 0; draw++) {
    // Each forecast meets the same fortunes, so a chance moves only when the shift does.
    const random = new Random(draw);
    const drawn = futures.draw(drawFortune(experience, prospect, leftSeconds, random), random);
    for (const { job, ends, metCounts } of open) {
      const stretch =
        policy === 'repair' && job.kind === 'trip' ? spreadFactor(REORDERING_SPREAD, drawNormal(random)) : 1;
      const fromSeconds = Math.max(startSeconds, job.notBeforeSeconds ?? 0);
      const times = (step: number): number =>
        drawn[step] + (stretch - 1) * Math.max(0, drawn[step] - fromSeconds);
      ends[draw] = endSecondsOf(job, times);
      if (metCounts.length > 0)
        areMet(job, times, nowSeconds).forEach((isMet, at) => (metCounts[at] += Number(isMet)));
    }
    yield;
  }
  return tallies.map(({ job: { kind, id, blockedBy, deadlines }, ends, metCounts, asPlanned }) => ({
    ...{ kind, id, blockedBy },
    end: blockedBy === undefined ? rangeOf(ends) : undefined,
    deadlines: deadlines.map((deadline, at) => ({
      ...deadline,
      chance:
        blockedBy === undefined ? metCounts[at] / DRAWS : hasPassed(deadline, nowSeconds) ? 0 : undefined,
      isMetAsPlanned: asPlanned.at(at) ?? false,
    })),
  }));
}

function hasPassed({ kind, limitSeconds }: Deadline, nowSeconds: number): boolean {
  return kind !== 'maxLoaded' && kind !== 'maxGap' && limitSeconds < nowSeconds;
}

function rangeOf(ends: Float64Array): EndRange {
  ends.sort();
  // One more end falls below the k-th of n with a chance of k in n + 1.
  const quantile = (share: number): number => ends[Math.round(share * (ends.length + 1)) - 1];
  return {
    earlySeconds: Math.floor(quantile(0.1)),
    medianSeconds: Math.round(quantile(0.5)),
    lateSeconds: Math.ceil(quantile(0.9)),
  };
}
