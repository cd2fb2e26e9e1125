import type { Job } from './jobs';
import type { Journey } from './journey';
import type { Window } from './journey-finder';
import { BREACH } from './prices';
import { NEVER, type Roads } from './roads';
import { Traffic } from './traffic';

/** The journeys that are placed so far, and the traffic that they make. */
export class Timetable {
  readonly traffic: Traffic;
  /** By job. */
  readonly journeys: (Journey | undefined)[];
  private readonly firstStarts: Int32Array;
  private readonly lastStarts: Int32Array;

  constructor(
    readonly roads: Roads,
    readonly jobs: readonly Job[],
  ) {
    this.traffic = new Traffic(roads);
    this.journeys = jobs.map(() => undefined);
    this.firstStarts = new Int32Array(jobs.length);
    this.lastStarts = new Int32Array(jobs.length).fill(NEVER);
  }

  get conflicts(): number {
    let total = 0;
    for (let kind = 0; kind < BREACH; kind++) total += this.traffic.trouble[kind];
    return total;
  }

  place(job: Job, journey: Journey): void {
    this.journeys[job.index] = journey;
    this.traffic.book(job, journey, 1);
  }

  lift(job: Job): Journey | undefined {
    const journey = this.journeys[job.index];
    if (journey) this.traffic.book(job, journey, -1);
    this.journeys[job.index] = undefined;
    return journey;
  }

  /** Changes only what differs. An empty list clears the timetable. */
  load(journeys: readonly (Journey | undefined)[]): void {
    for (const job of this.jobs) if (this.journeys[job.index] !== journeys[job.index]) this.lift(job);
    for (const job of this.jobs) {
      const journey = journeys[job.index];
      if (journey && !this.journeys[job.index]) this.place(job, journey);
    }
  }

  /** The soonest that a job may start. What it follows must be placed, or among the lifted jobs of `windowOf`. */
  firstStartOf({ earliestStart, previous, leader }: Job): number {
    let first = earliestStart;
    if (previous) {
      const end =
        this.journeys[previous.index]?.end ?? this.firstStarts[previous.index] + previous.leastDuration;
      first = Math.max(first, end + previous.turnaround);
    }
    if (leader) {
      const start = this.journeys[leader.index]?.start ?? this.firstStarts[leader.index];
      first = Math.max(first, start + this.roads.minDepartureGap);
    }
    return first;
  }

  /** The times that leave room for the other jobs, placed or not. `lifted` is in order of index, and holds the job. */
  windowOf(job: Job, lifted: readonly Job[], deadline: number): Window {
    const { journeys, firstStarts, lastStarts } = this;
    for (const other of lifted)
      if (!journeys[other.index]) firstStarts[other.index] = this.firstStartOf(other);
    for (let at = lifted.length - 1; at >= 0; at--) {
      const other = lifted[at];
      if (!journeys[other.index]) lastStarts[other.index] = this.lastStartOf(other, deadline);
    }
    const window = {
      firstStart: firstStarts[job.index],
      lastStart: lastStarts[job.index],
      lastEnd: this.lastEndOf(job, deadline),
    };
    for (const other of lifted) lastStarts[other.index] = NEVER;
    return window;
  }

  private lastStartOf(job: Job, deadline: number): number {
    const { follower, leastDuration } = job;
    const last = this.lastEndOf(job, deadline) - leastDuration;
    return follower
      ? Math.min(last, this.startOrLast(follower, deadline) - this.roads.minDepartureGap)
      : last;
  }

  private lastEndOf({ next, turnaround }: Job, deadline: number): number {
    return next ? this.startOrLast(next, deadline) - turnaround : deadline;
  }

  private startOrLast(job: Job, deadline: number): number {
    return (
      this.journeys[job.index]?.start ?? Math.min(this.lastStarts[job.index], deadline - job.leastToFinish)
    );
  }
}
