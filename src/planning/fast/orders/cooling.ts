// How a run is shared between large and small moves, and how it cools. A budget that is small for the problem gets
// more large moves, which gain the most, and less heat, which it would have no time to make up for.

/** Says how much of its time a piece of work has used, from 0 to 1. */
export type Allowance = () => number;

/** The shares of a run that large moves get: sweeps, or else the rebuilds of timed work. */
export interface LargeShares {
  sweeps: number;
  /** A run with fewer steps for each trip has no sweep: small moves gain more on the plan that it starts from. */
  sweepsFromStepsPerTrip: number;
  leastRebuilds: number;
  mostRebuilds: number;
}

/** Rebuilds go on past their least share until they have had this many steps for each trip. */
const REBUILDING_STEPS_PER_TRIP = 14;
/** Each sweep ends this many times as late as it begins. Short ones give early results, and the last gives the best. */
const SWEEP_GROWTH = 5;
const FIRST_SWEEP_SHARE = 0.025;
const STEPS_TO_TELL_THE_PACE = 30;
const FULL_HEAT_STEPS_PER_TRIP = 300;
/** A sweep has annealed each part already, which more heat would undo. */
const HEAT_AFTER_SWEEPS = 0.2;
// As shares of the time that the work takes.
const FIRST_SOFTNESS = 0.015;
const LAST_SOFTNESS = 0.002;
const FIRST_TEMPERATURE = 0.002;
const LAST_TEMPERATURE = 0.00015;
// A large move that is a little late can be mended by small ones, so lateness counts in full only towards the end.
const FIRST_LATE_WEIGHT = 2;
const LAST_LATE_WEIGHT = 1000;

export class Cooling {
  private steps = 0;
  private progress = 0;
  private smallMovesFrom: number | undefined;
  private hasSwept = false;

  constructor(
    private readonly workSeconds: number,
    private readonly tripCount: number,
    private readonly shares: LargeShares,
  ) {}

  advance(progress: number): void {
    this.steps++;
    this.progress = progress;
    if (!this.hasSwept && this.rebuildingProgress() >= 1) this.smallMovesFrom ??= progress;
  }

  /** 1 or more once the rebuilds are over. */
  rebuildingProgress(): number {
    const { progress, shares } = this;
    const bySteps = this.steps / (REBUILDING_STEPS_PER_TRIP * this.tripCount);
    return Math.max(Math.min(progress / shares.leastRebuilds, bySteps), progress / shares.mostRebuilds);
  }

  /** The time of one more sweep, unless that would be shorter than the last. */
  nextSweep(): Allowance | undefined {
    const since = this.progress;
    const { sweeps, sweepsFromStepsPerTrip } = this.shares;
    const stepsPerTrip = this.steps > STEPS_TO_TELL_THE_PACE ? this.stepsPerTrip() : 0;
    if (2 * since > sweeps || stepsPerTrip < sweepsFromStepsPerTrip) return undefined;
    this.smallMovesFrom = undefined;
    const grown = Math.max(FIRST_SWEEP_SHARE, since * SWEEP_GROWTH);
    const until = 2 * grown > sweeps ? sweeps : grown;
    this.hasSwept = true;
    return () => (this.progress - since) / (until - since);
  }

  softnessSeconds(): number {
    return this.workSeconds * between(FIRST_SOFTNESS, LAST_SOFTNESS, this.progress);
  }

  lateWeight(): number {
    return between(FIRST_LATE_WEIGHT, LAST_LATE_WEIGHT, this.progress ** 2);
  }

  /** For the small moves after the last large one. */
  temperatureSeconds(): number {
    const { progress } = this;
    const since = (this.smallMovesFrom ??= progress);
    const heat =
      (this.hasSwept ? HEAT_AFTER_SWEEPS : 1) * Math.min(1, this.stepsPerTrip() / FULL_HEAT_STEPS_PER_TRIP);
    const cooled = progress < 1 ? (progress - since) / (1 - since) : 1;
    return heat * this.workSeconds * between(FIRST_TEMPERATURE, LAST_TEMPERATURE, cooled);
  }

  /** In the whole run, at the pace so far. */
  private stepsPerTrip(): number {
    return this.steps / this.progress / this.tripCount;
  }
}

export function between(first: number, last: number, share: number): number {
  return first * (last / first) ** share;
}
