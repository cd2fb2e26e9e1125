// Trips as the charts read them: from a plan, or as they were driven.
import { max, pairs, rollup } from 'd3-array';
import type { Roads } from '../map/roads';
import { byName } from '../ui/words';

export interface Visit {
  node: string;
  arrive: number;
  depart: number;
  /** How long the vehicle waited at the stop line before this arrival. */
  stopLineSeconds?: number | null;
}

export interface Trip {
  id: string;
  vehicleId: string;
  /** The index of the visit to the trip's site, where it is known. */
  siteIndex?: number | null;
  visits: Visit[];
}

export interface ChartConflict {
  kind: string;
  node: string;
  atSeconds: number;
  vehicleIds: string[];
}

export function lastSeconds(trips: Trip[]): number {
  return max(trips, ({ visits }) => visits.at(-1)?.depart) ?? 0;
}

export type Activity = 'driving' | 'working' | 'waiting';

export interface Spell {
  activity: Activity;
  startSeconds: number;
  endSeconds: number;
  node: string;
}

/** The times when a trip stands still: at its site, in a bay or at a stop line. */
export function stops({ visits, siteIndex }: Trip): Spell[] {
  return visits
    .flatMap(({ node, arrive, depart, stopLineSeconds }, index): Spell[] => [
      { activity: 'waiting', node, startSeconds: arrive - (stopLineSeconds ?? 0), endSeconds: arrive },
      {
        activity: index === siteIndex ? 'working' : 'waiting',
        node,
        startSeconds: arrive,
        endSeconds: depart,
      },
    ])
    .filter(({ startSeconds, endSeconds }) => endSeconds > startSeconds);
}

const SHORTEST_WAIT_SECONDS = 20;

/** For a trip as driven, where a few seconds over the driving time are slow driving and no stop. */
export function withoutShortWaits(trip: Trip): Trip {
  const visits = trip.visits.map((visit) =>
    (visit.stopLineSeconds ?? 0) < SHORTEST_WAIT_SECONDS ? { ...visit, stopLineSeconds: 0 } : visit,
  );
  return { ...trip, visits };
}

export function waitingSeconds(trip: Trip): number {
  const waits = stops(trip).filter(({ activity }) => activity === 'waiting');
  return waits.reduce((total, { startSeconds, endSeconds }) => total + endSeconds - startSeconds, 0);
}

export interface UsedRoute {
  /** From a portal to a site. */
  nodes: string[];
  name: string;
  legCount: number;
}

const ROUTES_TO_EACH_SITE = 3;

/** The most driven routes to each site, the busiest site's first. A way back counts for the same route. */
export function usedRoutes(trips: Trip[]): UsedRoute[] {
  const legs = trips.flatMap(({ visits, siteIndex }) => {
    const nodes = visits.map(({ node }) => node);
    return siteIndex == null ? [] : [nodes.slice(0, siteIndex + 1), nodes.slice(siteIndex).reverse()];
  });
  const bySite = rollup(
    legs.filter((nodes) => nodes.length > 1),
    (same) => ({ nodes: same[0], legCount: same.length }),
    (nodes) => JSON.stringify([nodes[0], nodes.at(-1)]),
    (nodes) => JSON.stringify(nodes),
  );
  return [...bySite.values()]
    .map((routes) =>
      [...routes.values()].sort((a, b) => b.legCount - a.legCount).slice(0, ROUTES_TO_EACH_SITE),
    )
    .sort(([a], [b]) => b.legCount - a.legCount || byName(a.nodes.at(-1)!, b.nodes.at(-1)!))
    .flatMap((routes) =>
      routes.map((route, rank) => {
        const before = routes.slice(0, rank).map(({ nodes }) => nodes);
        const own = route.nodes.filter((node) => before.every((other) => !other.includes(node)));
        const via = rank === 0 ? '' : own.length > 0 ? ` via ${own[own.length >> 1]}` : ` (${rank + 1})`;
        return { ...route, name: `${route.nodes[0]} → ${route.nodes.at(-1)}${via}` };
      }),
    );
}

/** How far along a route each of its nodes lies. */
export function chainageMeters(roads: Roads, route: string[]): Map<string, number> {
  const chainage = new Map([[route[0], 0]]);
  for (const [a, b] of pairs(route))
    chainage.set(b, chainage.get(a)! + (roads.between(a, b)?.lengthMeters ?? 0));
  return chainage;
}

/** A trip's lines in a time-distance diagram, as [seconds, metres]. It has one for each stay on the route. */
export function linesAlong(
  { visits }: Trip,
  route: string[],
  chainage: Map<string, number>,
): [number, number][][] {
  const lines: [number, number][][] = [];
  visits.forEach(({ node, arrive, depart, stopLineSeconds }, index) => {
    const meters = chainage.get(node);
    if (meters === undefined) return;
    const before = index > 0 ? route.indexOf(visits[index - 1].node) : -1;
    if (before < 0 || Math.abs(before - route.indexOf(node)) !== 1) lines.push([]);
    else if (stopLineSeconds) lines.at(-1)!.push([arrive - stopLineSeconds, meters]);
    lines.at(-1)!.push([arrive, meters], [depart, meters]);
  });
  return lines;
}
