import { Bookings } from './bookings';
import type { StepJob } from './jobs';
import { NEVER, type StepNetwork } from './step-network';

/** The starts from one node, and what one more does to the gaps between them. */
export class Departures extends Bookings {
  constructor(private readonly roads: StepNetwork) {
    super();
  }

  /** By how much a start at `time` changes the breaches. It is -1 where it helps to bridge a gap that is too long. */
  breachesAt(time: number): number {
    const gap = this.roads.minDepartureGap;
    const tooClose =
      gap === 0 ? 0 : this.firstStartingFrom(time + gap) - this.firstStartingFrom(time - gap + 1);
    if (this.roads.maxDepartureGap === NEVER) return tooClose;
    const { starts, count } = this;
    const after = this.firstStartingFrom(time);
    let breaches = tooClose;
    if (after > 0) breaches += this.lacking(time - starts[after - 1]);
    if (after < count) breaches += this.lacking(starts[after] - time);
    if (after > 0 && after < count) breaches -= this.lacking(starts[after] - starts[after - 1]);
    return breaches;
  }

  /** Starts from `time` until this one all make the same breaches. */
  alikeUntil(time: number): number {
    const { starts, count } = this;
    const { minDepartureGap: least, maxDepartureGap: most } = this.roads;
    let until = NEVER;
    if (least > 0) {
      const [nextClear, nextClose] = [
        this.firstStartingFrom(time - least + 1),
        this.firstStartingFrom(time + least),
      ];
      if (nextClear < count) until = starts[nextClear] + least - 1;
      if (nextClose < count) until = Math.min(until, starts[nextClose] - least);
    }
    if (most === NEVER) return until;
    const after = this.firstStartingFrom(time);
    if (after > 0)
      until = Math.min(until, starts[after - 1] + (this.lacking(time - starts[after - 1]) + 1) * most);
    if (after === count) return until;
    const lacking = this.lacking(starts[after] - time);
    return Math.min(until, lacking > 0 ? starts[after] - lacking * most - 1 : starts[after]);
  }

  /** The first time from `time` on that is not too close to another start. */
  firstClearFrom(time: number): number {
    const gap = this.roads.minDepartureGap;
    let clear = time;
    for (
      let at = this.firstStartingFrom(time - gap + 1);
      at < this.count && this.starts[at] < clear + gap;
      at++
    )
      clear = this.starts[at] + gap;
    return clear;
  }

  /** Adds to `met` the neighbours of a start at `time` that are too close to it, or too far from it. */
  findBreached(time: number, met: StepJob[]): void {
    const after = this.firstStartingFrom(time);
    for (let at = Math.max(0, after - 1); at <= after && at < this.count; at++) {
      if (this.isBreach(Math.abs(this.starts[at] - time))) met.push(this.jobs[at]);
    }
  }

  /** The jobs on both sides of each gap that is too short or too long. */
  breachingJobs(): StepJob[] {
    const jobs: StepJob[] = [];
    for (let at = 1; at < this.count; at++)
      if (this.isBreach(this.starts[at] - this.starts[at - 1])) jobs.push(this.jobs[at - 1], this.jobs[at]);
    return jobs;
  }

  private isBreach(gap: number): boolean {
    return gap < this.roads.minDepartureGap || gap > this.roads.maxDepartureGap;
  }

  /** How many more departures a gap needs in it. */
  private lacking(gap: number): number {
    return gap <= this.roads.maxDepartureGap ? 0 : Math.ceil(gap / this.roads.maxDepartureGap) - 1;
  }
}
