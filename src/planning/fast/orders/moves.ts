// The moves that shorten the makespan. Long ones are generators that pause after each trip.
import type { Random } from '../../../model/random';
import { Editor } from './editor';
import { FaceQueues } from './face-queues';
import { Finishes } from './finishes';
import { RelatedTrips } from './related-trips';
import { NEVER } from './way-graph';
import type { PlannedTrip, Solution } from './solution';
import { LAST_RESORT, PLAIN_STYLE, randomStyle, styleNear, styleWith, type RouteStyle } from './style';
import { byUrgency, tripsAfter } from './trip-order';

export type Pausing<Result> = Generator<void, Result, void>;

const CRITICAL_SHARE = 0.7;
const BY_FACES_SHARE = 0.7;
const FACE_STEPS_PER_TRIP = 250;
// How much longer than its least the simpler problem takes driving to be.
const LEAST_STRETCH = 1.02;
const MOST_STRETCH = 1.12;
const MOST_DUE_NOISE_SECONDS = 100;
const FIRST_URGENCY = 2;

export class Moves {
  readonly finishes: Finishes;
  readonly editor: Editor;
  readonly related: RelatedTrips;
  private rebuildingStyle = PLAIN_STYLE;

  constructor(
    readonly solution: Solution,
    private readonly random: Random,
  ) {
    this.finishes = new Finishes(solution, random);
    this.editor = new Editor(solution, random);
    this.related = new RelatedTrips(solution, random);
  }

  /** Puts in the trips that are out, as they become ready, but some vehicles' first. Gives one that found no route. */
  *build(firstVehicles: number[] = []): Pausing<PlannedTrip | undefined> {
    const { solution } = this;
    const out = solution.movableTrips().filter((trip) => solution.isOut(trip));
    const first = firstVehicles.flatMap((vehicle) => out.find(({ job }) => job.vehicle === vehicle) ?? []);
    const underWay = out.filter(({ opening }) => opening.after !== undefined);
    for (const group of [first, byUrgency(solution, underWay, 0), byUrgency(solution, out, FIRST_URGENCY)]) {
      for (const trip of group) {
        if (!solution.isOut(trip)) continue;
        const isIn =
          this.putInPatiently(trip, PLAIN_STYLE) || this.editor.putIn(trip, LAST_RESORT, this.dueAtMakespan);
        if (!isIn) return trip;
        solution.timing.tidy();
        yield;
      }
    }
    return undefined;
  }

  /** Plans again every trip that starts after a share of the shift, and keeps the result if it is better. */
  *rebuild(keptShare: number): Pausing<boolean> {
    const { solution, editor, finishes, random } = this;
    const limit = finishes.softMakespan();
    const out = tripsAfter(solution, keptShare);
    editor.begin();
    for (const trip of out) editor.takeOut(trip);
    solution.timing.retime();
    const style = styleNear(this.rebuildingStyle, random);
    const order = random.chance(BY_FACES_SHARE)
      ? yield* this.byFaceQueues(out)
      : byUrgency(solution, out, FIRST_URGENCY * random.next() ** 2);
    for (const trip of order) {
      if (!this.putInPatiently(trip, style) || finishes.softMakespan() > limit) {
        editor.undo();
        return false;
      }
      solution.timing.tidy();
      yield;
    }
    this.rebuildingStyle = style;
    return true;
  }

  promisingTrip(): PlannedTrip {
    const { related } = this;
    return this.random.chance(CRITICAL_SHARE)
      ? related.criticalTrip(this.finishes.lateVehicle())
      : related.anyTrip();
  }

  /** Plans a few related trips again, and keeps the result unless it is worse by more than the tolerance. */
  replanAround(first: PlannedTrip, toleranceSeconds: number): boolean {
    const { editor } = this;
    const limit = this.finishes.softMakespan() + toleranceSeconds;
    const trips = this.related.around(first);
    editor.begin();
    for (const trip of trips) editor.takeOut(trip);
    return this.putBack(trips, limit);
  }

  /** Finishes a change, or undoes it. More trips only make it worse, so it is given up as soon as it is over the limit. */
  putBack(trips: PlannedTrip[], limit: number): boolean {
    for (const trip of trips) {
      if (
        !this.editor.putIn(trip, randomStyle(this.random), this.dueAtRandom) ||
        this.finishes.softMakespan() > limit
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

  private putInPatiently(trip: PlannedTrip, style: RouteStyle): boolean {
    return (
      this.editor.putIn(trip, style, this.dueAtMakespan) ||
      this.editor.putIn(
        trip,
        styleWith({ ...style, lateLimitSeconds: NEVER, reachSeconds: 0, labelLimit: 10 * style.labelLimit }),
        this.dueAtMakespan,
      )
    );
  }

  private *byFaceQueues(trips: PlannedTrip[]): Pausing<PlannedTrip[]> {
    const stretch = LEAST_STRETCH + (MOST_STRETCH - LEAST_STRETCH) * this.random.next();
    const queues = new FaceQueues(this.solution, trips, stretch, this.finishes.softnessSeconds);
    for (let round = trips.length; round > 0; round--) {
      queues.anneal(this.random, FACE_STEPS_PER_TRIP, round / trips.length);
      yield;
    }
    return queues.tripsByStart();
  }
}
