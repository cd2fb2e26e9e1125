// What is still to go into a solution where work waits for other work, and what of it should go in next.
import { firstFreeSeconds } from '../../../model/problem/calendar';
import { meetsDemand } from '../../../model/trips';
import type { PlannedActivity } from './activities';
import { loadOf, type Haulage } from './haulage';
import { endsInStand, leastSeconds, secondsAfterBeginning, type Haul, type Job } from './jobs';
import { stopEventsOf, type PlannedTrip } from './planned-trip';
import { paceSeconds, tailsOf, type Priorities } from './priorities';
import type { Solution } from './solution';
import { FOREVER, slotsOf, type Vertex } from './way-graph';

/** An activity, a trip that is out, or a job for which a trip is still to be made. */
export type Work = { activity: PlannedActivity } | { job: Job; trip?: PlannedTrip };

interface Offer {
  work: Work;
  name: string;
  startSeconds: number;
  /** How long the day has to go on from its start. */
  urgencySeconds: number;
}

/** In mean trips: how much sooner a pour that has begun is put in. */
const UNBROKEN_BIAS = -2;

export class WorkQueue {
  /** By vehicle: its trips that are out, in driving order. */
  private readonly queues: PlannedTrip[][];
  private readonly carried = new Map<Haul, number>();
  /** By stop: when each of its places is free for the next arrival. */
  private readonly placesFree = new Map<Vertex, number[]>();
  private readonly tails: Map<string, number>;
  private readonly meanTripSeconds: number;
  private readonly firstSeconds: number;

  constructor(
    private readonly solution: Solution,
    private readonly haulage: Haulage,
    private readonly priorities: Priorities,
  ) {
    const { chains, agenda } = solution;
    const { hauls, needs } = agenda.source;
    this.queues = chains.map((chain) => chain.filter((trip) => solution.isOut(trip)));
    for (const haul of hauls) this.carried.set(haul, 0);
    for (const trip of chains.flat()) {
      if (trip.job.haul) this.carry(trip.job);
      if (!solution.isOut(trip)) this.takePlace(trip);
    }
    this.tails = tailsOf(solution, priorities.heedsDeadlines);
    const jobs = [...chains.flat().map(({ job }) => job), ...hauls.flatMap((haul) => this.carriersOf(haul))];
    const driveSeconds = jobs.map((job) => leastSeconds(job)).sort((a, b) => a - b);
    this.meanTripSeconds = driveSeconds[driveSeconds.length >> 1] ?? 0;
    this.firstSeconds = needs.nowSeconds;
  }

  /** The ids of the work that is not all in. */
  unfinished(): Set<string> {
    const names = new Set(this.queues.flat().map(({ job }) => job.name));
    for (const haul of this.unmetHauls()) names.add(haul.demand.id);
    for (const { isIn, activity } of this.solution.activities) if (!isIn) names.add(activity.id);
    return names;
  }

  /** The work that waits for nothing that is out, in the order to try it. */
  ready(): Work[] {
    const { solution, priorities } = this;
    const { earliest } = solution.graph;
    const unfinished = this.unfinished();
    const isReady = (after: readonly string[]): boolean => !after.some((id) => unfinished.has(id));
    const offers: Offer[] = [];
    const offer = (work: Work, name: string, startSeconds: number, seconds: number): number =>
      offers.push({ work, name, startSeconds, urgencySeconds: seconds + (this.tails.get(name) ?? 0) });
    for (const activity of solution.activities) {
      const { id, durationSeconds } = activity.activity;
      if (!activity.isIn && isReady(activity.after))
        offer({ activity }, id, earliest[activity.start], durationSeconds);
    }
    for (const [trip] of this.queues) {
      if (!trip || !isReady(trip.job.after) || (trip.leader && solution.isOut(trip.leader))) continue;
      const { job, opening, start } = trip;
      // One that is under way is in others' way until it has a route.
      const seconds =
        opening.event === start ? this.startOf(job, earliest[start]) : earliest[opening.event] - FOREVER;
      offer({ job, trip }, job.name, seconds + (this.takesLastPlace(trip) ? FOREVER : 0), leastSeconds(job));
    }
    for (const haul of this.unmetHauls()) {
      const choices = this.carriersOf(haul).flatMap((job) => {
        if (this.queues[job.vehicle].length > 0 || !isReady(job.after)) return [];
        const freeSeconds = solution.freeSeconds(job.vehicle);
        return { job, freeSeconds, startSeconds: this.startOf(job, freeSeconds) };
      });
      const endOf = ({ job, startSeconds }: (typeof choices)[0]): number => startSeconds + leastSeconds(job);
      const [best] = choices.sort((a, b) => endOf(a) - endOf(b) || a.freeSeconds - b.freeSeconds);
      if (!best) continue;
      const tripsLeft = (haul.demand.quantity - this.carried.get(haul)!) / loadOf(best.job);
      const isUnbroken = haul.demand.maxGapSeconds !== undefined && this.carried.get(haul)! > 0;
      const seconds = best.startSeconds + (isUnbroken ? UNBROKEN_BIAS * this.meanTripSeconds : 0);
      offer({ job: best.job }, best.job.name, seconds, tripsLeft * paceSeconds(best.job, haul));
    }
    const mostSeconds = offers.reduce((most, { urgencySeconds }) => Math.max(most, urgencySeconds), 1);
    const keyOf = ({ name, startSeconds, urgencySeconds }: Offer): number =>
      startSeconds +
      this.meanTripSeconds *
        ((priorities.biases.get(name) ?? 0) - (priorities.spread * urgencySeconds) / mostSeconds);
    return offers.sort((a, b) => keyOf(a) - keyOf(b)).map(({ work }) => work);
  }

