// Takes trips out of a solution and puts them back, as one change that can be undone.
import type { Random } from '../../../model/random';
import { RouteSearch } from './route-search';
import type { PlannedTrip, Solution } from './solution';
import type { RouteStyle } from './style';

/** Sets `graph.latest` at the trip ends that are due by some time. */
export type SetDueTimes = () => void;

const TIMINGS_PER_LABEL = 15;

export class Editor {
  private readonly routes: RouteSearch;
  private readonly undoSteps: (() => void)[] = [];
  private readonly longestGapSeconds: number;

  constructor(
    readonly solution: Solution,
    random: Random,
  ) {
    this.routes = new RouteSearch(solution, random);
    this.longestGapSeconds = solution.ways.gapSeconds.reduce((most, gap) => Math.max(most, gap), 0);
  }

  /** The work done so far, in labels. Unlike a clock it is the same on every machine. */
  effort(): number {
    return this.routes.labelsMade + this.solution.timing.eventsTimed / TIMINGS_PER_LABEL;
  }

  /** Keeps all changes so far. */
  begin(): void {
    this.undoSteps.length = 0;
    if (this.solution.timing.tidy()) this.solution.renumber();
    this.solution.timing.save();
  }

  undo(): void {
    while (this.undoSteps.length > 0) this.undoSteps.pop()!();
    this.solution.timing.restore();
  }

  onUndo(stage: () => void): void {
    this.undoSteps.push(stage);
  }

  takeOut(trip: PlannedTrip): void {
    const route = this.solution.takeOut(trip);
    this.onUndo(() => this.solution.putIn(trip, route));
  }

  /** False where the style allows no route. Leaves earliest times up to date. */
  putIn(trip: PlannedTrip, style: RouteStyle, setDueTimes: SetDueTimes): boolean {
    const { solution } = this;
    const { timing, graph } = solution;
    timing.retime();
    timing.clearLatest(graph.earliest[trip.opening.event] - style.reachSeconds - this.longestGapSeconds);
    setDueTimes();
    timing.spreadLatest();
    const route = this.routes.find(trip, style);
    if (!route) return false;
    solution.putIn(trip, route);
    this.onUndo(() => solution.takeOut(trip));
    if (!timing.retime()) throw new Error(`The route found for trip ${trip.job.trip.id} deadlocks.`);
    return true;
  }
}
