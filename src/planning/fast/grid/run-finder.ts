import type { Random } from '../../../model/random';
import type { Job } from '../steps/jobs';
import type { Window } from '../steps/windows';
import { FAULT_WEIGHT } from './clashes';
import { PADDING, WIDTH, type Grid } from './grid';
import type { Choice, Leg } from './links';
import type { Run } from './run';
import type { Tolls } from './tolls';

// In conflicts: the price of a step of detour, and the most that chance adds to a link.
const DETOUR_PRICE = 0.003;
const NOISE = 0.02;
// A link is entered again at the same time only for a price that is lower by this much.
const WORTH_A_RETRY = 0.15;
const NOISE_VALUES = 4096;

/** One leg's part of a search. */
interface Stage {
  leg: Leg;
  lastEnd: number;
  isOnPath: Uint8Array;
  /** By link and time: the search that last entered it, and for what price. */
  enteredIn: Int32Array;
  enteredFor: Float32Array;
}

/** Finds a cheap run for one job, depth first, cutting off what costs more than the best so far. */
export class RunFinder {
  private searches = 0;
  private readonly outbound: Stage;
  private readonly homeward: Stage;
  private readonly path: Choice[] = [];
  /** By depth. An argument would be boxed at each call. */
  private readonly prices: Float64Array;
  private readonly noise: Float32Array;
  private noiseAt = 0;
  private start = 0;
  private best: Run | undefined = undefined;
  private bestPrice = Infinity;

  constructor(
    private readonly grid: Grid,
    private readonly tolls: Tolls,
    private readonly random: Random,
  ) {
    const stage = (): Stage => ({
      leg: grid.outbound[0],
      lastEnd: 0,
      isOnPath: new Uint8Array(grid.roads.nodes.length),
      enteredIn: new Int32Array(grid.conflicts.length),
      enteredFor: new Float32Array(grid.conflicts.length),
    });
    this.outbound = stage();
    this.homeward = stage();
    this.prices = new Float64Array(WIDTH);
    this.noise = Float32Array.from({ length: NOISE_VALUES }, () => NOISE * random.next());
  }

  /** Looks only for what is about as cheap as `rival`, or cheaper. */
  find(job: Job, window: Window, rival?: Run): Run | undefined {
    const { grid, outbound, homeward } = this;
    this.searches++;
    this.noiseAt = this.random.below(NOISE_VALUES);
    this.best = undefined;
    this.bestPrice = rival ? this.mostPriceOf(job, rival) : Infinity;
    homeward.leg = grid.homeward[job.index];
    homeward.lastEnd = PADDING + window.lastEnd;
    outbound.leg = grid.outbound[job.index];
    outbound.lastEnd = homeward.lastEnd - homeward.leg.leastDuration;
    for (this.start = window.firstStart; this.start <= window.lastStart; this.start++) {
      this.prices[0] = this.startPrice(job, this.start);
      this.goOn(outbound, outbound.leg.from, PADDING + this.start, 0);
    }
    return this.best;
  }

  private goOn(stage: Stage, node: number, time: number, depth: number): void {
    const { leg, isOnPath, enteredIn, enteredFor } = stage;
    const choices = leg.choices[node];
    isOnPath[node] = 1;
    for (let at = 0; at < choices.length; at++) {
      const choice = choices[at];
      if (time + choice.toGo > stage.lastEnd) break;
      if (isOnPath[choice.to]) continue;
      const price =
        this.prices[depth] + this.priceOf(choice, time) + this.noise[this.noiseAt++ % NOISE_VALUES];
      const cell = choice.row + time;
      if (price >= this.bestPrice) continue;
      if (enteredIn[cell] === this.searches && enteredFor[cell] <= price + WORTH_A_RETRY) continue;
      enteredIn[cell] = this.searches;
      enteredFor[cell] = price;
      this.path[depth] = choice;
      this.prices[depth + 1] = price;
      const exit = time + choice.duration;
      if (choice.to !== leg.target) {
        this.goOn(stage, choice.to, exit, depth + 1);
      } else if (stage === this.outbound) {
        this.goOn(this.homeward, choice.to, exit, depth + 1);
      } else {
        this.bestPrice = price;
        this.best = { choices: this.path.slice(0, depth + 1), start: this.start, end: exit - PADDING };
      }
    }
    isOnPath[node] = 0;
  }

  private priceOf({ row, spot, detour }: Choice, time: number): number {
    const { weight, toll } = this.tolls;
    return this.grid.conflicts[row + time] * weight[spot + time] + toll[spot + time] + DETOUR_PRICE * detour;
  }

  private startPrice(job: Job, start: number): number {
    return FAULT_WEIGHT * this.tolls.breachWeight * this.grid.departures[job.from.index].breachesAt(start);
  }

  private mostPriceOf(job: Job, { choices, start }: Run): number {
    let price = this.startPrice(job, start);
    let time = PADDING + start;
    for (const choice of choices) {
      price += this.priceOf(choice, time) + NOISE;
      time += choice.duration;
    }
    return price;
  }
}
