// The road that a vehicle most likely took between two places.
import { Network, type Arc } from '../model/network';
import type { Place, SegmentPlace } from '../model/place';
import { RouteTree } from '../model/problem/route-tree';
import type { Segment } from '../model/scenario';

export interface LikelyWay {
  /** Every node on it, with its distance from the start. An end that is a node is one of them. */
  nodes: { node: string; meters: number }[];
  meters: number;
}

/** A factor on the length of a segment, for driving it from the given end. */
export type Reluctance = (segment: Segment, from: string) => number;

// A driver may go against a one-way sign, or leave the route, but that is the less likely story.
const AGAINST_ONE_WAY = 3;
const OFF_ROUTE = 2;

/** Successive fixes are mostly near each other, so the search looks near by before it looks everywhere. */
const SEARCH_METERS = [600, 5000, Infinity];

const twoWayNetworks = new WeakMap<Network, Network>();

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
export function findWay(
  network: Network,
  start: Place,
  end: Place,
  reluctance: Reluctance = () => 1,
): LikelyWay | undefined {
  const shared = segmentOf(network, start);
  if (shared && 'from' in start && 'from' in end && shared === segmentOf(network, end)) {
    const { offsetMeters } = end.from === start.from ? end : reversed(end, shared);
    return { nodes: [], meters: Math.abs(offsetMeters - start.offsetMeters) };
  }

  const costOf = ({ index }: Arc): number => {
    const { segment, from } = network.arcs[index];
    return segment.lengthMeters * reluctance(segment, from);
  };
  const firsts = endsOf(network, start);
  const lasts = endsOf(network, end);
  // Most ways asked for lead over one node, and need no search.
  const [near, far] = [nearestOf(firsts), nearestOf(lasts)];
  if (near.node === far.node) return { nodes: [near], meters: near.meters + far.meters };

  for (const mostCost of SEARCH_METERS) {
    let best: { cost: number; route?: string[]; firstMeters: number; lastMeters: number } | undefined;
    for (const { node: last, meters: lastMeters } of lasts) {
      const tree = new RouteTree(twoWay(network), last, costOf, Math.min(mostCost, best?.cost ?? Infinity));
      for (const { node: first, meters: firstMeters } of firsts) {
        const cost = firstMeters + tree.costFrom(first) + lastMeters;
        if (cost < (best?.cost ?? Infinity))
          best = { cost, route: tree.routeFrom(first), firstMeters, lastMeters };
      }
    }
    if (!best?.route || best.cost > mostCost) continue;
    let meters = best.firstMeters;
    const nodes = best.route.map((node, at, route) => {
      meters += (at > 0 && network.segmentBetween(route[at - 1], node)?.lengthMeters) || 0;
      return { node, meters };
    });
    return { nodes, meters: meters + best.lastMeters };
  }
  return undefined;
}

function nearestOf(ends: LikelyWay['nodes']): LikelyWay['nodes'][number] {
  return ends.reduce((best, other) => (other.meters < best.meters ? other : best));
}

/** The roads as they can be driven by one who ignores the signs. Its arcs have the same indexes. */
function twoWay(network: Network): Network {
  let made = twoWayNetworks.get(network);
  if (!made) {
    const segments = network.segments.map((segment) => ({ ...segment, oneWay: false }));
    twoWayNetworks.set(network, (made = new Network({ nodes: network.nodes, segments })));
  }
  return made;
}

function endsOf(network: Network, place: Place): LikelyWay['nodes'] {
  if ('node' in place) return [{ node: place.node, meters: 0 }];
  const lengthMeters = segmentOf(network, place)?.lengthMeters ?? Infinity;
  return [
    { node: place.to, meters: Math.max(0, lengthMeters - place.offsetMeters) },
    { node: place.from, meters: place.offsetMeters },
  ];
}
