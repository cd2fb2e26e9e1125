// A route deadlocks if it goes ahead of an event that it already waits for, however indirectly. Such an event is no
// later than the one waited for in position, earliest time and latest time, so nearly every question is settled by a
// comparison, and the rest by a short walk.
import * as events from './event-graph';
import type { EventGraph } from './event-graph';
import type { RouteLabel } from './labels';

// As in timing.ts, inner loops don't look up imports.
const { EDGE_STRIDE, NO_EVENT } = events;

export class DeadlockCheck {
  private seenIn = new Int32Array(0);
  private stack = new Int32Array(0);
  private walk = 0;

  constructor(private readonly graph: EventGraph) {}

  /** Call after the graph has changed. */
  prepare(): void {
    const { length } = this.graph.way;
    if (this.seenIn.length === length && this.walk < 1 << 29) return;
    this.seenIn = new Int32Array(length);
    this.stack = new Int32Array(length);
    this.walk = 0;
  }

  /** Whether the label's last stage closes a cycle. Sets its `pastSeconds`. */
  deadlocks(label: RouteLabel, tripEnd: number): boolean {
    const { earliest } = this.graph;
    const { parent } = label;
    label.pastSeconds = Math.max(
      parent.pastSeconds,
      earliest[label.trackAhead],
      earliest[label.slotAhead],
      earliest[label.gateAhead],
      earliest[label.exitAhead],
    );
    return (
      this.holdsUpBeginning(parent.exitBehind, label) ||
      this.holdsUpBeginning(parent.slotBehind, label) ||
      this.holdsUpBeginning(label.trackBehind, label) ||
      this.holdsUpBeginning(label.gateBehind, label) ||
      this.isInPast(label.trackBehind, parent) ||
      this.isInPast(label.gateBehind, parent) ||
      this.isInPast(label.exitBehind, label) ||
      this.isInPast(label.slotBehind, label) ||
      this.waitsFor(label, tripEnd)
    );
  }

  /** Whether the label's last stage waits for an event that is to come only after it. */
  waitsFor(label: RouteLabel, event: number): boolean {
    return this.holdsUpBeginning(event, label) || this.leadsTo(event, label.exitAhead);
  }

  /** Whether the route up to the end of a label's stage waits for an event. */
  isInPast(event: number, label: RouteLabel): boolean {
    if (event === NO_EVENT) return false;
    const seconds = this.graph.earliest[event];
    if (seconds > label.pastSeconds) return false;
    this.walk++;
    for (let stage = label; seconds <= stage.pastSeconds; stage = stage.parent) {
      if (this.reaches(event, stage.exitAhead) || this.reachesBeginning(event, stage)) return true;
      if (stage.isRoot()) break;
    }
    return false;
  }

  /** Whether `later` is `event`, or waits for it. */
  leadsTo(event: number, later: number): boolean {
    if (event === NO_EVENT) return false;
    this.walk++;
    return this.reaches(event, later);
  }

  private holdsUpBeginning(event: number, label: RouteLabel): boolean {
    if (event === NO_EVENT || this.graph.earliest[event] > label.pastSeconds) return false;
    this.walk++;
    return this.reachesBeginning(event, label);
  }

  private reachesBeginning(event: number, label: RouteLabel): boolean {
    return (
      this.reaches(event, label.trackAhead) ||
      this.reaches(event, label.gateAhead) ||
      this.reaches(event, label.slotAhead)
    );
  }

  private reaches(event: number, later: number): boolean {
    const { position, earliest } = this.graph;
    if (later === NO_EVENT || position[later] < position[event] || earliest[later] < earliest[event])
      return false;
    return this.walkBack(event, later);
  }

  private walkBack(event: number, later: number): boolean {
    const { position, earliest, latest, vehicle, edges } = this.graph;
    const { seenIn, stack, walk } = this;
    const ownVehicle = vehicle[event];
    if (vehicle[later] === ownVehicle) return true;
    const leastPosition = position[event];
    const leastEarliest = earliest[event];
    const leastLatest = latest[event];
    if (seenIn[later] === walk || latest[later] < leastLatest) return false;
    seenIn[later] = walk;
    stack[0] = later;
    for (let size = 1; size > 0;) {
      const first = stack[--size] * EDGE_STRIDE;
      for (let edge = first; edge < first + EDGE_STRIDE; edge += 2) {
        const source = edges[edge];
        if (source === NO_EVENT || position[source] < leastPosition) continue;
        if (vehicle[source] === ownVehicle) return true;
        if (seenIn[source] === walk || earliest[source] < leastEarliest || latest[source] < leastLatest)
          continue;
        seenIn[source] = walk;
        stack[size++] = source;
      }
    }
    return false;
  }
}
