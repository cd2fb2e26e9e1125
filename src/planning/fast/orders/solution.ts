// A solution: each vehicle's trips, a route for each trip, and an order of use for each resource.
import { PlannedActivity } from './activities';
import type { Agenda } from './agenda';
import { Berths } from './berths';
import { EventGraph, GATE, NO_EVENT, NO_WAY, OWN, TRACK_EXIT, UNTIMED } from './event-graph';
import { endsInStand, secondsAfterBeginning, secondsAfterOver, secondsLeft, type Job } from './jobs';
import { OrderOfWork } from './order-of-work';
import {
  isMovable,
  overEventOf,
  stageSeconds,
  stopEventsOf,
  type Opening,
  type PlacedStage,
  type PlannedTrip,
  type Stage,
} from './planned-trip';
import { Timing } from './timing';
import { isStay, NO_RESOURCE, type WayGraph } from './way-graph';

export class Solution {
  readonly ways: WayGraph;
  readonly graph: EventGraph;
  readonly timing: Timing;
  readonly work: OrderOfWork;
  readonly berths: Berths;
  readonly activities: PlannedActivity[];
  /** With those that no vehicle drives at present. */
  readonly trips: PlannedTrip[] = [];
  /** By vehicle, in driving order. */
  readonly chains: PlannedTrip[][];

  constructor(readonly agenda: Agenda) {
    this.ways = agenda.ways;
    this.graph = new EventGraph(this.ways);
    this.timing = new Timing(this.graph);
    this.work = new OrderOfWork(this.timing, agenda);
    this.berths = new Berths(this.timing, agenda);
    this.activities = agenda.problem.activities.map(
      (one) => new PlannedActivity(one, this.timing, this.work, agenda),
    );
    this.chains = agenda.problem.vehicles.map(() => []);
  }

  /** A trip that is in no vehicle's chain yet. */
  addTrip(job: Job): PlannedTrip {
    const index = this.trips.length;
    const [start, end] = [0, 1].map(() => this.timing.addMarker(job.vehicle, index));
    const over = this.agenda.awaited.size > 0 ? this.timing.addMarker(undefined, index) : NO_EVENT;
    const trip = { index, job, start, end, over, opening: openingAtStart(job, start), leader: undefined };
    this.trips.push(trip);
    return trip;
  }

  /** Gives a trip that is out, and in no chain, to its job's vehicle. */
  assign(trip: PlannedTrip, job: Job, rank = this.chains[job.vehicle].length): void {
    trip.job = job;
    trip.opening = openingAtStart(job, trip.start);
    this.graph.vehicle[trip.start] = this.graph.vehicle[trip.end] = job.vehicle;
    this.chains[job.vehicle].splice(rank, 0, trip);
    this.bridge(trip);
    this.graph.setNotBefore(trip.end, job.past.length === 0 ? job.soonestEndSeconds : 0);
    this.work.addPart(job.name, trip.over);
    // A start has no track to leave, so that role's edge is free for what a transfer waits for.
    if (job.legs.length === 1)
      this.graph.setEdge(trip.start, TRACK_EXIT, this.work.clearanceOf(job.after), 0);
    this.linkToPrevious(job.vehicle, rank);
    this.linkToPrevious(job.vehicle, rank + 1);
  }

  /** Takes a trip that is out from its vehicle, and gives the rank that it had. */
  unassign(trip: PlannedTrip): number {
    const { vehicle, name } = trip.job;
    const rank = this.chains[vehicle].indexOf(trip);
    this.chains[vehicle].splice(rank, 1);
    this.graph.setEdge(trip.start, OWN, NO_EVENT, 0);
    this.work.removePart(name, trip.over);
    this.linkToPrevious(vehicle, rank);
    return rank;
  }

  startInOrder(first: PlannedTrip, second: PlannedTrip): void {
    const gapSeconds = this.ways.onStep(this.agenda.problem.rules.minDepartureGapSeconds);
    const clearance = second.job.legs.length === 1 ? this.work.clearanceOf(second.job.after) : NO_EVENT;
    second.leader = first;
    if (clearance === NO_EVENT) this.graph.setEdge(second.start, TRACK_EXIT, first.start, gapSeconds);
    else
      this.graph.setEdge(second.start, TRACK_EXIT, this.work.laterOf(clearance, first.start, gapSeconds), 0);
  }

