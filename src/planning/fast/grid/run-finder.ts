import type { Random } from '../../../model/random';
import type { StepJob } from '../steps/jobs';
import type { Window } from '../steps/windows';
import { FAULT_WEIGHT } from './clashes';
import { PADDING, WIDTH, type PriceGrid } from './grid';
import { commonDivisor, type GridLeg, type LinkChoice } from './links';
import { CONFLICT_PRICE, LinkPrices, type Tolls } from './prices';
import { PricesToGo } from './prices-to-go';
import type { GridRun } from './run';

// A link is entered again at the same time only for a price that is lower by this much.
const WORTH_A_RETRY = 0.15 * CONFLICT_PRICE;

/** One leg's part of a search. */
interface Stage {
  leg: GridLeg;
  lastEnd: number;
  toGo: PricesToGo;
  isOnPath: Uint8Array;
  /** By link and time: the search that last entered it, and for what price. */
  enteredIn: Int32Array;
  enteredFor: Int32Array;
}

/** Finds a cheap run for one job, depth first, cutting off what must cost more than the best so far. */
export class RunFinder {
  private searches = 0;
  private readonly linkPrices: LinkPrices;
  private readonly outbound: Stage;
  private readonly homeward: Stage;
  private readonly path: LinkChoice[] = [];
  private start = 0;
  private best: GridRun | undefined = undefined;
  private bestPrice = Infinity;

  constructor(
    private readonly grid: PriceGrid,
    private readonly tolls: Tolls,
    random: Random,
  ) {
    this.linkPrices = new LinkPrices(grid.conflicts, tolls, random);
    const stage = (): Stage => ({
      leg: grid.outbound[0],
      lastEnd: 0,
      toGo: new PricesToGo(grid.conflicts.length / WIDTH, this.linkPrices),
      isOnPath: new Uint8Array(grid.roads.nodes.length),
      enteredIn: new Int32Array(grid.conflicts.length),
      enteredFor: new Int32Array(grid.conflicts.length),
    });
    this.outbound = stage();
    this.homeward = stage();
  }

  /** Looks only for what is cheaper than `rival`. */
  find(job: StepJob, given: Window, rival?: GridRun): GridRun | undefined {
    const window = { ...given, lastStart: Math.min(given.lastStart, given.lastEnd - job.leastDuration) };
    this.prepare(job, window);
    let leastPrice = Infinity;
    for (let start = window.firstStart; start <= window.lastStart; start++) {
      const toGo = this.outbound.toGo.fromStart(window.lastEnd - start - job.leastDuration);
      leastPrice = Math.min(leastPrice, this.startPrice(job, start) + toGo);
    }
    // The first search goes straight to the cheapest way, and fails only where that has a loop.
    return (
      this.search(job, window, leastPrice + 1) ??
      this.search(job, window, rival ? this.priceOf(job, rival) : Infinity)
    );
  }

  private prepare(job: StepJob, window: Window): void {
    const { grid, outbound, homeward } = this;
    this.linkPrices.draw(job.leastDuration);
    homeward.leg = grid.homeward[job.index];
    homeward.lastEnd = PADDING + window.lastEnd;
    outbound.leg = grid.outbound[job.index];
    outbound.lastEnd = homeward.lastEnd - homeward.leg.leastDuration;
    const slack = window.lastEnd - window.firstStart - job.leastDuration;
    const hasOneStart = window.firstStart === window.lastStart;
    const stride = (hasOneStart && commonDivisor(outbound.leg.detourUnit, homeward.leg.detourUnit)) || 1;
    homeward.toGo.fill(homeward.leg, homeward.lastEnd, slack, stride);
    outbound.toGo.fill(outbound.leg, outbound.lastEnd, slack, stride, homeward.toGo);
  }

  private search(job: StepJob, window: Window, priceLimit: number): GridRun | undefined {
    this.searches++;
    this.best = undefined;
    this.bestPrice = priceLimit;
    for (this.start = window.firstStart; this.start <= window.lastStart; this.start++) {
      const price = this.startPrice(job, this.start);
      this.goOn(this.outbound, this.outbound.leg.from, PADDING + this.start, 0, price);
    }
    return this.best;
  }

  private goOn(stage: Stage, node: number, time: number, depth: number, paid: number): void {
    const { leg, toGo, isOnPath, enteredIn, enteredFor } = stage;
    const choices = leg.choices[node];
    isOnPath[node] = 1;
    for (let at = 0; at < choices.length; at++) {
      const choice = choices[at];
      const slack = stage.lastEnd - time - choice.toGo;
      if (slack < 0) break;
      if (isOnPath[choice.to] || paid + toGo.of(choice, slack) >= this.bestPrice) continue;
      const price = paid + this.linkPrices.of(choice, time);
      const cell = choice.row + time;
      if (enteredIn[cell] === this.searches && enteredFor[cell] <= price + WORTH_A_RETRY) continue;
      enteredIn[cell] = this.searches;
      enteredFor[cell] = price;
      this.path[depth] = choice;
      const exit = time + choice.duration;
      if (choice.to !== leg.target) {
        this.goOn(stage, choice.to, exit, depth + 1, price);
      } else if (stage === this.outbound) {
        this.goOn(this.homeward, choice.to, exit, depth + 1, price);
      } else {
        this.bestPrice = price;
        this.best = { choices: this.path.slice(0, depth + 1), start: this.start, end: exit - PADDING };
      }
    }
    isOnPath[node] = 0;
  }

  private startPrice(job: StepJob, start: number): number {
    return FAULT_WEIGHT * this.tolls.breachWeight * this.grid.departures[job.from.index].breachesAt(start);
  }

  private priceOf(job: StepJob, { choices, start }: GridRun): number {
    let price = this.startPrice(job, start);
    let time = PADDING + start;
    for (const choice of choices) {
      price += this.linkPrices.of(choice, time);
      time += choice.duration;
    }
    return price;
  }
}
