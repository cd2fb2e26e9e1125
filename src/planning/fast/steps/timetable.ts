import type { Job } from './jobs';
import type { Journey } from './journey';
import { BREACH } from './prices';
import type { Roads } from './roads';
import { Traffic } from './traffic';
import { Windows } from './windows';

/** The journeys that are placed so far, and the traffic that they make. */
export class Timetable {
  readonly traffic: Traffic;
  /** By job. */
  readonly journeys: (Journey | undefined)[];
  readonly windows: Windows;
  /** No journey that was ever placed ends later. */
  latestEnd = 0;

  constructor(
    readonly roads: Roads,
    readonly jobs: readonly Job[],
  ) {
    this.traffic = new Traffic(roads);
    this.journeys = jobs.map(() => undefined);
    this.windows = new Windows(this.journeys, roads.minDepartureGap);
  }

  get conflicts(): number {
    let total = 0;
    for (let kind = 0; kind < BREACH; kind++) total += this.traffic.trouble[kind];
    return total;
  }

  place(job: Job, journey: Journey): void {
    this.journeys[job.index] = journey;
    this.latestEnd = Math.max(this.latestEnd, journey.end);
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
}
