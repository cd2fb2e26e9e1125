import type { StepJob } from './jobs';

/** The uses of one resource, in order of their starts. */
export class Bookings {
  count = 0;
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  readonly jobs: StepJob[] = [];
  /** No use has been longer, which tells how far back an overlap can begin. */
  private longest = 0;

  add(job: StepJob, start: number, end: number): void {
    const { starts, ends, jobs } = this;
    let at = this.count++;
    for (; at > 0 && starts[at - 1] > start; at--) {
      starts[at] = starts[at - 1];
      ends[at] = ends[at - 1];
      jobs[at] = jobs[at - 1];
    }
    starts[at] = start;
    ends[at] = end;
    jobs[at] = job;
    if (end - start > this.longest) this.longest = end - start;
  }

  remove(job: StepJob, start: number): void {
    const { starts, ends, jobs } = this;
    let at = this.firstStartingFrom(start);
    while (jobs[at] !== job) at++;
    for (this.count--; at < this.count; at++) {
      starts[at] = starts[at + 1];
      ends[at] = ends[at + 1];
      jobs[at] = jobs[at + 1];
    }
  }

  firstStartingFrom(time: number): number {
    let low = 0;
    for (let high = this.count; low < high;) {
      const middle = (low + high) >> 1;
      if (this.starts[middle] < time) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** No use before this place ends after `time`. */
  firstEndingAfter(time: number): number {
    return this.firstStartingFrom(time - this.longest + 1);
  }
}

export function bookingsFor(resources: number): Bookings[] {
  return Array.from({ length: resources }, () => new Bookings());
}
