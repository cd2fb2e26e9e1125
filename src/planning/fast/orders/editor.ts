// Takes trips and activities out of a solution and puts them back, as one change that can be undone.
import type { Random } from '../../../model/random';
import type { PlannedActivity } from './activities';
import { keepDeadlines } from './deadlines';
import { missingGaps } from './exact-times';
import { endOfBreakIn, forbiddenWaitIn, settle, staleLoadIn, type Hold, type Postponement } from './holds';
import type { PlannedTrip } from './planned-trip';
import { RouteSearch } from './route-search';
import type { Solution } from './solution';
import { styleWith, type RouteStyle } from './style';
import { firstLeaves, timeframeOf } from './timeframe';
import { FOREVER, NEVER } from './way-graph';

/** Sets `graph.latest` at the trip ends that are due by some time. */
export type SetDueTimes = () => void;

const TRIES_FOR_A_FRESH_LOAD = 3;
/** On crowded roads a clear way can be far off, so after some tries a departure moves on in growing strides. */
const PATIENT_TRIES = 6;
const MOST_TRIES = 200;

export function strideSeconds(tries: number): number {
  return Math.max(0, tries - PATIENT_TRIES) ** 2;
}

export class Editor {
  private readonly routes: RouteSearch;
  private readonly undoSteps: (() => void)[] = [];
  private readonly longestGapSeconds: number;
  private readonly mayWait: boolean;

  constructor(
    readonly solution: Solution,
    private readonly random: Random,
  ) {
    this.routes = new RouteSearch(solution, random);
    this.longestGapSeconds = solution.ways.gapSeconds.reduce((most, gap) => Math.max(most, gap), 0);
    this.mayWait = solution.agenda.source.holding === 'anywhere';
  }

  keepChanges(): void {
    this.undoSteps.length = 0;
    if (this.solution.timing.tidy()) this.solution.renumber();
  }

  /** Keeps all changes so far, and begins one that can be undone. */
  begin(): void {
    this.keepChanges();
    this.solution.timing.save();
  }

  undo(): void {
    while (this.undoSteps.length > 0) this.undoSteps.pop()!();
    this.solution.timing.restore();
  }

  /** For a solution with all trips in: gives the way back to it from any number of changes to routes. */
  checkpoint(): () => void {
    const { solution } = this;
    const trips = solution.movableTrips();
    const holds = trips.map(({ opening }) => opening.notBeforeSeconds);
    const routes = trips.map((trip) => solution.takeOut(trip));
    const putBack = (): void => {
      for (let at = trips.length - 1; at >= 0; at--) {
        trips[at].opening.notBeforeSeconds = holds[at];
        solution.putIn(trips[at], routes[at]);
      }
      solution.timing.retime();
    };
    putBack();
    return () => {
      for (const trip of trips) if (!solution.isOut(trip)) solution.takeOut(trip);
      putBack();
    };
  }

  onUndo(step: () => void): void {
    this.undoSteps.push(step);
  }

  takeOut(trip: PlannedTrip): void {
    const route = this.solution.takeOut(trip);
    this.onUndo(() => this.solution.putIn(trip, route));
  }

  /** False where the style allows no route, and the trip is still out. Leaves earliest times up to date. */
  putIn(trip: PlannedTrip, style: RouteStyle, setDueTimes: SetDueTimes, startSeconds = 0): boolean {
    const { solution } = this;
    if (!solution.agenda.isTimed) return this.route(trip, style, setDueTimes);
    solution.timing.retime();
    const leaves = firstLeaves(solution, trip, startSeconds, this.random);
    const ownStyle = this.mayWait || style.goesLast ? style : styleWith({ ...style, lateLimitSeconds: 0 });
    const setAllDueTimes = (): void => {
      if (!this.mayWait) return this.pinAll();
      setDueTimes();
      keepDeadlines(solution);
    };
    // One that is held keeps its turns, so all behind it wait too, and may be held in turn. That is a last resort.
    const hold: Hold = (event, seconds) =>
      (style.lateLimitSeconds === NEVER || solution.graph.trip[event] === trip.index) &&
      this.hold(event, seconds);
    for (let tries = 0; tries < MOST_TRIES && leaves[0] < FOREVER; tries++) {
      this.hold(trip.opening.event, Math.max(trip.opening.notBeforeSeconds, leaves[0]));
      if (!this.route(trip, ownStyle, setAllDueTimes, leaves)) break;
      const breakSeconds = endOfBreakIn(solution, trip);
      const isSettled = breakSeconds === 0 && settle(solution, hold);
      const later = isSettled
        ? this.postponement(trip, tries)
        : breakSeconds > 0 && { leg: 0, seconds: breakSeconds };
      if (isSettled && !later && (this.mayWait || this.fixTimes(trip))) return true;
      this.takeOut(trip);
      if (!later) break;
      leaves[later.leg] = Math.max(leaves[later.leg], later.seconds);
    }
    this.hold(trip.opening.event, trip.opening.notBeforeSeconds);
    solution.timing.retime();
    return false;
  }

