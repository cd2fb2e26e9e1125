// Chooses the few trips that a small move plans again.
import type { Random } from '../../../model/random';
import { NO_EVENT, NO_TRIP } from './event-graph';
import { NO_RESOURCE } from './way-graph';
import { isMovable, type PlannedTrip } from './planned-trip';
import type { Solution } from './solution';

const MOST_TRIPS = 3;
const ONE_MORE_SHARE = 0.5;
const CHAIN_SHARE = 0.15;
const WAITING_SHARE = 0.7;
const TRIES = 12;

export class RelatedTrips {
  private candidates = 0;
  private candidate = NO_EVENT;

  constructor(
    private readonly solution: Solution,
    private readonly random: Random,
  ) {}

  anyTrip(): PlannedTrip {
    const { trips, chains } = this.solution;
    for (;;) {
      const trip = this.random.pick(trips);
      if (isMovable(trip) && chains[trip.job.vehicle].includes(trip)) return trip;
    }
  }

  /** A trip that waits, or is waited for, on the longest path to an event, from a time on. */
  criticalTrip(finish: number, sinceSeconds = 0): PlannedTrip | undefined {
    const { graph } = this.solution;
    this.candidates = 0;
    this.consider(finish);
    for (let event = finish; event !== NO_EVENT && graph.earliest[event] >= sinceSeconds;) {
      const cause = graph.causeOf(event);
      if (cause !== NO_EVENT && graph.vehicle[cause] !== graph.vehicle[event]) {
        this.consider(event);
        this.consider(cause);
      }
      event = cause;
    }
    const trip = this.candidates > 0 && this.solution.trips[graph.trip[this.candidate]];
    return trip && this.mayMove(trip) ? trip : undefined;
  }

  /** The trip and up to a few that it meets, in the order to put them back, and when they first do, if ever. */
  around(first: PlannedTrip): { trips: PlannedTrip[]; meetingSeconds: number } {
    const { random, solution } = this;
    const { earliest } = solution.graph;
    let meetingSeconds = Infinity;
    const chosen = [first];
    let count = 1;
    while (count < MOST_TRIPS && random.chance(ONE_MORE_SHARE)) count++;
    const followsChain = random.chance(CHAIN_SHARE);
    const onlyWaiting = random.chance(WAITING_SHARE);
    for (let tries = 0; chosen.length < count && tries < TRIES; tries++) {
      const known = random.pick(chosen);
      const isInChain = followsChain && random.chance(0.75);
      const other = isInChain ? this.nextInChain(known) : this.met(known, onlyWaiting);
      if (!other || !this.mayMove(other) || chosen.includes(other)) continue;
      chosen.push(other);
      if (!isInChain) meetingSeconds = Math.min(meetingSeconds, earliest[this.candidate]);
    }
    return { trips: random.shuffle(chosen), meetingSeconds };
  }

  private mayMove(trip: PlannedTrip): boolean {
    return isMovable(trip) && !this.solution.isOut(trip);
  }

  private nextInChain(trip: PlannedTrip): PlannedTrip | undefined {
    const chain = this.solution.chains[trip.job.vehicle];
    const rank = chain.indexOf(trip) + (this.random.chance(0.5) ? 1 : -1);
    return rank >= 0 && rank < chain.length ? chain[rank] : undefined;
  }

  /** A trip next to this one in some order. */
  private met(trip: PlannedTrip, onlyWaiting: boolean): PlannedTrip | undefined {
    const { graph, ways, trips } = this.solution;
    this.candidates = 0;
    for (let event = trip.opening.event; event !== trip.end; event = graph.next[event]) {
      this.considerNeighbours(ways.all[graph.way[event]].track, event, onlyWaiting);
      this.considerNeighbours(graph.slot[event], event, onlyWaiting);
      this.considerNeighbours(graph.gate[event], event, onlyWaiting);
    }
    return this.candidates > 0 ? trips[graph.trip[this.candidate]] : undefined;
  }

  private considerNeighbours(resource: number, use: number, onlyWaiting: boolean): void {
    if (resource === NO_RESOURCE) return;
    const { orders, position } = this.solution.graph;
    const place = orders.placeAfter(resource, position[use], position) - 1;
    const ahead = orders.at(resource, place - 1);
    const behind = orders.at(resource, place + 1);
    if (ahead !== NO_EVENT && (!onlyWaiting || this.waitsFor(use, ahead))) this.consider(ahead);
    if (behind !== NO_EVENT && (!onlyWaiting || this.waitsFor(behind, use))) this.consider(behind);
  }

  private waitsFor(use: number, ahead: number): boolean {
    const { graph } = this.solution;
    const { next } = graph;
    const cause = graph.causeOf(use);
    return cause === ahead || cause === next[ahead] || graph.causeOf(next[use]) === next[ahead];
  }

  /** Leaves each event considered with the same chance of being the candidate. */
  private consider(event: number): void {
    if (event === NO_EVENT || this.solution.graph.trip[event] === NO_TRIP) return;
    if (this.random.below(++this.candidates) === 0) this.candidate = event;
  }
}
