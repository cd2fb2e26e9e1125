// An event is a vehicle ending one stage (a drive or a stay) and beginning the next. As vehicles may wait at any stop
// line, every rule is an edge: "this event comes at least so long after that one".
import { grown } from '../../../model/collections';
import { CLOSES, follows, NO_RESOURCE, type WayGraph } from './way-graph';
import { UseOrders } from './use-orders';

/** Stands at time 0, so an absent edge needs no test. */
export const NO_EVENT = 0;
export const NO_WAY = -1;
export const NO_TRIP = -1;
/** The time of an event that has to be timed again. Any sum with it is at least as large. */
export const UNTIMED = 1 << 30;

// An event has one incoming edge of each role, stored as a source and a lag at these offsets.
export const OWN = 0;
export const TRACK_ENTRY = 2;
export const TRACK_EXIT = 4;
export const GATE = 6;
export const SLOT = 8;
export const EDGE_STRIDE = 10;

const COLUMNS = [
  ...['way', 'heading', 'leg', 'slot', 'gate', 'next', 'release', 'trip', 'vehicle', 'notBefore'],
  ...['earliest', 'latest', 'position', 'sorted'],
] as const;

export class EventGraph {
  readonly orders: UseOrders;
  edges = new Int32Array(EDGE_STRIDE);

  // The stage that each event begins, and the event that ends it.
  way = new Int32Array(1);
  heading = new Int32Array(1);
  leg = new Int32Array(1);
  slot = new Int32Array(1);
  gate = new Int32Array(1);
  next = new Int32Array(1);
  /** The event that frees its track and slot: the next, but for a stand, which lasts until another trip starts. */
  release = new Int32Array(1);
  /** NO_TRIP for the events of an activity or a berth. */
  trip = new Int32Array(1);
  vehicle = Int32Array.of(-1);
  notBefore = new Int32Array(1);

  // Kept by Timing.
  earliest = new Int32Array(1);
  latest = new Int32Array(1);
  /** Each event after all that it waits for. One that was removed leaves NO_EVENT. */
  sorted = new Int32Array(1);
  position = new Int32Array(1);
  /** Times from this position on are out of date. */
  firstStale = 0;

  /** One more than the greatest event so far. */
  eventLimit = 1;
  /** A stack, so that undoing changes in reverse order gives each event its old number back. */
  private readonly unused: number[] = [];

  constructor(readonly ways: WayGraph) {
    this.orders = new UseOrders(ways.gapSeconds.length);
  }

  addEvent(trip: number, vehicle: number): number {
    const event = this.unused.pop() ?? this.eventLimit++;
    if (event === this.way.length) this.grow();
    for (let at = event * EDGE_STRIDE; at < (event + 1) * EDGE_STRIDE; at++) this.edges[at] = 0;
    this.way[event] = NO_WAY;
    this.slot[event] = this.gate[event] = NO_RESOURCE;
    this.trip[event] = trip;
    this.vehicle[event] = vehicle;
    this.notBefore[event] = this.next[event] = this.release[event] = 0;
    this.earliest[event] = this.position[event] = UNTIMED;
    return event;
  }

  removeEvent(event: number): void {
    this.touch(event);
    if (this.position[event] !== UNTIMED) this.sorted[this.position[event]] = NO_EVENT;
    this.unused.push(event);
  }

  setEdge(event: number, role: number, source: number, lagSeconds: number): void {
    this.edges[event * EDGE_STRIDE + role] = source;
    this.edges[event * EDGE_STRIDE + role + 1] = lagSeconds;
    this.touch(event);
  }

  setNotBefore(event: number, seconds: number): void {
    this.notBefore[event] = seconds;
    this.touch(event);
  }

  /** The vehicle's event before this one. */
  previous(event: number): number {
    return this.edges[event * EDGE_STRIDE + OWN];
  }

  /** The event whose edge sets this one's time. */
  causeOf(event: number): number {
    const { edges, earliest } = this;
    for (let edge = event * EDGE_STRIDE; edge < (event + 1) * EDGE_STRIDE; edge += 2)
      if (edges[edge] !== NO_EVENT && earliest[edges[edge]] + edges[edge + 1] === earliest[event])
        return edges[edge];
    return NO_EVENT;
  }

  /** The least time of the stage that an event begins. */
  stageSeconds(event: number): number {
    return this.edges[this.next[event] * EDGE_STRIDE + OWN + 1];
  }

