// An event is a vehicle ending one stage (a drive or a stay) and beginning the next. As vehicles may wait at any vertex
// line, every rule is an edge: "this event comes at least so long after that one".
import { grown } from './grown';
import { NO_RESOURCE, type WayGraph } from './way-graph';
import { UseOrders } from './use-orders';

/** Stands at time 0, so an absent edge needs no test. */
export const NO_EVENT = 0;
export const NO_WAY = -1;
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
  ...['way', 'heading', 'leg', 'slot', 'gate', 'next', 'trip', 'vehicle', 'notBefore'],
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
    this.notBefore[event] = 0;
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
    const { edges, next, sorted } = this;
    const oldEdges = edges.slice(0, this.eventLimit * EDGE_STRIDE);
    for (let event = 1; event <= count; event++) {
      sorted[event - 1] = event;
      next[event] = numbers[next[event]];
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

  /** The event that frees a gate or a slot: a gate is passed in an instant, and a slot is held for a whole stage. */
  releaseOf(use: number, resource: number): number {
    return this.slot[use] === resource ? this.next[use] : use;
  }

  joinTrack(track: number, place: number, use: number): void {
    this.orders.insert(track, place, use);
    this.linkInTrack(track, place);
    this.linkInTrack(track, place + 1);
  }

  leaveTrack(track: number, use: number): number {
    const place = this.orders.remove(track, use);
    this.setEdge(use, TRACK_ENTRY, NO_EVENT, 0);
    this.setEdge(this.next[use], TRACK_EXIT, NO_EVENT, 0);
    this.linkInTrack(track, place);
    return place;
  }

  /** For a gate or a slot. */
  joinQueue(resource: number, place: number, use: number): void {
    this.orders.insert(resource, place, use);
    this.linkInQueue(resource, place);
    this.linkInQueue(resource, place + 1);
  }

  leaveQueue(resource: number, use: number): number {
    const place = this.orders.remove(resource, use);
    this.setEdge(use, this.slot[use] === resource ? SLOT : GATE, NO_EVENT, 0);
    this.linkInQueue(resource, place);
    return place;
  }

  private linkInTrack(track: number, place: number): void {
    const use = this.orders.at(track, place);
    if (use === NO_EVENT) return;
    const ahead = this.orders.at(track, place - 1);
    const exit = this.next[use];
    if (ahead === NO_EVENT || this.vehicle[ahead] === this.vehicle[use]) {
      this.setEdge(use, TRACK_ENTRY, NO_EVENT, 0);
      this.setEdge(exit, TRACK_EXIT, NO_EVENT, 0);
    } else if (this.heading[ahead] === this.heading[use]) {
      this.setEdge(use, TRACK_ENTRY, ahead, this.ways.followingGapSeconds);
      this.setEdge(exit, TRACK_EXIT, this.next[ahead], this.ways.followingGapSeconds);
    } else {
      this.setEdge(use, TRACK_ENTRY, this.next[ahead], this.ways.gapSeconds[track]);
      this.setEdge(exit, TRACK_EXIT, NO_EVENT, 0);
    }
  }

  private linkInQueue(resource: number, place: number): void {
    const use = this.orders.at(resource, place);
    if (use === NO_EVENT) return;
    const ahead = this.orders.at(resource, place - 1);
    const role = this.slot[use] === resource ? SLOT : GATE;
    const release = ahead === NO_EVENT ? NO_EVENT : this.releaseOf(ahead, resource);
    if (release === NO_EVENT || release === use) return this.setEdge(use, role, NO_EVENT, 0);
    const gaps = this.vehicle[ahead] === this.vehicle[use] ? this.ways.ownGapSeconds : this.ways.gapSeconds;
    this.setEdge(use, role, release, gaps[resource]);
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