  /** Vehicle by vehicle, in driving order, without those that have no choice left. */
  movableTrips(): PlannedTrip[] {
    return this.chains.flat().filter(isMovable);
  }

  isOut(trip: PlannedTrip): boolean {
    return isMovable(trip) && this.graph.way[trip.opening.event] === NO_WAY;
  }

  finishSeconds(vehicle: number): number {
    const chain = this.chains[vehicle];
    return chain.length > 0 ? this.graph.earliest[chain[chain.length - 1].end] : 0;
  }

  /** When a vehicle could start one more trip. */
  freeSeconds(vehicle: number): number {
    const last = this.chains[vehicle].at(-1);
    return (
      this.graph.earliest[last?.end ?? this.berths.readyEvent(vehicle)] + (last?.job.turnaroundSeconds ?? 0)
    );
  }

  makespanSeconds(): number {
    let latest = 0;
    for (let vehicle = 0; vehicle < this.chains.length; vehicle++)
      latest = Math.max(latest, this.finishSeconds(vehicle));
    for (const { isFixed, end } of this.activities)
      if (!isFixed) latest = Math.max(latest, this.graph.earliest[end]);
    return latest;
  }

  /** The event that ends the stand after a trip. */
  nextStart(trip: PlannedTrip): number {
    const chain = this.chains[trip.job.vehicle];
    return chain.at(chain.indexOf(trip) + 1)?.start ?? this.berths.forever;
  }

  /** Makes the events of a route, from the trip's opening on, without entering them in any order. */
  layRoute(trip: PlannedTrip, route: readonly Stage[], last = trip.end): number[] {
    const { graph } = this;
    const { job, opening } = trip;
    const events = new Array<number>(route.length);
    for (let at = route.length - 1, next = last; at >= 0; next = events[at--]) {
      const stage = route[at];
      const { way } = stage;
      const event = at === 0 ? opening.event : graph.addEvent(trip.index, job.vehicle);
      const leg = job.legs[stage.leg];
      graph.way[event] = way.index;
      graph.heading[event] = way.heading;
      graph.leg[event] = stage.leg;
      graph.slot[event] = stage.slot;
      graph.gate[event] = stage.gate;
      graph.next[event] = next;
      graph.release[event] = way === job.to.stand ? this.nextStart(trip) : next;
      const leaveSeconds = way.from === leg.from.index && !isStay(way) ? leg.notBeforeSeconds : 0;
      const openSeconds = at === 0 ? opening.notBeforeSeconds : 0;
      graph.setNotBefore(
        event,
        Math.max(way.opensAtSeconds, stage.heldUntilSeconds, leaveSeconds, openSeconds),
      );
      graph.setEdge(next, OWN, event, stageSeconds(job, stage));
      events[at] = event;
    }
    if (trip.over !== NO_EVENT) this.linkWork(trip);
    return events;
  }

  /** Places are those of the orders without the trip. They stay right as the last stage goes in first. */
  putIn(trip: PlannedTrip, route: readonly PlacedStage[]): void {
    const { graph } = this;
    const events = this.layRoute(trip, route);
    for (let at = route.length - 1; at >= 0; at--) {
      const { way, slot, gate, trackPlace, slotPlace, gatePlace } = route[at];
      if (way.track !== NO_RESOURCE) graph.join(way.track, trackPlace, events[at]);
      if (slot !== NO_RESOURCE) graph.join(slot, slotPlace, events[at]);
      if (gate !== NO_RESOURCE) graph.join(gate, gatePlace, events[at]);
    }
  }

