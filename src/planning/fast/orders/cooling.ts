// How a run is shared between large and small moves, and how it cools. A budget that is small for the problem gets
// more large moves, which gain the most, and less heat, which it would have no time to make up for.

/** Large moves go on past their least share until they have had this many steps for each trip. */
const REBUILDING_STEPS_PER_TRIP = 14;
const FULL_HEAT_STEPS_PER_TRIP = 300;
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
  private rebuiltAt: number | undefined;

  constructor(
    private readonly workSeconds: number,
    private readonly tripCount: number,
    private readonly rebuildingShares: { least: number; most: number },
  ) {}

  advance(progress: number): void {
    this.steps++;
    this.progress = progress;
    if (this.rebuildingProgress() >= 1) this.rebuiltAt ??= progress;
  }

  /** 1 or more once the large moves are over. */
  rebuildingProgress(): number {
    const { progress } = this;
    const bySteps = this.steps / (REBUILDING_STEPS_PER_TRIP * this.tripCount);
    return Math.max(
      Math.min(progress / this.rebuildingShares.least, bySteps),
      progress / this.rebuildingShares.most,
    );
  }

  softnessSeconds(): number {
    return this.workSeconds * between(FIRST_SOFTNESS, LAST_SOFTNESS, this.progress);
  }

  lateWeight(): number {
    return between(FIRST_LATE_WEIGHT, LAST_LATE_WEIGHT, this.progress ** 2);
  }

  temperatureSeconds(): number {
    const { progress, rebuiltAt = 0 } = this;
    const stepsPerTrip = this.steps / progress / this.tripCount;
    const heat = Math.min(1, stepsPerTrip / FULL_HEAT_STEPS_PER_TRIP);
    const cooled = progress < 1 ? (progress - rebuiltAt) / (1 - rebuiltAt) : 1;
    return heat * this.workSeconds * between(FIRST_TEMPERATURE, LAST_TEMPERATURE, cooled);
  }
}

function between(first: number, last: number, share: number): number {
  return first * (last / first) ** share;
}
