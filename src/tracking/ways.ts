// The road that a vehicle most likely took between two places.
import { MinHeap } from '../model/min-heap';
import { otherEnd, type Network } from '../model/network';
import type { Place, SegmentPlace } from '../model/place';
import type { Segment } from '../model/scenario';

export interface Way {
  /** Every node on it, with its distance from the start. An end that is a node is one of them. */
  nodes: { node: string; meters: number }[];
  meters: number;
}

/** A factor on the length of a segment, for driving it from the given end. */
export type Reluctance = (segment: Segment, from: string) => number;

// A driver may go against a one-way sign, or leave the route, but that is the less likely story.
const AGAINST_ONE_WAY = 3;
const OFF_ROUTE = 2;

/** Shared by all searches: making its buffers took longer than most of them. */
const open = new MinHeap();

export function segmentOf(network: Network, place: Place): Segment | undefined {
  return 'node' in place ? undefined : network.segmentBetween(place.from, place.to);
}

/** False for a place that an edit of the network has removed. */
export function isOnNetwork(network: Network, place: Place): boolean {
  return 'node' in place ? network.hasNode(place.node) : segmentOf(network, place) !== undefined;
}

export function reversed({ from, to, offsetMeters }: SegmentPlace, segment: Segment): SegmentPlace {
  return { from: to, to: from, offsetMeters: segment.lengthMeters - offsetMeters };
}

/** The index in the route at which a segment is first driven, either way; -1 if it never is. */
export function indexInRoute(route: readonly string[], { from, to }: Segment): number {
  return route.findIndex(
    (node, at) => (node === from && route[at + 1] === to) || (node === to && route[at + 1] === from),
  );
}

export function likelyDriving(route: readonly string[] = []): Reluctance {
  return (segment, from) =>
    (segment.oneWay && from !== segment.from ? AGAINST_ONE_WAY : 1) *
    (route.length > 0 && indexInRoute(route, segment) < 0 ? OFF_ROUTE : 1);
}

/** The way of least reluctance. It may leave or enter a segment by either end, whichever way the vehicle faces. */
export function findWay(network: Network, start: Place, end: Place, reluctance: Reluctance): Way | undefined {
  const shared = segmentOf(network, start);
  if (shared && 'from' in start && 'from' in end && shared === segmentOf(network, end)) {
    const { offsetMeters } = end.from === start.from ? end : reversed(end, shared);
    return { nodes: [], meters: Math.abs(offsetMeters - start.offsetMeters) };
  }

  const labels: Label[] = [];
  open.clear();
  const reach = (label: Label, cost: number): void => open.push(cost, labels.push(label) - 1);
  for (const [node, meters] of metersToEnds(network, start)) reach({ node, meters }, meters);

  const lastStretches = metersToEnds(network, end);
  const settled = new Set<string>();
  while (open.size > 0) {
    const cost = open.leastKey();
    const label = labels[open.pop()];
    const { node, meters } = label;
    if (node === undefined) return { nodes: nodesBefore(label), meters };
    if (settled.has(node)) continue;
    settled.add(node);
    const lastMeters = lastStretches.get(node);
    if (lastMeters !== undefined) reach({ meters: meters + lastMeters, before: label }, cost + lastMeters);
    for (const segment of network.touching(node)) {
      const next = { node: otherEnd(segment, node), meters: meters + segment.lengthMeters, before: label };
      if (!settled.has(next.node)) reach(next, cost + segment.lengthMeters * reluctance(segment, node));
    }
  }
  return undefined;
}

/** A label with no node has reached the end. */
interface Label {
  node?: string;
  meters: number;
  before?: Label;
}

function nodesBefore(last: Label): Way['nodes'] {
  const nodes: Way['nodes'] = [];
  for (let label = last.before; label?.node !== undefined; label = label.before)
    nodes.push({ node: label.node, meters: label.meters });
  return nodes.reverse();
}

function metersToEnds(network: Network, place: Place): Map<string, number> {
  if ('node' in place) return new Map([[place.node, 0]]);
  const lengthMeters = segmentOf(network, place)?.lengthMeters ?? Infinity;
  return new Map([
    [place.to, Math.max(0, lengthMeters - place.offsetMeters)],
    [place.from, place.offsetMeters],
  ]);
}