  /**
   * Numbers the first `count` sorted events, which have to be all, in their order. Timing then reads memory in sequence,
   * which on a large shift is several times quicker. Gives the new number of each old one.
   */
  renumber(count: number): Int32Array {
    const old = this.sorted.slice(0, count);
    const numbers = new Int32Array(this.way.length);
    for (let at = 0; at < count; at++) numbers[old[at]] = at + 1;
    for (const name of COLUMNS) {
      const column = this[name];
      const was = column.slice(0, this.eventLimit);
      for (let at = 0; at < count; at++) column[at + 1] = was[old[at]];
    }
    const { edges, next, release, sorted } = this;
    const oldEdges = edges.slice(0, this.eventLimit * EDGE_STRIDE);
    for (let event = 1; event <= count; event++) {
      sorted[event - 1] = event;
      next[event] = numbers[next[event]];
      release[event] = numbers[release[event]];
      for (let role = 0, was = old[event - 1] * EDGE_STRIDE; role < EDGE_STRIDE; role += 2) {
        edges[event * EDGE_STRIDE + role] = numbers[oldEdges[was + role]];
        edges[event * EDGE_STRIDE + role + 1] = oldEdges[was + role + 1];
      }
    }
    this.orders.renumber(numbers);
    this.eventLimit = count + 1;
    this.unused.length = 0;
    return numbers;
  }

  /** The event that frees a resource: a gate is passed in an instant, and anything else is held for a whole stage. */
  releaseOf(use: number, resource: number): number {
    return this.gate[use] === resource ? use : this.release[use];
  }

  /** The event that the next user of a gate or a slot waits for. */
  handoverOf(use: number, resource: number, nextHeading: number): number {
    const isConvoy = this.ways.admitsConvoys[resource] && follows(nextHeading, this.heading[use]);
    return isConvoy ? use : this.releaseOf(use, resource);
  }

  /** Makes an event that is no stage a user of a resource, which it holds as its slot. */
  makeClaim(event: number, resource: number, heading: number, release: number): void {
    this.slot[event] = resource;
    this.heading[event] = heading;
    this.release[event] = release;
  }

  /** For a stand that is in its orders. */
  setRelease(use: number, release: number): void {
    this.release[use] = release;
    for (const resource of [this.slot[use], this.ways.all[this.way[use]]?.track ?? NO_RESOURCE])
      if (resource !== NO_RESOURCE) this.link(resource, this.orders.placeOf(resource, use) + 1);
  }

  join(resource: number, place: number, use: number): void {
    this.orders.insert(resource, place, use);
    this.link(resource, place);
    this.link(resource, place + 1);
  }

  leaveTrack(track: number, use: number): number {
    const place = this.orders.remove(track, use);
    this.setEdge(use, TRACK_ENTRY, NO_EVENT, 0);
    this.setEdge(this.next[use], TRACK_EXIT, NO_EVENT, 0);
    this.link(track, place);
    return place;
  }

  /** For a gate or a slot. */
  leaveQueue(resource: number, use: number): number {
    const place = this.orders.remove(resource, use);
    this.setEdge(use, this.slot[use] === resource ? SLOT : GATE, NO_EVENT, 0);
    this.link(resource, place);
    return place;
  }

  /** The time between two users of a resource that take turns. */
  clearanceSeconds(resource: number, ahead: number, use: number): number {
    if (this.vehicle[ahead] === this.vehicle[use]) return this.ways.ownGapSeconds[resource];
    return this.heading[ahead] === CLOSES || this.heading[use] === CLOSES
      ? 0
      : this.ways.gapSeconds[resource];
  }

  private link(resource: number, place: number): void {
    const use = this.orders.at(resource, place);
    if (use === NO_EVENT) return;
    const ahead = this.orders.at(resource, place - 1);
    if (this.slot[use] === resource) this.linkInQueue(resource, ahead, use, SLOT);
    else if (this.gate[use] === resource) this.linkInQueue(resource, ahead, use, GATE);
    else this.linkInTrack(resource, ahead, use);
  }

  private linkInTrack(track: number, ahead: number, use: number): void {
    const exit = this.next[use];
    if (ahead === NO_EVENT || this.vehicle[ahead] === this.vehicle[use]) {
      this.setEdge(use, TRACK_ENTRY, NO_EVENT, 0);
      this.setEdge(exit, TRACK_EXIT, NO_EVENT, 0);
    } else if (follows(this.heading[use], this.heading[ahead])) {
      this.setEdge(use, TRACK_ENTRY, ahead, this.ways.followingGapSeconds);
      this.setEdge(exit, TRACK_EXIT, this.next[ahead], this.ways.followingGapSeconds);
    } else {
      this.setEdge(use, TRACK_ENTRY, this.release[ahead], this.clearanceSeconds(track, ahead, use));
      this.setEdge(exit, TRACK_EXIT, NO_EVENT, 0);
    }
  }

  private linkInQueue(resource: number, ahead: number, use: number, role: number): void {
    const source = ahead === NO_EVENT ? NO_EVENT : this.handoverOf(ahead, resource, this.heading[use]);
    if (source === NO_EVENT || source === use) return this.setEdge(use, role, NO_EVENT, 0);
    const isConvoy = source === ahead && this.gate[ahead] !== resource;
    this.setEdge(use, role, source, isConvoy ? 0 : this.clearanceSeconds(resource, ahead, use));
  }

  private touch(event: number): void {
    if (this.position[event] < this.firstStale) this.firstStale = this.position[event];
  }

  private grow(): void {
    const length = Math.max(1024, 2 * this.way.length);
    for (const column of COLUMNS) this[column] = grown(this[column], length);
    this.edges = grown(this.edges, length * EDGE_STRIDE);
  }
}
