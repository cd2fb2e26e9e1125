import { least, pairs, sum } from 'd3-array';
import { between, distance } from '../../model/geometry/map-geometry';
import type { MapSegment } from '../../model/geometry/map-network';
import type { MapSheet } from '../../model/geometry/map-sheet';
import type { SegmentPlace } from '../../model/place';
import type { Point, SegmentEnds } from '../../model/scenario';

const REACH_PX = 14;

export type Selection =
  { type: 'vehicle'; id: string } | { type: 'node'; id: string } | ({ type: 'segment' } & SegmentEnds);

/** What lies under a pixel. */
export interface MapHit {
  /** In the site's own coordinates. A schematic has none. */
  point?: Point;
  node?: string;
  segment?: SegmentPlace;
}

export function hitAt(view: MapSheet, pixel: Point): MapHit {
  const { geometry, projection, lanePx } = view;
  const awayPx = ({ id }: { id: string }): number =>
    distance(pixel, projection.toScreen(geometry.point(id)!));
  const node = least(geometry.network.nodes, awayPx);
  const nearest = least(
    geometry.network.segments.map((segment) => nearestOn(view, segment, pixel)),
    ({ awayPx }) => awayPx,
  );
  return {
    point: geometry.isSchematic ? undefined : geometry.unplace(projection.fromScreen(pixel)),
    node: node && awayPx(node) < Math.max(7, lanePx * 2 + 2) ? node.id : undefined,
    segment: nearest && nearest.awayPx < REACH_PX ? nearest.place : undefined,
  };
}

export function selectionOf({ node, segment }: MapHit, withNodes: boolean): Selection | undefined {
  if (withNodes && node !== undefined) return { type: 'node', id: node };
  return segment && { type: 'segment', from: segment.from, to: segment.to };
}

function nearestOn(
  { geometry, projection }: MapSheet,
  { from, to, lengthMeters }: MapSegment,
  pixel: Point,
): { awayPx: number; place: SegmentPlace } {
  const line = geometry.line(from, to);
  const feet = pairs(line.map(projection.toScreen)).map(([a, b], piece) => {
    const along =
      ((pixel.x - a.x) * (b.x - a.x) + (pixel.y - a.y) * (b.y - a.y)) / (distance(a, b) ** 2 || 1);
    const share = Math.min(1, Math.max(0, along));
    return { piece, share, awayPx: distance(pixel, between(a, b, share)) };
  });
  const { piece, share, awayPx } = least(feet, (foot) => foot.awayPx) ?? feet[0];
  // Lengths are taken before projecting, which stretches some pieces more than others.
  const lengths = pairs(line, distance);
  const passed = sum(lengths.slice(0, piece)) + share * lengths[piece];
  return { awayPx, place: { from, to, offsetMeters: (lengthMeters * passed) / (sum(lengths) || 1) } };
}
