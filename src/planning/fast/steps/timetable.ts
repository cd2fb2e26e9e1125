import type { StepJob } from './jobs';
import type { TimedRoute } from './timed-route';
import { BREACH } from './prices';
import type { StepNetwork } from './step-network';
import { BookedTraffic } from './traffic';
import { Windows } from './windows';

/** The routes that are placed so far, and the traffic that they make. */
export class StepTimetable {
  readonly traffic: BookedTraffic;
  /** By job. */
  readonly routes: (TimedRoute | undefined)[];
  readonly windows: Windows;
  /** No route that was ever placed ends later. */
  latestEnd = 0;

  constructor(
    readonly roads: StepNetwork,
    readonly jobs: readonly StepJob[],
  ) {
    this.traffic = new BookedTraffic(roads);
    this.routes = jobs.map(() => undefined);
    this.windows = new Windows(this.routes, roads.minDepartureGap);
  }

  get conflicts(): number {
    let total = 0;
    for (let kind = 0; kind < BREACH; kind++) total += this.traffic.trouble[kind];
    return total;
  }

  place(job: StepJob, route: TimedRoute): void {
    this.routes[job.index] = route;
    this.latestEnd = Math.max(this.latestEnd, route.end);
    this.traffic.book(job, route, 1);
  }

  lift(job: StepJob): TimedRoute | undefined {
    const route = this.routes[job.index];
    if (route) this.traffic.book(job, route, -1);
    this.routes[job.index] = undefined;
    return route;
  }

  /** Changes only what differs. An empty list clears the timetable. */
  load(routes: readonly (TimedRoute | undefined)[]): void {
    for (const job of this.jobs) if (this.routes[job.index] !== routes[job.index]) this.lift(job);
    for (const job of this.jobs) {
      const route = routes[job.index];
      if (route && !this.routes[job.index]) this.place(job, route);
    }
  }
}
