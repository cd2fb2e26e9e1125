import { Departures } from '../steps/departures';
import type { StepJob } from '../steps/jobs';
import type { StepNetwork } from '../steps/step-network';
import { Windows } from '../steps/windows';
import { FAULT_WEIGHT, findClashes } from './clashes';
import { Links, type GridLeg } from './links';
import type { GridRun } from './run';

/** The longest shift, in time steps, that a grid can hold. */
export const GRID_STEPS = 400;
/** The longest clearance, in time steps. */
export const MAX_GRID_MARGIN = 40;
// No link is longer than the shift, so this leaves room for a clash before and after it.
export const PADDING = GRID_STEPS + MAX_GRID_MARGIN;
// The 48 more keep the rows of a table from falling on the same lines of the processor's cache.
export const WIDTH = GRID_STEPS + 2 * PADDING + 48;

/** Runs that never wait, with a table of the conflicts that one more would meet on each link at each time. */
export class PriceGrid {
  /** By job. */
  readonly runs: (GridRun | undefined)[];
  readonly windows: Windows;
  readonly outbound: GridLeg[];
  readonly homeward: GridLeg[];
  readonly departures: Departures[];
  /** By link and time. */
  readonly conflicts: Int16Array;
  /** The conflicts between pairs of runs, and the breaches of departure gaps at their weight. */
  cost = 0;
  private readonly clashes: Int32Array[];
  /** By link: what a run adds to its own cell. */
  private readonly ownClashes: number[];

  constructor(
    readonly roads: StepNetwork,
    readonly jobs: readonly StepJob[],
  ) {
    const links = new Links(roads, jobs, GRID_STEPS, WIDTH);
    this.outbound = jobs.map((job) => links.leg(job.from, job.outbound, job.dwell));
    this.homeward = jobs.map((job) => links.leg(job.outbound.target, job.homeward, 0));
    this.clashes = findClashes(roads, links.all, jobs[0], WIDTH);
    this.ownClashes = this.clashes.map((cells, link) => cells.filter((cell) => cell === link * WIDTH).length);
    this.conflicts = new Int16Array(links.all.length * WIDTH);
    this.departures = roads.nodes.map(() => new Departures(roads));
    this.runs = jobs.map(() => undefined);
    this.windows = new Windows(this.runs, roads.minDepartureGap);
  }

  place(job: StepJob, run: GridRun): void {
    const departures = this.departures[job.from.index];
    this.cost += this.conflictsOf(run) + FAULT_WEIGHT * departures.breachesAt(run.start);
    this.mark(run, 1);
    departures.add(job, run.start, run.start);
    this.runs[job.index] = run;
  }

  lift(job: StepJob): GridRun | undefined {
    const run = this.runs[job.index];
    if (!run) return undefined;
    const departures = this.departures[job.from.index];
    departures.remove(job, run.start);
    this.mark(run, -1);
    this.cost -= this.conflictsOf(run) + FAULT_WEIGHT * departures.breachesAt(run.start);
    this.runs[job.index] = undefined;
    return run;
  }

  /** Adds to `spots` each node and time at which a placed run ends a link that has a conflict. */
  findTroubleSpots({ choices, start }: GridRun, spots: number[]): void {
    let time = PADDING + start;
    for (const { link, row, spot, duration } of choices) {
      if (this.conflicts[row + time] > this.ownClashes[link.index]) spots.push(spot + time);
      time += duration;
    }
  }

  private conflictsOf({ choices, start }: GridRun): number {
    let sum = 0;
    let time = PADDING + start;
    for (const { row, duration } of choices) {
      sum += this.conflicts[row + time];
      time += duration;
    }
    return sum;
  }

  private mark({ choices, start }: GridRun, change: number): void {
    let time = PADDING + start;
    for (const { link, duration } of choices) {
      const cells = this.clashes[link.index];
      for (let at = 0; at < cells.length; at++) this.conflicts[cells[at] + time] += change;
      time += duration;
    }
  }
}
