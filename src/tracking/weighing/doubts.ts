import type { Claim } from './claim';

/** So many that tell one story, or so many of any kind, raise an alert. Outliers alone almost never do. */
const RUN = 3;
const MIXED_RUN = 6;

/** The fixes since the last one that was believed. */
export class Doubts {
  last?: Claim;
  /** How many of the last ones fit one another. */
  agreeing = 0;
  private count = 0;

  add(claim: Claim, fitsLast: boolean): void {
    this.last = claim;
    this.agreeing = fitsLast ? this.agreeing + 1 : 1;
    this.count++;
  }

  get isRun(): boolean {
    return this.agreeing >= RUN || this.count >= MIXED_RUN;
  }

  clear(): void {
    this.last = undefined;
    this.agreeing = this.count = 0;
  }
}
