// The moves that lower the cost, but for the sweep. Long ones are generators that pause after each trip.
import { weightOf } from '../../../model/problem/cost';
import type { Random } from '../../../model/random';
import { Editor } from './editor';
import { Finishes } from './finishes';
import { Haulage } from './haulage';
import { leastSeconds } from './jobs';
import { openingAt, type PlannedTrip } from './planned-trip';
import { RelatedTrips } from './related-trips';
import type { Solution } from './solution';
import {
  FAR_BACK,
  LAST_RESORT,
  PLAIN_STYLE,
  randomStyle,
  styleNear,
  styleWith,
  type RouteStyle,
} from './style';
import { TimedBuild, type Pausing } from './timed-build';
import { byUrgency } from './priorities';
import { NEVER } from './way-graph';
import type { Work } from './work-queue';

const CRITICAL_SHARE = 0.7;
const MOST_DUE_NOISE_SECONDS = 100;
/** A move on parts of trips keeps what they do until they meet, but for up to this share of a trip's time. */
const MOST_LEAD = 0.4;
const FIRST_URGENCY = 2;
/** A large move may need more trips than it drops, where it picks smaller vehicles. */
const SPARE_TRIPS = 12;

export class Moves {
  readonly finishes: Finishes;
  readonly editor: Editor;
  readonly related: RelatedTrips;
  readonly haulage: Haulage;
  private readonly timedBuild: TimedBuild;
  private rebuildingStyle = PLAIN_STYLE;

  /** `limitSeconds` is a makespan that is settled, as in `Finishes`. */
  constructor(
    readonly solution: Solution,
    private readonly random: Random,
    limitSeconds?: number,
  ) {
    this.finishes = new Finishes(solution, random, limitSeconds);
    this.editor = new Editor(solution, random);
    this.related = new RelatedTrips(solution, random);
    this.haulage = new Haulage(this.editor);
    this.timedBuild = new TimedBuild(this.editor, this.haulage, random);
  }

  /** Puts in all that is out, as it becomes ready, but some vehicles' trips first. Gives what could not go in. */
  *build(firstVehicles: number[] = []): Pausing<Work[] | undefined> {
    const { solution, editor } = this;
    const { isTimed } = solution.agenda;
    const putIn = (trip: PlannedTrip, startSeconds = 0): boolean =>
      this.putInPatiently(trip, PLAIN_STYLE, startSeconds) ||
      (isTimed && editor.putIn(trip, FAR_BACK, this.dueAtMakespan)) ||
      editor.putIn(trip, LAST_RESORT, this.dueAtMakespan);
    const out = solution.movableTrips().filter((trip) => solution.isOut(trip));
    const first = firstVehicles.flatMap((vehicle) => out.find(({ job }) => job.vehicle === vehicle) ?? []);
    const underWay = out.filter(({ opening }) => opening.after !== undefined);
    const groups = [first, byUrgency(solution, underWay, 0), byUrgency(solution, out, FIRST_URGENCY)];
    for (const group of isTimed ? [first] : groups) {
      for (const trip of group) {
        if (!solution.isOut(trip)) continue;
        if (!putIn(trip)) return [{ trip, job: trip.job }];
        solution.timing.tidy();
        yield;
      }
    }
    if (!isTimed) return undefined;
    const { priorities } = this.timedBuild;
    return yield* this.timedBuild.build({ priorities, isFirst: true, putIn, isHopeless: () => false });
  }

  /** For another try at a first build. */
  varyPriorities(): void {
    for (let round = 0; round < 3; round++) this.timedBuild.priorities = this.timedBuild.variedPriorities();
  }

  promisingTrip(): PlannedTrip {
    const { related } = this;
    return this.random.chance(CRITICAL_SHARE)
      ? (related.criticalTrip(this.finishes.lateEvent()) ?? related.anyTrip())
      : related.anyTrip();
  }

