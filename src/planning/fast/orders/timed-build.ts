// Builds and rebuilds a solution where work waits for other work, or for the clock. Trips for demands are made on the
// way, so the choice of face and vehicle sees the traffic so far.
import type { Random } from '../../../model/random';
import type { PlannedActivity } from './activities';
import { overrunsIn } from './deadlines';
import type { Editor } from './editor';
import { EDGE_STRIDE, NO_TRIP, OWN } from './event-graph';
import type { Haulage } from './haulage';
import type { PlannedTrip } from './planned-trip';
import { FIRST_PRIORITIES, prioritiesNear, tripsAfter, type Priorities } from './priorities';
import type { Solution } from './solution';
import { WorkQueue, type Work } from './work-queue';

/** Work that yields after each short piece of it. */
export type Pausing<Result> = Generator<void, Result, void>;

export interface BuildPlan {
  priorities: Priorities;
  /** Whether trips may be added to the solution for good, as they may where nothing will be undone. */
  isFirst: boolean;
  /** Finds the trip a route that starts no sooner than a time. */
  putIn(trip: PlannedTrip, startSeconds: number): boolean;
  isHopeless(): boolean;
}

export class TimedBuild {
  /** Those that last did well. */
  priorities = FIRST_PRIORITIES;
  private readonly solution: Solution;
  /** Whether the last activity left the solution fit only to be undone. */
  private isBroken = false;

  constructor(
    private readonly editor: Editor,
    private readonly haulage: Haulage,
    private readonly random: Random,
  ) {
    this.solution = editor.solution;
  }

  /** For a solution with all in. */
  variedPriorities(): Priorities {
    const { trips, demands, activities } = this.solution.agenda.problem;
    const gapped = overrunsIn(this.solution).flatMap(({ overrun }) =>
      overrun.deadline === 'maxGap' ? overrun.demand! : [],
    );
    const names = [...trips, ...demands, ...activities].map(({ id }) => id);
    return prioritiesNear(this.priorities, names, [...new Set(gapped)], this.random);
  }

  /** Takes out all that starts after a share of the shift, and all that waits for that. */
  takeOutAfter(share: number): void {
    const { solution, editor, haulage } = this;
    const { earliest } = solution.graph;
    const trips = new Set(tripsAfter(solution, share));
    const fromSeconds = [...trips].reduce(
      (first, { opening }) => Math.min(first, earliest[opening.event]),
      Infinity,
    );
    const activities = new Set(
      solution.activities.filter(({ end }) => share === 0 || earliest[end] >= fromSeconds),
    );
    for (let count = -1; count < trips.size + activities.size;) {
      count = trips.size + activities.size;
      const names = new Set([
        ...[...trips].map(({ job }) => job.name),
        ...[...activities].map((one) => one.activity.id),
      ]);
      const waits = (after: readonly string[]): boolean => after.some((id) => names.has(id));
      for (const activity of solution.activities) if (waits(activity.after)) activities.add(activity);
      let previous: PlannedTrip | undefined;
      for (const trip of solution.movableTrips()) {
        const isBehind = previous?.job.vehicle === trip.job.vehicle && trips.has(previous);
        if (isBehind || waits(trip.job.after) || trips.has(trip.leader!)) trips.add(trip);
        previous = trip;
      }
    }
    for (const activity of activities) editor.takeOutActivity(activity);
    for (const trip of trips) {
      if (trip.job.haul) haulage.remove(trip);
      else editor.takeOut(trip);
    }
    solution.timing.retime();
  }

  /** Puts in all that is out, and meets the demands. Where it gives up, it gives the work that could not go in. */
  *build(plan: BuildPlan): Pausing<Work[] | undefined> {
    const queue = new WorkQueue(this.solution, this.haulage, plan.priorities);
    while (queue.unfinished().size > 0) {
      const ready = queue.ready();
      const isIn = [true, false].some((isChoosy) =>
        ready.some((work) => this.tryWork(work, queue, plan, isChoosy)),
      );
      if (!isIn || this.isBroken || plan.isHopeless()) return ready;
      this.solution.timing.tidy();
      yield;
    }
    return undefined;
  }

  private tryWork(work: Work, queue: WorkQueue, plan: BuildPlan, isChoosy: boolean): boolean {
    const { haulage, editor } = this;
    this.isBroken = false;
    if ('activity' in work) return this.tryActivity(work.activity, plan, isChoosy);
    if (!work.trip && plan.isFirst) haulage.stockUp(1, work.job);
    if (!work.trip && !haulage.hasSpare) return false;
    const trip = work.trip ?? haulage.add(work.job);
    const isIn = plan.putIn(trip, queue.delaySeconds(trip.job));
    if (isIn && !(isChoosy && this.waitsForTripThatIsOut(trip))) {
      queue.notePutIn(trip);
      return true;
    }
    if (!work.trip) haulage.remove(trip);
    else if (isIn) editor.takeOut(trip);
    this.solution.timing.retime();
    return false;
  }

  private tryActivity(activity: PlannedActivity, { isFirst }: BuildPlan, isChoosy: boolean): boolean {
    const { graph } = this.solution;
    const places = activity.freePlaces(0);
    const waitsForOut = activity.claims.some((claim, at) => {
      const ahead = graph.orders.at(graph.slot[claim], (places?.[at] ?? 0) - 1);
      return this.isOpeningOfTripThatIsOut(graph.release[ahead]);
    });
    if (!places || (isChoosy && waitsForOut)) return false;
    this.isBroken = !this.editor.putInActivity(activity, isFirst || this.random.chance(0.8));
    return true;
  }

  /** As one does that needs the place of a vehicle which has no route away from it yet, and may then find none. */
  private waitsForTripThatIsOut({ opening, end }: PlannedTrip): boolean {
    const { edges, next, vehicle } = this.solution.graph;
    for (let event = opening.event; event !== end; event = next[event]) {
      for (let edge = event * EDGE_STRIDE + OWN + 2; edge < (event + 1) * EDGE_STRIDE; edge += 2)
        if (vehicle[edges[edge]] !== vehicle[event] && this.isOpeningOfTripThatIsOut(edges[edge]))
          return true;
    }
    return false;
  }

  private isOpeningOfTripThatIsOut(event: number): boolean {
    const { graph, trips } = this.solution;
    const trip = graph.trip[event] === NO_TRIP ? undefined : trips[graph.trip[event]];
    return trip?.opening.event === event && this.solution.isOut(trip);
  }
}
