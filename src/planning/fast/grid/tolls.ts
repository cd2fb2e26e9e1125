import { PADDING, WIDTH } from './grid';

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
