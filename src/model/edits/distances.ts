// Distances along the roads as a tape measures them, whichever way vehicles may drive.
import { Network } from '../network';
import { RouteTree } from '../problem/route-tree';
import type { Layout, SegmentEnds } from '../scenario';
import { segmentKey } from './editable';

export interface Stretch extends SegmentEnds {
  lengthMeters: number;
}

export interface Measured {
  nodes: readonly { id: string }[];
  segments: readonly Stretch[];
}

/** The shortest ways to a node. None leads on through a node that `isBarred`, though one may start there. */
export type Distances = (target: string, isBarred?: (node: string) => boolean) => RouteTree;

export function distancesIn({ nodes, segments }: Measured): Distances {
  const ids = new Set(nodes.map(({ id }) => id));
  const sound = segments.filter(
    ({ from, to, lengthMeters }) => ids.has(from) && ids.has(to) && lengthMeters > 0,
  );
  const network = new Network({
    nodes,
    segments: sound.map((segment) => ({ ...segment, oneWay: false })),
  } as Layout);
  return (target, isBarred) =>
    new RouteTree(network, target, ({ to, segment }) =>
      to !== target && isBarred?.(to) ? Infinity : segment.lengthMeters,
    );
}

/** A way that is this much longer than a stretch was, or 5 m, is another road. */
const DETOUR = { share: 0.25, meters: 5 };

/**
 * The way that each stretch of one network takes in another, passing only nodes that are not `isShared` by the two.
 * No segment serves two of them. `slackMeters` is how far a stretch's ends have moved.
 */
export function traceWays<Traced extends Stretch & { slackMeters: number }>(
  stretches: Traced[],
  network: Measured,
  isShared: (node: string) => boolean,
): Map<Traced, string[]> {
  const distances = distancesIn(network);
  const lengths = new Map(network.segments.map((segment) => [segmentKey(segment), segment.lengthMeters]));
  const found = stretches.flatMap((stretch) => {
    const { from, to, lengthMeters, slackMeters } = stretch;
    const misfitOf = (meters = Infinity): number =>
      meters < Infinity ? Math.max(0, Math.abs(meters - lengthMeters) - slackMeters) : Infinity;
    const fits = (misfitMeters: number): boolean =>
      misfitMeters <= DETOUR.share * lengthMeters + DETOUR.meters;
    const direct = { stretch, way: [from, to], misfitMeters: misfitOf(lengths.get(segmentKey(stretch))) };
    if (fits(direct.misfitMeters)) return direct;
    const tree = distances(to, isShared);
    const misfitMeters = misfitOf(tree.costFrom(from));
    if (fits(misfitMeters)) return { stretch, way: tree.routeFrom(from)!, misfitMeters };
    return direct.misfitMeters < Infinity ? direct : [];
  });
  const taken = new Set<string>();
  const ways = new Map<Traced, string[]>();
  for (const { stretch, way } of found.sort(
    (a, b) => a.misfitMeters - b.misfitMeters || a.way.length - b.way.length,
  )) {
    const keys = stepsOf(way).map(segmentKey);
    if (keys.some((key) => taken.has(key))) continue;
    for (const key of keys) taken.add(key);
    ways.set(stretch, way);
  }
  return ways;
}

export function stepsOf(way: readonly string[]): SegmentEnds[] {
  return way.slice(1).map((to, at) => ({ from: way[at], to }));
}
