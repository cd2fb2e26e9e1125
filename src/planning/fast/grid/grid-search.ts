import type { Random } from '../../../model/random';
import type { StepJob } from '../steps/jobs';
import type { StepNetwork } from '../steps/step-network';
import type { TimedRoute } from '../steps/timed-route';
import { around, byUrgency, isLate, type Window } from '../steps/windows';
import { PriceGrid } from './grid';
import { Tolls } from './prices';
import { toRun, toTimedRoute, type GridRun } from './run';
import { RunFinder } from './run-finder';

const TROUBLED_CHANCE = 0.9;
// A move takes the longer, the more times it may choose from. So most keep within this share of a trip of the last run.
const REACH_IN_TRIPS = 0.2;
const FAR_CHANCE = 0.05;
const MOVES_BETWEEN_FADES = 100;

/**
 * Lessens the conflicts within a deadline, where a shift has few time steps. Runs negotiate: each in turn takes its
 * cheapest way, and wherever a conflict stays it gets dearer, until someone gives way.
 */
export class GridSearch {
  private readonly grid: PriceGrid;
  private readonly tolls: Tolls;
  private readonly finder: RunFinder;
  private readonly spots: number[] = [];

  constructor(
    roads: StepNetwork,
    jobs: readonly StepJob[],
    private readonly random: Random,
  ) {
    this.grid = new PriceGrid(roads, jobs);
    this.tolls = new Tolls(roads.nodes.length);
    this.finder = new RunFinder(this.grid, this.tolls, random);
  }

  /** Yields after each move. It gives nothing where the routes can't be brought within the deadline. */
  *negotiate(
    routes: readonly TimedRoute[],
    deadline: number,
    moves: number,
  ): Generator<void, TimedRoute[] | undefined> {
    const { grid, tolls } = this;
    tolls.fade(deadline, 0);
    if (!this.load(routes, deadline)) return undefined;
    let best = grid.runs.slice();
    let bestCost = grid.cost;
    for (let move = 1; move <= moves && grid.cost > 0; move++) {
      this.move(this.pickJob(), deadline);
      if (grid.cost <= bestCost) [best, bestCost] = [grid.runs.slice(), grid.cost];
      if (move % MOVES_BETWEEN_FADES === 0) tolls.fade(deadline);
      yield;
    }
    return (best as GridRun[]).map(toTimedRoute);
  }

  private load(routes: readonly TimedRoute[], deadline: number): boolean {
    const { grid } = this;
    const lifted: StepJob[] = [];
    for (const job of grid.jobs) {
      grid.lift(job);
      const run =
        routes[job.index] && toRun(routes[job.index], [grid.outbound[job.index], grid.homeward[job.index]]);
      if (run && !isLate(job, run, deadline)) grid.place(job, run);
      else lifted.push(job);
    }
    return byUrgency(lifted).every((job) => {
      const run = this.finder.find(job, this.soonest(job, grid.windows.among(lifted, job, deadline)));
      if (run) grid.place(job, run);
      return run !== undefined;
    });
  }

  /** A job that is free to choose would take time that the jobs after it need. */
  private soonest(job: StepJob, window: Window): Window {
    const departures = this.grid.departures[job.from.index];
    let start = window.firstStart;
    while (start < window.lastStart && departures.breachesAt(start) > 0) start++;
    return { ...window, lastStart: Math.min(window.lastStart, start) };
  }

  private move(job: StepJob, deadline: number): void {
    const { grid, tolls } = this;
    const before = grid.lift(job)!;
    const reach = this.random.chance(FAR_CHANCE) ? deadline : Math.ceil(REACH_IN_TRIPS * job.leastDuration);
    const run =
      this.finder.find(job, around(before, reach, grid.windows.of(job, deadline)), before) ?? before;
    if (grid.departures[job.from.index].breachesAt(run.start) > 0) tolls.raiseBreaches();
    grid.place(job, run);
    for (const spot of this.troubleSpots(job)) tolls.raise(spot);
  }

  private pickJob(): StepJob {
    const { jobs } = this.grid;
    let job = this.random.pick(jobs);
    if (!this.random.chance(TROUBLED_CHANCE)) return job;
    for (let tries = 2 * jobs.length; tries > 0 && this.troubleSpots(job).length === 0; tries--)
      job = this.random.pick(jobs);
    return job;
  }

  private troubleSpots(job: StepJob): number[] {
    this.spots.length = 0;
    this.grid.findTroubleSpots(this.grid.runs[job.index]!, this.spots);
    return this.spots;
  }
}
