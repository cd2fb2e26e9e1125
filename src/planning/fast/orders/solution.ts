// A solution: each vehicle's trips, a route for each trip, and an order of use for each resource.
import { EDGE_STRIDE, EventGraph, TRACK_EXIT, NO_EVENT, NO_WAY, OWN } from './event-graph';
import { OUTBOUND, secondsLeft, type Job } from './jobs';
import { isStay, NO_RESOURCE, type WayGraph, type Vertex, type Way } from './way-graph';
import { Timing } from './timing';

/** A drive or a stay, and the resources that it takes besides its way's track. */
export interface Stage {
  way: Way;
  /** The leg that the vehicle is on after it. The stay at the site counts to the return. */
  leg: number;
  slot: number;
  gate: number;
}

/** A stage with its place in each order. */
export interface PlacedStage extends Stage {
  trackPlace: number;
  slotPlace: number;
  gatePlace: number;
}

/** Where the part of a trip that may be planned begins: at its start, unless it is under way. */
export interface Opening {
  event: number;
  vertex: Vertex;
  leg: number;
  /** The stage that led there. */
  after: Way | undefined;
  /** Vertices of this leg that it may not come back to. */
  passed: readonly number[];
  notBeforeSeconds: number;
}

/** A trip that is taken out keeps its opening and its end, its least time apart. */
export interface PlannedTrip {
  readonly index: number;
  job: Job;
  start: number;
  end: number;
  opening: Opening;
}

export function isMovable({ opening, end }: PlannedTrip): boolean {
  return opening.event !== end;
}

export function stageSeconds(job: Job, { way, leg }: Stage): number {
  if (!isStay(way)) return job.legs[leg].driveSeconds[way.index];
  return way === job.site.stay ? job.dwellSeconds : 0;
}

export class Solution {
  readonly graph: EventGraph;
  readonly timing: Timing;
  /** With those that no vehicle drives at present. */
  readonly trips: PlannedTrip[] = [];
  /** By vehicle, in driving order. */
  readonly chains: PlannedTrip[][];

  constructor(
    readonly ways: WayGraph,
    vehicleCount: number,
  ) {
    this.graph = new EventGraph(ways);
    this.timing = new Timing(this.graph);
    this.chains = Array.from({ length: vehicleCount }, () => []);
  }

  /** A trip that is in no vehicle's chain yet. */
  addTrip(job: Job): PlannedTrip {
    const index = this.trips.length;
    const start = this.graph.addEvent(index, job.vehicle);
    const end = this.graph.addEvent(index, job.vehicle);
    this.timing.add(start);
    this.timing.add(end);
    const trip = { index, job, start, end, opening: openingInYard(job, start) };
    this.trips.push(trip);
    return trip;
  }

  /** Gives a trip that is out, and in no chain, to its job's vehicle. */
  assign(trip: PlannedTrip, job: Job, rank = this.chains[job.vehicle].length): void {
    trip.job = job;
    trip.opening = openingInYard(job, trip.start);
    this.graph.vehicle[trip.start] = this.graph.vehicle[trip.end] = job.vehicle;
    const chain = this.chains[job.vehicle];
    chain.splice(rank, 0, trip);
    this.bridge(trip);
    this.linkToPrevious(chain, rank);
    this.linkToPrevious(chain, rank + 1);
  }

  /** Takes a trip that is out from its vehicle, and gives the rank that it had. */
  unassign(trip: PlannedTrip): number {
    const chain = this.chains[trip.job.vehicle];
    const rank = chain.indexOf(trip);
    chain.splice(rank, 1);
    this.graph.setEdge(trip.start, OWN, NO_EVENT, 0);
    this.linkToPrevious(chain, rank);
    return rank;
  }

  /** A start has no track to leave, so that role's edge is free for a fixed order of departures. */
  startInOrder(first: PlannedTrip, second: PlannedTrip): void {
    const gapSeconds = this.ways.onStep(this.ways.rules.minDepartureGapSeconds);
    this.graph.setEdge(second.start, TRACK_EXIT, first.start, gapSeconds);
  }

