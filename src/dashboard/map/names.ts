import type { MapNetwork, MapPlace } from '../../model/geometry/map-network';
import type { SegmentEnds } from '../../model/scenario';

export function segmentName({ from, to }: SegmentEnds): string {
  return `${from} – ${to}`;
}

export function placeName({ node, from, to }: MapPlace, _network: MapNetwork): string {
  return node ?? `${from} → ${to}`;
}
