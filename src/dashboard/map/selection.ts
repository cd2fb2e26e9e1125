import { least, min, pairs } from 'd3-array';
import { between, distance } from './geometry';
import type { MapView } from './map-view';
import type { Ends, Point } from './roads';

const REACH_PX = 14;

export type Selection =
  { type: 'vehicle'; id: string } | { type: 'node'; id: string } | ({ type: 'segment' } & Ends);

/** The segment, or where `withNodes` is set the node, that a click at this pixel means. */
export function pick(view: MapView, pixel: Point, withNodes: boolean): Selection | undefined {
  const { geometry, projection, lanePx } = view;
  if (withNodes) {
    const away = ({ id }: { id: string }): number =>
      distance(pixel, projection.toScreen(geometry.point(id)!));
    const node = least(geometry.roads.nodes, away);
    if (node && away(node) < lanePx * 2 + 2) return { type: 'node', id: node.id };
  }
  const away = ({ from, to }: Ends): number =>
    min(pairs(geometry.line(from, to).map(projection.toScreen), (a, b) => distanceToPiece(pixel, a, b)))!;
  const segment = least(geometry.roads.segments, away);
  return segment && away(segment) < REACH_PX
    ? { type: 'segment', from: segment.from, to: segment.to }
    : undefined;
}

function distanceToPiece(point: Point, a: Point, b: Point): number {
  const share = ((point.x - a.x) * (b.x - a.x) + (point.y - a.y) * (b.y - a.y)) / (distance(a, b) ** 2 || 1);
  return distance(point, between(a, b, Math.min(1, Math.max(0, share))));
}