  takeOutActivity(activity: PlannedActivity): void {
    const places = activity.takeOut();
    this.onUndo(() => activity.putIn(places));
  }

  /** False where its zone is never empty, or where it makes a cycle; only undoing can follow that. */
  putInActivity(activity: PlannedActivity, mayPush: boolean): boolean {
    const { solution } = this;
    const { durationSeconds } = activity.activity;
    const pushes = mayPush && this.mayWait;
    const places = activity.freePlaces(pushes ? 0 : solution.ways.onStep(durationSeconds));
    if (!places) return false;
    activity.putIn(places);
    this.onUndo(() => activity.takeOut());
    if (!solution.timing.retime()) return false;
    if (!pushes) return settle(solution, this.hold) && (this.mayWait || !this.hasForbiddenWait());
    if (settle(solution, () => false)) return true;
    this.takeOutActivity(activity);
    return solution.timing.retime() && this.putInActivity(activity, false);
  }

  private readonly hold = (event: number, seconds: number): void => {
    const { graph } = this.solution;
    const before = graph.notBefore[event];
    if (seconds === before) return;
    graph.setNotBefore(event, seconds);
    this.onUndo(() => graph.setNotBefore(event, before));
  };

  private route(trip: PlannedTrip, style: RouteStyle, setDueTimes: SetDueTimes, leaves?: number[]): boolean {
    const { solution } = this;
    const { timing, graph } = solution;
    timing.retime();
    timing.clearLatest(graph.earliest[trip.opening.event] - style.reachSeconds - this.longestGapSeconds);
    if (style.heedsSlack) {
      setDueTimes();
      timing.spreadLatest();
    }
    const route = this.routes.find(trip, style, leaves && timeframeOf(solution, trip, leaves));
    if (!route) return false;
    solution.putIn(trip, route);
    this.onUndo(() => solution.takeOut(trip));
    if (!timing.retime()) throw new Error(`The route found for trip ${trip.job.task.trip.id} deadlocks.`);
    return true;
  }

  /** Why the trip that has just gone in should be routed again, from a later time. */
  private postponement(trip: PlannedTrip, tries: number): Postponement | undefined {
    const { solution } = this;
    const wait = this.mayWait ? undefined : forbiddenWaitIn(solution, trip);
    if (wait) return { leg: wait.leg, seconds: solution.ways.onStep(wait.seconds + strideSeconds(tries)) };
    if (!this.mayWait && missingGaps(solution).length > 0) {
      const seconds = solution.graph.earliest[trip.start] + this.longestGapSeconds + strideSeconds(tries);
      return { leg: 0, seconds: solution.ways.onStep(seconds) };
    }
    return tries < TRIES_FOR_A_FRESH_LOAD ? staleLoadIn(solution, trip) : undefined;
  }

  /** Where vehicles may not wait, a trip keeps its times whatever else is taken out. False if it made another wait. */
  private fixTimes(trip: PlannedTrip): boolean {
    const { next, earliest } = this.solution.graph;
    if (this.hasForbiddenWait()) return false;
    for (let event = trip.start; event !== trip.end; event = next[event]) this.hold(event, earliest[event]);
    return this.solution.timing.retime();
  }

  private hasForbiddenWait(): boolean {
    return this.solution.chains.flat().some((trip) => forbiddenWaitIn(this.solution, trip));
  }

  /** Due times by which nobody may be pushed at all. */
  readonly pinAll = (): void => {
    const { solution } = this;
    const { next, earliest, latest } = solution.graph;
    for (const trip of solution.chains.flat()) {
      if (solution.isOut(trip)) continue;
      for (let event = trip.start; event !== trip.end; event = next[event]) latest[event] = earliest[event];
      latest[trip.end] = earliest[trip.end];
    }
  };
}
