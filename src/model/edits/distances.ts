// Distances along the roads as a tape measures them, whichever way vehicles may drive.
import { Network, type Arc } from '../network';
import { RouteTree } from '../problem/route-tree';
import type { Layout, SegmentEnds } from '../scenario';

export interface Stretch extends SegmentEnds {
  lengthMeters: number;
}

export interface Measured {
  nodes: readonly { id: string }[];
  segments: readonly Stretch[];
}

/** The shortest ways to a node, or the cheapest by another measure. */
export type Distances = (target: string, costOf?: (arc: Arc) => number) => RouteTree;

export function distancesIn({ nodes, segments }: Measured): Distances {
  const ids = new Set(nodes.map(({ id }) => id));
  const sound = segments.filter(
    ({ from, to, lengthMeters }) => ids.has(from) && ids.has(to) && lengthMeters > 0,
  );
  const network = new Network({
    nodes,
    segments: sound.map((segment) => ({ ...segment, oneWay: false })),
  } as Layout);
  return (target, costOf = ({ segment }) => segment.lengthMeters) => new RouteTree(network, target, costOf);
}

/** A cost by which no way leads on through a barred node, though one may start or end there. */
export function barring(
  target: string,
  isBarred: (node: string) => boolean,
  weightOf: (arc: Arc) => number = () => 1,
): (arc: Arc) => number {
  return (arc) =>
    arc.to !== target && isBarred(arc.to) ? Infinity : arc.segment.lengthMeters * weightOf(arc);
}

export function stepsOf(way: readonly string[]): SegmentEnds[] {
  return way.slice(1).map((to, at) => ({ from: way[at], to }));
}

export function lengthOf(stretches: readonly Stretch[]): number {
  return stretches.reduce((sum, { lengthMeters }) => sum + lengthMeters, 0);
}
