import type { MapPlace } from '../../model/geometry/map-network';
import type { SegmentEnds } from '../../model/scenario';

export function segmentName({ from, to }: SegmentEnds): string {
  return `${from} – ${to}`;
}

export function placeName({ node, from, to }: MapPlace): string {
  return node ?? `${from} → ${to}`;
}
