// How a device behaves, as against what it says of itself.

/** For coordinates that come with no accuracy, until the device has shown better. */
const UNKNOWN_SIGMA_METERS = 3;
const LEAST_UNKNOWN_SIGMA_METERS = 1.5;
/** What is assumed at first weighs as so many fixes, and the estimate follows the last so many. */
const FIRST_WEIGHT = 5;
const MOST_WEIGHT = 100;
const MOST_SCATTER_METERS = 20;
const FREQUENT_SECONDS = 6;
const SPARSE_SECONDS = 15;
const LEAST_QUIET_SECONDS = 3;

export class Habits {
  private variance?: number;
  private weight = FIRST_WEIGHT;
  private lastSeconds?: number;
  /** The last few, and the least of them. */
  private readonly gapsSeconds: number[] = [];
  private gapSeconds?: number;

  /** An accuracy is two standard deviations. A device that scatters more than it admits is taken as it is found. */
  sigmaMeters(accuracyMeters: number | undefined): number {
    this.variance ??= (accuracyMeters === undefined ? UNKNOWN_SIGMA_METERS : accuracyMeters / 2) ** 2;
    const statedMeters = accuracyMeters === undefined ? LEAST_UNKNOWN_SIGMA_METERS : accuracyMeters / 2;
    return Math.max(statedMeters, Math.sqrt(this.variance));
  }

  /** Its error across the road can be seen, and that along the road is taken to be as large. */
  noteScatter(acrossMeters: number): void {
    this.weight = Math.min(MOST_WEIGHT, this.weight + 1);
    this.variance =
      (this.variance ?? 0) +
      (Math.min(acrossMeters, MOST_SCATTER_METERS) ** 2 - (this.variance ?? 0)) / this.weight;
  }

  noteTime(atSeconds: number): void {
    if (this.lastSeconds !== undefined && atSeconds > this.lastSeconds) {
      if (this.gapsSeconds.push(atSeconds - this.lastSeconds) > 3) this.gapsSeconds.shift();
      this.gapSeconds = this.gapsSeconds.reduce((least, seconds) => Math.min(least, seconds));
    }
    this.lastSeconds = atSeconds;
  }

  /** How many fixes must agree. Waiting for a second one from a device that seldom reports would stop the shift. */
  get agreeing(): number {
    const { gapSeconds = 0 } = this;
    return gapSeconds <= FREQUENT_SECONDS ? 3 : gapSeconds <= SPARSE_SECONDS ? 2 : 1;
  }

  /** Whether it has sent enough to show how often it does. */
  get isKnown(): boolean {
    return this.gapsSeconds.length > 2;
  }

  /** After so long it has stopped sending, as some do when they stand. */
  get quietSeconds(): number {
    return Math.max(LEAST_QUIET_SECONDS, 2.5 * Math.min(SPARSE_SECONDS, this.gapSeconds ?? 0));
  }
}
