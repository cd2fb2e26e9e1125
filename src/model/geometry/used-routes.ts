// The routes that trips drive, along which a time-distance diagram is worth drawing.
import { pairs, rollup } from 'd3-array';

export interface RoutedTrip {
  visits: { node: string }[];
  /** Which of the visits are to its stops. A transfer has none. */
  stopIndexes: number[];
}

export interface UsedRoute {
  nodes: string[];
  name: string;
  useCount: number;
}

const ROUTES_BETWEEN_TWO_PLACES = 3;

/** The most driven routes between each two places, the busiest first. A way back counts for the same route. */
export function usedRoutes(trips: RoutedTrip[]): UsedRoute[] {
  const endsOf = (nodes: string[]): string => JSON.stringify([nodes[0], nodes.at(-1)]);
  const seen = new Set<string>();
  const stretches = trips.flatMap(stretchesOf).map((nodes) => {
    const oriented = seen.has(endsOf(nodes.toReversed())) ? nodes.toReversed() : nodes;
    seen.add(endsOf(oriented));
    return oriented;
  });
  const byEnds = rollup(
    stretches,
    (same) => ({ nodes: same[0], useCount: same.length }),
    endsOf,
    (nodes) => JSON.stringify(nodes),
  );
  return [...byEnds.values()]
    .map((routes) =>
      [...routes.values()].sort((a, b) => b.useCount - a.useCount).slice(0, ROUTES_BETWEEN_TWO_PLACES),
    )
    .sort(([a], [b]) => b.useCount - a.useCount || b.nodes.length - a.nodes.length)
    .flatMap((routes) =>
      routes.map((route, rank) => {
        const before = routes.slice(0, rank).map(({ nodes }) => nodes);
        const own = route.nodes.filter((node) => before.every((other) => !other.includes(node)));
        const via = rank === 0 ? '' : own.length > 0 ? ` via ${own[own.length >> 1]}` : ` (${rank + 1})`;
        return { ...route, name: `${route.nodes[0]} → ${route.nodes.at(-1)}${via}` };
      }),
    );
}

/**
 * A trip in parts that pass no node twice. Stops that lie along one road make one part, and the way back from the
 * last stop is turned round, so that routes lead inwards.
 */
function stretchesOf({ visits, stopIndexes }: RoutedTrip): string[][] {
  const nodes = visits.map(({ node }) => node);
  const stretches: string[][] = [];
  for (const [first, last] of pairs([0, ...stopIndexes])) {
    const leg = nodes.slice(first, last + 1);
    const before = stretches.at(-1);
    if (before && leg.slice(1).every((node) => !before.includes(node))) before.push(...leg.slice(1));
    else stretches.push(leg);
  }
  stretches.push(stopIndexes.length === 0 ? nodes : nodes.slice(stopIndexes.at(-1)).reverse());
  return stretches.map(untilTurningBack).filter((stretch) => stretch.length > 1);
}

/** A vehicle in a live shift may turn back in the middle of a leg. */
function untilTurningBack(nodes: string[]): string[] {
  const passed = new Set<string>();
  for (const node of nodes) {
    if (passed.has(node)) break;
    passed.add(node);
  }
  return [...passed];
}
