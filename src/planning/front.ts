import { compareCosts } from '../model/problem/cost';
import type { TimeObjective } from '../model/schedule';
import type { Verdict } from './judge';
import type { FrontPoint } from './plan';

export const MAX_FRONT_POINTS = 20;
// People choose among the points with few conflicts. This puts half of all points in the first third of the time saved.
const SPREAD_POWER = 0.6;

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
    this.verdicts = [...this.verdicts.filter((other) => !this.covers(verdict, other)), verdict].sort(
      (a, b) => a.point.conflicts.total - b.point.conflicts.total,
    );
    if (this.verdicts.length > MAX_FRONT_POINTS) {
      const [dropped] = this.verdicts.splice(mostCrowded(this.verdicts.map((kept) => this.seconds(kept))), 1);
      if (dropped === verdict) return 'dropped';
    }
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

/** Of a front's times, the inner one whose neighbours are nearest to each other. */
export function mostCrowded(times: readonly number[]): number {
  const room = (at: number): number =>
    placeOnFront(times, times[at + 1]) - placeOnFront(times, times[at - 1]);
  let crowded = 1;
  for (let at = 2; at < times.length - 1; at++) if (room(at) < room(crowded)) crowded = at;
  return crowded;
}
