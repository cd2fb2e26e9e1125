import type { MapNetwork, MapPlace } from '../../model/geometry/map-network';
import type { SegmentEnds } from '../../model/scenario';

export function segmentName({ from, to }: SegmentEnds): string {
  return `${from} – ${to}`;
}

export function placeName(place: MapPlace, network: MapNetwork): string {
  const name = place.node ?? `${place.from} → ${place.to}`;
  const chainage = network.chainageAt(place);
  return chainage === undefined ? name : `${name}, ${chainage}`;
}
