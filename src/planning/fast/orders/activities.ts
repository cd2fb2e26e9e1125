// An activity in a solution. One whose start is free is one more user of every track and slot that it closes. One with
// a fixed start closes its ways instead, and is here only to wait and be waited for.
import { zoneOf } from '../../../model/problem/zones';
import type { Activity } from '../../../model/scenario';
import type { Agenda } from './agenda';
import { GATE, OWN } from './event-graph';
import type { OrderOfWork } from './order-of-work';
import type { Timing } from './timing';
import { CLOSES, FOREVER, isStay, slotsOf, type WayGraph } from './way-graph';

export class PlannedActivity {
  readonly after: string[];
  readonly isFixed: boolean;
  /** One for each resource that it closes. They come before its start, and hold their resources until its end. */
  claims: number[];
  start: number;
  end: number;
  isIn = false;

  constructor(
    readonly activity: Activity,
    private readonly timing: Timing,
    work: OrderOfWork,
    { ways, awaited }: Agenda,
  ) {
    const { graph } = timing;
    const { id, startSeconds, earliestStartSeconds = 0, durationSeconds } = activity;
    this.after = (activity.after ?? []).filter((other) => awaited.has(other));
    this.isFixed = startSeconds !== undefined;
    const resources = this.isFixed || durationSeconds === 0 ? [] : resourcesOf(ways, activity);
    this.claims = resources.map(() => timing.addMarker());
    this.start = timing.addMarker();
    this.end = timing.addMarker();
    const events = [...this.claims, this.start];
    events.slice(1).forEach((event, at) => graph.setEdge(event, OWN, events[at], 0));
    this.claims.forEach((claim, at) => graph.makeClaim(claim, resources[at], CLOSES, this.end));
    graph.setEdge(events[0], GATE, work.clearanceOf(this.after), 0);
    graph.setEdge(this.end, OWN, this.start, this.isFixed ? 0 : ways.onStep(durationSeconds));
    if (startSeconds === undefined) graph.setNotBefore(events[0], ways.onStep(earliestStartSeconds));
    else graph.setNotBefore(this.end, ways.onStep(startSeconds + durationSeconds));
    work.addPart(id, this.end);
  }

  /** By how much what it waits for would make it miss a fixed start. */
  breachSeconds(): number {
    const { startSeconds = Infinity } = this.activity;
    return Math.max(0, this.timing.graph.earliest[this.start] - Math.max(0, startSeconds));
  }

  /** The places at the first moment when its zone is empty, and stays so for `emptySeconds`. Nothing if it never is. */
  freePlaces(emptySeconds: number): number[] | undefined {
    const { graph } = this.timing;
    const { orders, earliest, slot } = graph;
    for (let seconds = earliest[this.start]; seconds < FOREVER;) {
      const places = this.claims.map((claim) =>
        orders.placeAfter(slot[claim], seconds + emptySeconds, earliest),
      );
      const clearSeconds = places.reduce((latest, place, at) => {
        const resource = slot[this.claims[at]];
        return Math.max(latest, earliest[graph.releaseOf(orders.at(resource, place - 1), resource)]);
      }, seconds);
      if (clearSeconds === seconds) return places;
      seconds = clearSeconds;
    }
    return undefined;
  }

  putIn(places: readonly number[]): void {
    const { graph } = this.timing;
    this.claims.forEach((claim, at) => graph.join(graph.slot[claim], places[at], claim));
    this.isIn = true;
  }

  /** Gives the places with which `putIn` undoes it. */
  takeOut(): number[] {
    const { graph } = this.timing;
    this.isIn = false;
    return this.claims.map((claim) => graph.leaveQueue(graph.slot[claim], claim));
  }

  renumber(numbers: Int32Array): void {
    this.claims = this.claims.map((claim) => numbers[claim]);
    this.start = numbers[this.start];
    this.end = numbers[this.end];
  }
}

function resourcesOf({ all, problem: { network } }: WayGraph, activity: Activity): number[] {
  const { segments, nodes } = zoneOf(network, activity);
  const resources = all.flatMap((way) => {
    if (isStay(way)) return nodes.has(way.nodes[0]) ? slotsOf(way) : [];
    return segments.has(network.arcs[way.arcs[0].index].segment) ? way.track : [];
  });
  return [...new Set(resources)];
}
