import { timedRouteOf, type TimedRoute } from './timed-route';
import type { RoadArc, RoadNode } from './step-network';

/** One way of being at a node, at any time of a span, for one price. */
export class SpanLabel {
  node!: RoadNode;
  /** The arc that led here; none at the start. */
  arc: RoadArc | undefined = undefined;
  isHomeward = false;
  /** Whether the vehicle has stood at the node since it came. */
  hasStood = false;
  first = 0;
  last = 0;
  price = 0;
  parent: SpanLabel | undefined = undefined;
  /** The least time since the parent. */
  duration = 0;
  /** When it left the parent, where it waits; otherwise NEVER. */
  waitsFrom = 0;
  /** The nearest that this leg has been to its target, in steps. */
  nearest = 0;
  /** The label that was settled before it on the same arc and leg. */
  settledBefore: SpanLabel | undefined = undefined;

  copy(other: SpanLabel): void {
    this.node = other.node;
    this.arc = other.arc;
    this.isHomeward = other.isHomeward;
    this.hasStood = other.hasStood;
    this.first = other.first;
    this.last = other.last;
    this.price = other.price;
    this.parent = other.parent;
    this.duration = other.duration;
    this.waitsFrom = other.waitsFrom;
    this.nearest = other.nearest;
  }

  hasPassed(node: RoadNode): boolean {
    if (this.node === node) return true;
    for (let label = this.parent; label?.isHomeward === this.isHomeward; label = label.parent)
      if (label.node === node) return true;
    return false;
  }
}

/** The route that is at a label at a time. */
export function traceRoute(goal: SpanLabel, end: number): TimedRoute {
  const arcs: RoadArc[] = [];
  const times: number[] = [];
  for (let label = goal, exit = end; label.parent; label = label.parent) {
    const entry = Math.min(exit - label.duration, label.waitsFrom);
    if (!label.hasStood) {
      arcs.push(label.arc!);
      times.push(exit, entry);
    }
    exit = entry;
  }
  return timedRouteOf(arcs.reverse(), times.reverse());
}
