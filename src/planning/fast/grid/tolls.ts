import { PADDING, WIDTH } from './grid';

const WEIGHT_RISE = 0.6;
const TOLL_RISE = 0.15;
const FADING = 0.9;

/** What the search has learnt of where conflicts persist, by node and time. */
export class Tolls {
  /** What a conflict costs there. */
  readonly weight: Float32Array;
  /** What it costs to be there at all, so that those who have another way leave it to those who have none. */
  readonly toll: Float32Array;
  breachWeight = 1;

  constructor(private readonly nodeCount: number) {
    this.weight = new Float32Array(nodeCount * WIDTH).fill(1);
    this.toll = new Float32Array(nodeCount * WIDTH);
  }

  raise(spot: number): void {
    this.weight[spot] += WEIGHT_RISE;
    this.toll[spot] += TOLL_RISE;
  }

  raiseBreaches(): void {
    this.breachWeight += WEIGHT_RISE;
  }

  fade(deadline: number, kept = FADING): void {
    this.breachWeight = 1 + (this.breachWeight - 1) * kept;
    for (let node = 0; node < this.nodeCount; node++) {
      const first = node * WIDTH + PADDING;
      for (let spot = first; spot <= first + deadline; spot++) {
        this.weight[spot] = 1 + (this.weight[spot] - 1) * kept;
        this.toll[spot] *= kept;
      }
    }
  }
}
