import type { Random } from '../../../model/random';
import type { LinkChoice } from './leg';
import { CONFLICT_PRICE, type Tolls } from './tolls';

const DETOUR_STEP_PRICE = 0.01 * CONFLICT_PRICE;
/** The most that chance adds to a link. */
const NOISE = 0.1 * CONFLICT_PRICE;
const NOISE_VALUES = 4096;

/** What it costs to enter a link at a time. */
export class LinkPrices {
  private readonly noise: Int32Array;
  private noiseShift = 0;

  /** `conflicts` is by link and time, and is read as it changes. */
  constructor(
    private readonly conflicts: Int16Array,
    private readonly tolls: Tolls,
    private readonly random: Random,
  ) {
    this.noise = Int32Array.from({ length: NOISE_VALUES }, () => random.below(NOISE));
  }

  redrawNoise(): void {
    this.noiseShift = this.random.below(NOISE_VALUES);
  }

  of({ row, spot, detour }: LinkChoice, time: number): number {
    const { weight, toll } = this.tolls;
    const noise = this.noise[(this.noiseShift + row + time) & (NOISE_VALUES - 1)];
    const forConflicts = Math.imul(this.conflicts[row + time], weight[spot + time]);
    return forConflicts + toll[spot + time] + DETOUR_STEP_PRICE * detour + noise;
  }
}
