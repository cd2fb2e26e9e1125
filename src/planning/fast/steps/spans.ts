import type { Hazards } from './hazards';
import { NEVER } from './step-network';

/** The exits from one passage, cut into spans of time that each have one price. */
export class Spans {
  count = 0;
  readonly first: number[] = [];
  readonly last: number[] = [];
  readonly price: number[] = [];
  /** The entry that a span which waits is reached from; NEVER for one that doesn't wait. */
  readonly waitsFrom: number[] = [];
  // The hazards as spans of exits.
  private hazardCount = 0;
  private readonly hazardFirst: number[] = [];
  private readonly hazardLast: number[] = [];
  private readonly hazardPrice: number[] = [];

  constructor(private readonly hazards: Hazards) {}

  /** Begins a new list with the passages that take exactly `duration`, entered from `firstEntry` to `lastEntry`. */
  cutDirect(firstEntry: number, lastEntry: number, duration: number): void {
    const { hazards } = this;
    this.count = 0;
    this.hazardCount = 0;
    for (let at = 0; at < hazards.count; at++) {
      const first = Math.max(hazards.firstExit[at], Math.max(hazards.firstEntry[at], firstEntry) + duration);
      const last = Math.min(hazards.lastExit[at], Math.min(hazards.lastEntry[at], lastEntry) + duration);
      if (first <= last) this.addHazard(first, last, hazards.price[at]);
    }
    this.cut(firstEntry + duration, lastEntry + duration, NEVER);
  }

  /**
   * Adds the passages that take longer. Entries that meet the same hazards are alike, so only the last of each run of
   * them needs to wait. No wait goes on into trouble that more waiting can't get out of.
   */
  cutWaiting(firstEntry: number, lastEntry: number, duration: number, lastExit: number): void {
    const { hazards } = this;
    for (let since = firstEntry; since <= lastEntry;) {
      const entry = this.lastAlikeEntry(since, lastEntry);
      const firstExit = entry + duration + 1;
      let until = lastExit;
      this.hazardCount = 0;
      for (let at = 0; at < hazards.count; at++) {
        if (entry < hazards.firstEntry[at] || entry > hazards.lastEntry[at]) continue;
        if (hazards.lastExit[at] === NEVER && hazards.firstExit[at] >= firstExit)
          until = Math.min(until, hazards.firstExit[at] - 1);
        else this.addHazard(hazards.firstExit[at], hazards.lastExit[at], hazards.price[at]);
      }
      this.cut(firstExit, until, entry);
      since = entry + 1;
    }
  }

  private lastAlikeEntry(entry: number, lastEntry: number): number {
    const { hazards } = this;
    let last = lastEntry;
    for (let at = 0; at < hazards.count; at++) {
      if (hazards.firstEntry[at] > entry) last = Math.min(last, hazards.firstEntry[at] - 1);
      else if (hazards.lastEntry[at] >= entry) last = Math.min(last, hazards.lastEntry[at]);
    }
    return last;
  }

  private addHazard(first: number, last: number, price: number): void {
    const at = this.hazardCount++;
    this.hazardFirst[at] = first;
    this.hazardLast[at] = last;
    this.hazardPrice[at] = price;
  }

  private cut(firstExit: number, lastExit: number, waitsFrom: number): void {
    const { hazardFirst, hazardLast, hazardPrice, hazardCount } = this;
    for (let first = firstExit; first <= lastExit;) {
      let last = lastExit;
      let price = 0;
      for (let at = 0; at < hazardCount; at++) {
        if (hazardFirst[at] > first) {
          last = Math.min(last, hazardFirst[at] - 1);
        } else if (hazardLast[at] >= first) {
          last = Math.min(last, hazardLast[at]);
          price += hazardPrice[at];
        }
      }
      if (first === firstExit || this.price[this.count - 1] !== price) {
        this.first[this.count] = first;
        this.price[this.count] = price;
        this.waitsFrom[this.count++] = waitsFrom;
      }
      this.last[this.count - 1] = last;
      first = last + 1;
    }
  }
}
