import type { Random } from '../../../model/random';
import type { LinkChoice } from './leg';
import { CONFLICT_PRICE, type Tolls } from './tolls';

/** For making a trip twice as long, which puts it in the way of more others. */
const DETOUR_PRICE = 3 * CONFLICT_PRICE;
/** The most that chance adds to a link. */
const NOISE = 0.1 * CONFLICT_PRICE;
const NOISE_VALUES = 4096;

/** What it costs to enter a link at a time. */
export class LinkPrices {
  private readonly noise: Int32Array;
  private noiseShift = 0;
  private detourStepPrice = 0;

  /** `conflicts` is by link and time, and is read as it changes. */
  constructor(
    private readonly conflicts: Int16Array,
    private readonly tolls: Tolls,
    private readonly random: Random,
  ) {
    this.noise = Int32Array.from({ length: NOISE_VALUES }, () => random.below(NOISE));
  }

  /** Sets the prices for one search, of a trip that takes so many steps on empty roads. */
  draw(leastDuration: number): void {
    this.detourStepPrice = Math.floor(DETOUR_PRICE / leastDuration);
    this.noiseShift = this.random.below(NOISE_VALUES);
  }

  of({ row, spot, detour }: LinkChoice, time: number): number {
    const { weight, toll } = this.tolls;
    const noise = this.noise[(this.noiseShift + row + time) & (NOISE_VALUES - 1)];
    const forConflicts = Math.imul(this.conflicts[row + time], weight[spot + time]);
    return forConflicts + toll[spot + time] + Math.imul(this.detourStepPrice, detour) + noise;
  }
}
