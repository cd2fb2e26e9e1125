// What a link costs on the grid, and how that rises where conflicts persist.
import type { Random } from '../../../model/random';
import { PADDING, WIDTH } from './grid';
import type { LinkChoice } from './links';

/** Prices on the grid are whole numbers, which are quicker to compare. */
export const CONFLICT_PRICE = 1000;
const WEIGHT_RISE = 0.4 * CONFLICT_PRICE;
const TOLL_RISE = 0.3 * CONFLICT_PRICE;
// Some conflicts can't be avoided. Without these limits they would be driven round and round, and breed others.
const MAX_WEIGHT = 3 * CONFLICT_PRICE;
const MAX_TOLL = 6 * CONFLICT_PRICE;
const FADING = 0.9;

/** What the search has learnt of where conflicts persist, by node and time. */
export class Tolls {
  /** What a conflict costs there. */
  readonly weight: Int32Array;
  /** What it costs to be there at all, so that those who have another way leave it to those who have none. */
  readonly toll: Int32Array;
  breachWeight = CONFLICT_PRICE;

  constructor(private readonly nodeCount: number) {
    this.weight = new Int32Array(nodeCount * WIDTH).fill(CONFLICT_PRICE);
    this.toll = new Int32Array(nodeCount * WIDTH);
  }

  raise(spot: number): void {
    this.weight[spot] = Math.min(MAX_WEIGHT, this.weight[spot] + WEIGHT_RISE);
    this.toll[spot] = Math.min(MAX_TOLL, this.toll[spot] + TOLL_RISE);
  }

  raiseBreaches(): void {
    this.breachWeight += WEIGHT_RISE;
  }

  fade(deadline: number, kept = FADING): void {
    this.breachWeight = CONFLICT_PRICE + Math.floor((this.breachWeight - CONFLICT_PRICE) * kept);
    for (let node = 0; node < this.nodeCount; node++) {
      const first = node * WIDTH + PADDING;
      for (let spot = first; spot <= first + deadline; spot++) {
        this.weight[spot] = CONFLICT_PRICE + (this.weight[spot] - CONFLICT_PRICE) * kept;
        this.toll[spot] *= kept;
      }
    }
  }
}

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