  /** For a trip that is out, the one that the fixed order of departures puts before it. */
  startsAfter({ start }: PlannedTrip): PlannedTrip | undefined {
    const before = this.graph.edges[start * EDGE_STRIDE + TRACK_EXIT];
    return before !== NO_EVENT && this.graph.way[start] === NO_WAY
      ? this.trips[this.graph.trip[before]]
      : undefined;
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

  makespanSeconds(): number {
    let latest = 0;
    for (let vehicle = 0; vehicle < this.chains.length; vehicle++)
      latest = Math.max(latest, this.finishSeconds(vehicle));
    return latest;
  }

  /** Makes the events of a route, from the trip's opening on, without entering them in any order. */
  layRoute(trip: PlannedTrip, route: readonly Stage[], last = trip.end): number[] {
    const { graph } = this;
    const events = new Array<number>(route.length);
    for (let at = route.length - 1, next = last; at >= 0; next = events[at--]) {
      const stage = route[at];
      const event = at === 0 ? trip.opening.event : graph.addEvent(trip.index, trip.job.vehicle);
      graph.way[event] = stage.way.index;
      graph.heading[event] = stage.way.heading;
      graph.leg[event] = stage.leg;
      graph.slot[event] = stage.slot;
      graph.gate[event] = stage.gate;
      graph.next[event] = next;
      graph.setNotBefore(
        event,
        Math.max(stage.way.opensAtSeconds, at === 0 ? trip.opening.notBeforeSeconds : 0),
      );
      graph.setEdge(next, OWN, event, stageSeconds(trip.job, stage));
      events[at] = event;
    }
    return events;
  }

  /** Places are those of the orders without the trip. They stay right as the last stage goes in first. */
  putIn(trip: PlannedTrip, route: readonly PlacedStage[]): void {
    const { graph } = this;
    const events = this.layRoute(trip, route);
    for (let at = route.length - 1; at >= 0; at--) {
      const { way, slot, gate, trackPlace, slotPlace, gatePlace } = route[at];
      if (way.track !== NO_RESOURCE) graph.joinTrack(way.track, trackPlace, events[at]);
      if (slot !== NO_RESOURCE) graph.joinQueue(slot, slotPlace, events[at]);
      if (gate !== NO_RESOURCE) graph.joinQueue(gate, gatePlace, events[at]);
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

  /** Makes the end of the drive before a stay and the beginning of the one after it one event. */
  dropStay(arrival: number): void {
    const { graph } = this;
    const [drive, departure] = [graph.previous(arrival), graph.next[arrival]];
    const { track } = this.ways.all[graph.way[drive]];
    graph.leaveQueue(graph.slot[arrival], arrival);
    const place = graph.leaveTrack(track, drive);
    graph.setEdge(departure, OWN, drive, graph.stageSeconds(drive));
    graph.next[drive] = departure;
    graph.joinTrack(track, place, drive);
    graph.removeEvent(arrival);
  }

  /** Sorts and numbers the events by time. No change may be waiting to be undone. */
  renumber(): void {
    this.timing.sortByTime();
    const numbers = this.graph.renumber(this.timing.count);
    for (const trip of this.trips) {
      trip.start = numbers[trip.start];
      trip.end = numbers[trip.end];
      trip.opening.event = numbers[trip.opening.event];
    }
  }

  /** Joins the opening of a trip that is out straight to its end. */
  bridge({ job, opening, end }: PlannedTrip): void {
    const { graph } = this;
    graph.way[opening.event] = NO_WAY;
    graph.slot[opening.event] = graph.gate[opening.event] = NO_RESOURCE;
    graph.next[opening.event] = end;
    graph.setNotBefore(opening.event, opening.notBeforeSeconds);
    graph.setEdge(end, OWN, opening.event, secondsLeft(job, opening.leg, opening.vertex.index));
  }

  private linkToPrevious(chain: PlannedTrip[], rank: number): void {
    if (rank >= chain.length) return;
    const previous = rank > 0 ? chain[rank - 1] : undefined;
    this.graph.setEdge(
      chain[rank].start,
      OWN,
      previous?.end ?? NO_EVENT,
      previous?.job.turnaroundSeconds ?? 0,
    );
  }
}

function openingInYard(job: Job, event: number): Opening {
  const notBeforeSeconds = job.earliestStartSeconds;
  return { event, vertex: job.from, leg: OUTBOUND, after: undefined, passed: [], notBeforeSeconds };
}