  /**
   * Plans a few related trips again, and keeps the result unless it is worse by more than the tolerance. With the chance
   * of `partShare` it plans only their later parts, which is quicker.
   */
  replanAround(first: PlannedTrip, toleranceSeconds: number, partShare = 0.3): boolean {
    const { editor, solution, random } = this;
    const limit = this.finishes.cost() + toleranceSeconds;
    const { trips, meetingSeconds } = this.related.around(first);
    editor.begin();
    const openings = trips.map(({ opening }) => opening);
    if (!solution.agenda.isTimed && random.chance(partShare)) {
      const { earliest } = solution.graph;
      const focusSeconds =
        meetingSeconds < Infinity
          ? meetingSeconds
          : random.between(earliest[first.opening.event], earliest[first.end]);
      const seconds = focusSeconds - MOST_LEAD * random.next() * leastSeconds(first.job);
      for (const trip of trips) trip.opening = openingAt(solution.graph, trip, seconds);
    }
    for (const trip of trips) editor.takeOut(trip);
    const isKept = this.putBack(trips, limit);
    trips.forEach((trip, at) => (trip.opening = openings[at]));
    return isKept;
  }

  /** Finishes a change, or undoes it. More trips only make it worse, so it is given up as soon as it is over the limit. */
  putBack(trips: PlannedTrip[], limit: number): boolean {
    for (const trip of trips) {
      if (
        !this.editor.putIn(trip, this.smallMoveStyle(trip), this.dueAtRandom) ||
        this.finishes.cost() > limit
      ) {
        this.editor.undo();
        return false;
      }
    }
    return true;
  }

  private readonly dueAtMakespan = (): void => this.finishes.setDueTimes(1, 0);

  private readonly dueAtRandom = (): void =>
    this.finishes.setDueTimes(
      this.random.next(),
      this.random.chance(0.5) ? 0 : MOST_DUE_NOISE_SECONDS * this.random.next(),
    );

  /** Once the makespan is settled, a trip may well push others so as to be over sooner itself. */
  private smallMoveStyle({ job }: PlannedTrip): RouteStyle {
    const style = randomStyle(this.random);
    if (this.finishes.limitSeconds === undefined) return style;
    return styleWith({ ...style, arrivalWeight: weightOf(job.task.vehicle) * this.random.next() });
  }

  putInPatiently(trip: PlannedTrip, style: RouteStyle, startSeconds = 0): boolean {
    const { editor, dueAtMakespan } = this;
    const patient = (lateLimitSeconds: number): RouteStyle =>
      styleWith({ ...style, lateLimitSeconds, reachSeconds: 0, labelLimit: 10 * style.labelLimit });
    // Timed work has no makespan yet while it is built. First only breaks, closures and deadlines limit the pushing.
    const isIn = this.solution.agenda.isTimed
      ? editor.putIn(trip, styleWith({ ...style, lateLimitSeconds: 0 }), () => {}, startSeconds) ||
        editor.putIn(trip, patient(0), editor.pinAll, startSeconds)
      : editor.putIn(trip, style, dueAtMakespan);
    return isIn || editor.putIn(trip, patient(NEVER), dueAtMakespan, startSeconds);
  }

  /** For timed work: plans again all that starts after a share of the shift, and keeps the result if it is better. */
  *rebuild(keptShare: number): Pausing<boolean> {
    const { editor, finishes, haulage, timedBuild } = this;
    const [made] = haulage.trips();
    if (made) haulage.stockUp(SPARE_TRIPS, made.job);
    const limit = finishes.cost();
    const priorities = timedBuild.variedPriorities();
    const style = styleNear(this.rebuildingStyle, this.random);
    editor.begin();
    timedBuild.takeOutAfter(keptShare);
    const left = yield* timedBuild.build({
      priorities,
      isFirst: false,
      putIn: (trip, startSeconds) => this.putInPatiently(trip, style, startSeconds),
      isHopeless: () => finishes.cost(false) > limit,
    });
    if (left || finishes.cost() > limit) {
      editor.undo();
      return false;
    }
    [this.rebuildingStyle, timedBuild.priorities] = [style, priorities];
    return true;
  }
}
