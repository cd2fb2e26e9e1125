import { compareCosts } from '../model/problem/cost';
import type { TimeObjective } from '../model/schedule';
import type { Verdict } from './judge';
import type { FrontPoint } from './plan';

export const MAX_FRONT_POINTS = 20;
// People choose among the points with few conflicts. This puts half of all points in the first third of the time saved.
const SPREAD_POWER = 0.6;
// With more points, some with many conflicts may be left out, unless that makes a step of more than this share of the range.
const ENOUGH_POINTS = 12;
const MAX_STEP_SHARE = 0.2;

export function objectiveSeconds(
  point: Pick<FrontPoint, 'makespanSeconds' | 'totalTripSeconds'>,
  objective: TimeObjective,
): number {
  return objective === 'makespan' ? point.makespanSeconds : point.totalTripSeconds;
}

/** `better` in an objective; `kept` for the rest of its cost, or as the closest miss; or `dropped`. */
export type FrontOutcome = 'better' | 'kept' | 'dropped';

/** The schedules that no other beats in both time and conflicts. Of two times, the one with less lateness is the better. */
export class Front {
  /** Fewest conflicts first. */
  verdicts: Verdict[] = [];
  /** While the front is empty: the schedule that came nearest to the rules. */
  closest?: Verdict;

  constructor(private readonly objective: TimeObjective) {}

  get points(): FrontPoint[] {
    return this.verdicts.map(({ point }) => point);
  }

  add(verdict: Verdict): FrontOutcome {
    if (verdict.obstacles.length > 0) return this.addMiss(verdict);
    const rival = this.verdicts.find((other) => this.covers(other, verdict));
    if (rival && !(this.covers(verdict, rival) && compareCosts(verdict.cost, rival.cost) < 0))
      return 'dropped';
    this.closest = undefined;
    const unbeaten = [...this.verdicts.filter((other) => !this.covers(verdict, other)), verdict];
    const conflictsOf = ({ point }: Verdict): number => point.conflicts.total;
    unbeaten.sort((a, b) => conflictsOf(a) - conflictsOf(b));
    this.verdicts = thinned(unbeaten, (one) => this.seconds(one), conflictsOf);
    if (!this.verdicts.includes(verdict)) return 'dropped';
    return rival ? 'kept' : 'better';
  }

  private addMiss(verdict: Verdict): FrontOutcome {
    if (this.verdicts.length > 0) return 'dropped';
    const { closest } = this;
    if (closest && (verdict.miss - closest.miss || this.seconds(verdict) - this.seconds(closest)) >= 0)
      return 'dropped';
    this.closest = verdict;
    return 'kept';
  }

  private seconds({ point }: Verdict): number {
    return objectiveSeconds(point, this.objective);
  }

  private covers(a: Verdict, b: Verdict): boolean {
    const slower = a.point.lateSeconds - b.point.lateSeconds || this.seconds(a) - this.seconds(b);
    return slower <= 0 && a.point.conflicts.total <= b.point.conflicts.total;
  }
}

/** Where a time lies on a front, from 0 at its first point to 1 at its last, by the measure that its points are spread in. */
export function placeOnFront(times: readonly number[], time: number): number {
  return ((times[0] - time) / (times[0] - times[times.length - 1])) ** SPREAD_POWER;
}

/** The time that lies at a place. */
export function timeOnFront(times: readonly number[], place: number): number {
  return times[0] - place ** (1 / SPREAD_POWER) * (times[0] - times[times.length - 1]);
}

/** The points of a front that are worth keeping: not too many, and most of them at the end with few conflicts. */
export function thinned<Point>(
  points: readonly Point[],
  timeOf: (point: Point) => number,
  conflictsOf: (point: Point) => number,
): Point[] {
  const times = points.map(timeOf);
  const range = times[0] - times[times.length - 1];
  const hasFew = (point: Point): boolean =>
    2 * conflictsOf(point) < conflictsOf(points[points.length - 1]) && 2 * (times[0] - timeOf(point)) < range;
  const inner = [...points.keys()].slice(1, -1);
  const isLopsided = points.length > ENOUGH_POINTS && 2 * points.filter(hasFew).length <= points.length;
  const spare = inner.filter(
    (at) => isLopsided && !hasFew(points[at]) && times[at - 1] - times[at + 1] <= MAX_STEP_SHARE * range,
  );
  if (spare.length === 0 && points.length <= MAX_FRONT_POINTS) return [...points];
  const room = (at: number): number =>
    placeOnFront(times, times[at + 1]) - placeOnFront(times, times[at - 1]);
  const crowded = (spare.length > 0 ? spare : inner).reduce((most, at) =>
    room(at) < room(most) ? at : most,
  );
  return thinned(points.toSpliced(crowded, 1), timeOf, conflictsOf);
}