  /** The time that the priorities hold a job back until. */
  delaySeconds({ name, earliestStartSeconds }: Job): number {
    const trips = this.priorities.delays.get(name);
    if (trips === undefined) return 0;
    return this.solution.ways.onStep(
      Math.max(this.firstSeconds, earliestStartSeconds) + trips * this.meanTripSeconds,
    );
  }

  notePutIn(trip: PlannedTrip): void {
    const queue = this.queues[trip.job.vehicle];
    if (queue[0] === trip) queue.shift();
    else this.carry(trip.job);
    this.takePlace(trip);
  }

  private carry(job: Job): void {
    this.carried.set(job.haul!, this.carried.get(job.haul!)! + loadOf(job));
  }

  private unmetHauls(): Haul[] {
    return this.solution.agenda.source.hauls.filter(
      (haul) => !meetsDemand(haul.demand, this.carried.get(haul)!),
    );
  }

  private carriersOf(haul: Haul): Job[] {
    return haul.loads.flatMap((_, vehicle) => this.haulage.jobAt(haul, vehicle) ?? []);
  }

  /** When a job would start on empty roads, so as to find its first stop free and the work before it over. */
  private startOf(job: Job, freeSeconds: number): number {
    const { graph, work } = this.solution;
    const tripSeconds = leastSeconds(job);
    const placeSeconds = Math.min(...(this.placesFree.get(job.legs[0].to) ?? [0]));
    const beginSeconds = Math.max(placeSeconds, graph.earliest[work.clearanceOf(job.after)]);
    const driveSeconds = tripSeconds - secondsAfterBeginning(job);
    const readySeconds = Math.max(
      freeSeconds,
      job.earliestStartSeconds,
      this.delaySeconds(job),
      beginSeconds - driveSeconds,
    );
    return firstFreeSeconds(job.breaks, readySeconds, tripSeconds);
  }

  private takePlace(trip: PlannedTrip): void {
    const { graph } = this.solution;
    const { legs, deadEnd } = trip.job;
    const { slotCount } = legs[0].to.stay;
    if (legs.length === 1 || slotCount === 0) return;
    const places = this.placesFree.get(legs[0].to) ?? new Array<number>(slotCount).fill(0);
    const changeSeconds = slotCount === 1 ? deadEnd.inSeconds + deadEnd.outSeconds : 0;
    const first = places.indexOf(Math.min(...places));
    places[first] = Math.max(
      places[first],
      graph.earliest[stopEventsOf(graph, trip).departures[1]] + changeSeconds,
    );
    this.placesFree.set(legs[0].to, places);
  }

  /** Whether its vehicle would stay for good where others may still have to go. Such a trip goes in after theirs. */
  private takesLastPlace(trip: PlannedTrip): boolean {
    const { solution } = this;
    const { graph, berths, agenda } = solution;
    const { job } = trip;
    if (!endsInStand(job) || solution.nextStart(trip) !== berths.forever) return false;
    if (this.unmetHauls().some(({ loads }) => loads[job.vehicle] > 0)) return false;
    const isTaken = (slot: number): boolean =>
      graph.release[graph.orders.at(slot, graph.orders.size[slot] - 1)] === berths.forever;
    if (slotsOf(job.ending!).filter((slot) => !isTaken(slot)).length > 1) return false;
    if (agenda.problem.network.node(job.to.node).kind !== 'parking') return true;
    const others = [
      ...this.queues.flat().map((one) => one.job),
      ...this.unmetHauls().flatMap((haul) => this.carriersOf(haul)),
    ];
    return others.some(
      ({ vehicle, legs }) => vehicle !== job.vehicle && legs.some(({ to }) => to === job.to),
    );
  }
}
