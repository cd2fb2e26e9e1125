import type { Random } from '../../../model/random';
import { priceCaps, troubleCost, type Goal } from './goal';
import type { Job } from './jobs';
import type { Journey } from './journey';
import { JourneyFinder, type Window } from './journey-finder';
import { TROUBLE_KINDS, type Prices } from './prices';
import type { Timetable } from './timetable';

// A search looks this share of a trip's length beyond its earliest end at first, and then ever further.
const FIRST_LOOK = 0.25;
const LOOK_GROWTH = 4;

/** The one move of the search: take some jobs out, and put each back where it is cheapest. */
export class Mover {
  readonly finder: JourneyFinder;
  /** The jobs that were in trouble after the last move that was kept. */
  readonly troubled: Job[] = [];
  private readonly cappedPrices = new Float64Array(TROUBLE_KINDS);

  constructor(
    readonly timetable: Timetable,
    readonly random: Random,
  ) {
    this.finder = new JourneyFinder(timetable.traffic, random);
  }

  /** Moves the jobs, in the given order. Where the cost would rise by more than `tolerance` it changes nothing. */
  move(jobs: readonly Job[], goal: Goal, tolerance: number): boolean {
    const { timetable } = this;
    let allowed = troubleCost(timetable, goal.prices) + tolerance;
    const before = jobs.map((job) => timetable.lift(job)!);
    jobs.forEach((job, at) => (allowed += goal.costOf(job, before[at])));
    const lifted = jobs.toSorted((a, b) => a.index - b.index);
    this.troubled.length = 0;
    const isPlaced = jobs.every((job) => {
      const window = timetable.windowOf(job, lifted, goal.deadline);
      // The finder's small prices are not the goal's costs, so it gets half a conflict to spare.
      const maxPrice = allowed - (timetable.conflicts - 0.5) * goal.prices.trouble[0];
      const journey = this.put(job, window, goal.prices, maxPrice);
      if (journey) allowed -= goal.costOf(job, journey);
      return journey !== undefined;
    });
    if (isPlaced && troubleCost(timetable, goal.prices) <= allowed) return true;
    for (const job of jobs) timetable.lift(job);
    jobs.forEach((job, at) => timetable.place(job, before[at]));
    return false;
  }

  /** Places a job on its cheapest journey, if there is one for at most `maxPrice`. */
  put(job: Job, window: Window, goalPrices: Prices, maxPrice: number): Journey | undefined {
    priceCaps(this.timetable, goalPrices, this.cappedPrices);
    const prices = { ...goalPrices, trouble: this.cappedPrices };
    const journey = this.find(job, window, prices, maxPrice);
    if (!journey) return undefined;
    this.timetable.place(job, journey);
    const { met } = this.timetable.traffic;
    if (met.length > 0) this.troubled.push(job, ...met);
    return journey;
  }

  private find(job: Job, window: Window, prices: Prices, maxPrice: number): Journey | undefined {
    if (prices.delay === 0) return this.finder.find(job, window, prices, maxPrice);
    const idealEnd = window.firstStart + job.leastDuration;
    // What ends after the look costs more than this for its delay alone, so nothing cheaper is missed.
    for (let look = Math.ceil(FIRST_LOOK * job.leastDuration); ; look *= LOOK_GROWTH) {
      const lastEnd = Math.min(window.lastEnd, idealEnd + look);
      const isLastLook = lastEnd === window.lastEnd || prices.delay * look >= maxPrice;
      const limit = isLastLook ? maxPrice : prices.delay * look;
      const journey = this.finder.find(job, { ...window, lastEnd }, prices, limit);
      if (journey || isLastLook) return journey;
    }
  }
}
