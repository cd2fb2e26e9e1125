import type { Random } from '../../../model/random';
import { priceCaps, troubleCost, type Goal } from './goals';
import type { StepJob } from './jobs';
import { TROUBLE_KINDS, type Prices } from './prices';
import { RouteFinder } from './route-finder';
import type { TimedRoute } from './timed-route';
import type { StepTimetable } from './timetable';
import { around, type Window } from './windows';

// A search looks this share of a trip's length beyond its earliest end at first, and then ever further.
const FIRST_LOOK = 0.1;
const LOOK_GROWTH = 3;

/** The one move of the search: take some jobs out, and put each back where it is cheapest. */
export class Mover {
  private readonly finder: RouteFinder;
  private readonly cappedPrices = new Float64Array(TROUBLE_KINDS);

  constructor(
    readonly timetable: StepTimetable,
    readonly random: Random,
  ) {
    this.finder = new RouteFinder(timetable.traffic, random);
  }

  /** Moves the jobs, in the given order, unless that raises the cost. None of them starts before `firstStart`. */
  tryMove(jobs: readonly StepJob[], goal: Goal, firstStart = 0): boolean {
    const { timetable } = this;
    const costBefore = troubleCost(timetable, goal.prices);
    const before = jobs.map((job) => timetable.lift(job)!);
    const lifted = jobs.toSorted((a, b) => a.index - b.index);
    let saved = jobs.reduce((sum, job, at) => sum + goal.costOf(job, before[at]), 0);
    const isPlaced = jobs.every((job, at) => {
      const window = around(before[at], goal.reach, timetable.windows.among(lifted, job, goal.deadline));
      window.firstStart = Math.max(window.firstStart, firstStart);
      // The finder's small prices are not the goal's costs, so it gets half a conflict to spare.
      const maxPrice = costBefore + saved - (timetable.conflicts - 0.5) * goal.prices.trouble[0];
      const route = this.put(job, window, goal.prices, maxPrice);
      if (route) saved -= goal.costOf(job, route);
      return route !== undefined;
    });
    if (isPlaced && troubleCost(timetable, goal.prices) - costBefore <= saved) return true;
    for (const job of jobs) timetable.lift(job);
    jobs.forEach((job, at) => timetable.place(job, before[at]));
    return false;
  }

  /** Places a job on its cheapest route, if there is one for at most `maxPrice`. */
  put(job: StepJob, window: Window, prices: Prices, maxPrice = Infinity): TimedRoute | undefined {
    priceCaps(this.timetable, prices, this.cappedPrices);
    const { grudges, delay, detour, stop, noise, haste } = prices;
    const route = this.find(
      job,
      window,
      { trouble: this.cappedPrices, grudges, delay, detour, stop, noise, haste },
      maxPrice,
    );
    if (route) this.timetable.place(job, route);
    return route;
  }

  /** The job and up to `count - 1` others that it has to do with, in any order. */
  related(seed: StepJob, count: number): StepJob[] {
    const { timetable, random } = this;
    const jobs = [seed];
    for (let tries = 2 * count; tries > 0 && jobs.length < count; tries--) {
      const from = random.pick(jobs);
      const other =
        random.pick([from.leader, from.follower, from.previous, from.next, undefined]) ??
        timetable.traffic.neighbourOf(timetable.routes[from.index]!, random);
      if (other && timetable.routes[other.index] && !jobs.includes(other)) jobs.push(other);
    }
    return random.shuffle(jobs);
  }

  private find(job: StepJob, window: Window, prices: Prices, maxPrice: number): TimedRoute | undefined {
    if (prices.delay === 0) return this.finder.find(job, window, prices, maxPrice);
    const { firstStart, lastStart } = window;
    const { latestEnd, roads } = this.timetable;
    // Once all others are home the roads are empty, so looking further finds nothing new.
    const quietFrom = Math.max(firstStart, latestEnd + roads.margin + roads.minDepartureGap);
    const furthest = Math.min(window.lastEnd, quietFrom + 2 * job.leastDuration);
    // What ends after the look costs more than the limit for its delay alone, so nothing cheaper is missed.
    for (let look = Math.ceil(FIRST_LOOK * job.leastDuration); ; look *= LOOK_GROWTH) {
      const lastEnd = Math.min(furthest, firstStart + job.leastDuration + look);
      const isLastLook = lastEnd === furthest || prices.delay * look >= maxPrice;
      const limit = isLastLook ? maxPrice : prices.delay * look;
      const route = this.finder.find(job, { firstStart, lastStart, lastEnd }, prices, limit);
      if (route || isLastLook) return route;
    }
  }
}