  /** Gives the route with which `putIn` undoes it. */
  takeOut(trip: PlannedTrip): PlacedStage[] {
    const { graph } = this;
    const first = trip.opening.event;
    const route: PlacedStage[] = [];
    for (let event = first; event !== trip.end; event = graph.next[event]) {
      const way = this.ways.all[graph.way[event]];
      const slot = graph.slot[event];
      const gate = graph.gate[event];
      route.push({
        way,
        leg: graph.leg[event],
        slot,
        gate,
        heldUntilSeconds: graph.notBefore[event],
        trackPlace: way.track === NO_RESOURCE ? 0 : graph.leaveTrack(way.track, event),
        slotPlace: slot === NO_RESOURCE ? 0 : graph.leaveQueue(slot, event),
        gatePlace: gate === NO_RESOURCE ? 0 : graph.leaveQueue(gate, event),
      });
    }
    for (let event = graph.next[first]; event !== trip.end; event = graph.next[event])
      graph.removeEvent(event);
    this.bridge(trip);
    return route;
  }

  /** Sorts and numbers the events by time. No change may be waiting to be undone. */
  renumber(): void {
    const { graph, timing } = this;
    timing.sortByTime();
    const unlisted = this.trips.flatMap(({ start, end }) =>
      graph.position[start] === UNTIMED ? [start, end] : [],
    );
    graph.sorted.set(unlisted, timing.count);
    const numbers = graph.renumber(timing.count + unlisted.length);
    for (const trip of this.trips) {
      trip.start = numbers[trip.start];
      trip.end = numbers[trip.end];
      trip.over = numbers[trip.over];
      trip.opening.event = numbers[trip.opening.event];
    }
    for (const part of [this.work, this.berths, ...this.activities]) part.renumber(numbers);
  }

  /** Joins the opening of a trip that is out straight to its end. */
  bridge(trip: PlannedTrip): void {
    const { graph } = this;
    const { job, opening, end } = trip;
    graph.way[opening.event] = NO_WAY;
    graph.slot[opening.event] = graph.gate[opening.event] = NO_RESOURCE;
    graph.next[opening.event] = end;
    graph.setNotBefore(opening.event, opening.notBeforeSeconds);
    graph.setEdge(end, OWN, opening.event, secondsLeft(job, opening.leg, opening.vertex.index));
    if (trip.over !== NO_EVENT) this.linkWork(trip);
  }

  /** A stay passes no gate, so that role's edge is free for what the arrival at the first stop waits for. */
  private linkWork(trip: PlannedTrip): void {
    const { graph } = this;
    const { job, opening, end, over } = trip;
    const clearance = job.legs.length > 1 ? this.work.clearanceOf(job.after) : NO_EVENT;
    const [arrival = NO_EVENT] = clearance === NO_EVENT ? [] : stopEventsOf(graph, trip).arrivals;
    if (arrival !== NO_EVENT) graph.setEdge(arrival, GATE, clearance, 0);
    const lagSeconds = clearance !== NO_EVENT && arrival === NO_EVENT ? secondsAfterBeginning(job) : 0;
    graph.setEdge(end, GATE, lagSeconds > 0 ? clearance : NO_EVENT, lagSeconds);
    graph.setEdge(over, GATE, clearance, Math.max(0, lagSeconds - secondsAfterOver(job)));

    const overEvent = overEventOf(graph, trip);
    const isToCome = overEvent === NO_EVENT && Math.max(opening.leg + 1, job.past.length) < job.legs.length;
    const leftSeconds = secondsLeft(job, opening.leg, opening.vertex.index) - secondsAfterOver(job);
    graph.setEdge(over, OWN, isToCome ? opening.event : overEvent, isToCome ? leftSeconds : 0);
  }

  private linkToPrevious(vehicle: number, rank: number): void {
    const { graph, berths } = this;
    const chain = this.chains[vehicle];
    const [previous, trip] = [chain[rank - 1], chain[rank]] as (PlannedTrip | undefined)[];
    const ready = previous?.end ?? berths.readyEvent(vehicle);
    if (trip) graph.setEdge(trip.start, OWN, ready, previous?.job.turnaroundSeconds ?? 0);
    const release = trip?.start ?? berths.forever;
    if (!previous) return berths.setRelease(vehicle, release);
    const last = graph.previous(previous.end);
    if (endsInStand(previous.job) && graph.way[last] === previous.job.ending!.index)
      graph.setRelease(last, release);
  }
}

function openingAtStart(job: Job, event: number): Opening {
  const notBeforeSeconds = job.earliestStartSeconds;
  return { event, vertex: job.from, leg: 0, after: undefined, passed: [], notBeforeSeconds };
}
