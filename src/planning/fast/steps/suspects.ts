import type { Random } from '../../../model/random';
import type { StepJob } from './jobs';
import { BREACH } from './prices';
import type { StepTimetable } from './timetable';

const BREACH_FIRST_CHANCE = 0.8;

/** The jobs that may be in trouble. One that proves not to be is forgotten. */
export class Suspects {
  private readonly jobs: StepJob[];
  private readonly isSuspect: Uint8Array;

  constructor(
    private readonly timetable: StepTimetable,
    private readonly random: Random,
  ) {
    this.jobs = timetable.jobs.slice();
    this.isSuspect = new Uint8Array(this.jobs.length).fill(1);
  }

  add(jobs: readonly StepJob[]): void {
    for (const job of jobs) {
      if (!this.isSuspect[job.index]) this.jobs.push(job);
      this.isSuspect[job.index] = 1;
    }
  }

  /** A job in trouble, or any job where none is. */
  pick(): StepJob {
    const { timetable, random, jobs } = this;
    const { trouble, departures } = timetable.traffic;
    // One breach among a hundred conflicts keeps the timetable off the front, so it can't wait for its turn.
    if (trouble[BREACH] > 0 && random.chance(BREACH_FIRST_CHANCE))
      return random.pick(departures.flatMap((ofNode) => ofNode.breachingJobs()));
    while (jobs.length > 0) {
      const at = random.below(jobs.length);
      const job = jobs[at];
      timetable.place(job, timetable.lift(job)!);
      if (timetable.traffic.met.length > 0) return job;
      jobs[at] = jobs[jobs.length - 1];
      jobs.pop();
      this.isSuspect[job.index] = 0;
    }
    return random.pick(timetable.jobs);
  }
}
