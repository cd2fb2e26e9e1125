import { formatChainage, type Chainage } from '../../../model/edits/chainage';
import type { MapNetwork } from '../../../model/geometry/map-network';
import type { MapHit } from '../../map/selection';
import { quantity } from '../../ui/words';
import type { MapSpot } from './tools';

/** A pointer is no finer than this, and more digits would only clutter the lengths. */
const toTenths = (meters: number): number => Math.round(meters * 10) / 10;

export function spotOf({ node, segment, point }: MapHit): MapSpot | undefined {
  if (node !== undefined) return { node };
  if (segment) return { ...segment, offsetMeters: Math.floor(segment.offsetMeters * 10) / 10 };
  return point && { x: toTenths(point.x), y: toTenths(point.y) };
}

/** An undo can take away the road that a place was picked on. */
export function isOn(network: MapNetwork, spot: MapSpot): boolean {
  if ('x' in spot) return true;
  return 'node' in spot
    ? network.node(spot.node) !== undefined
    : network.between(spot.from, spot.to) !== undefined;
}

export function spotName(spot: MapSpot, chainage: Chainage): string {
  if ('x' in spot) return `x ${quantity(spot.x)}, y ${quantity(spot.y)}`;
  const meters = chainage.at(spot);
  const name =
    'node' in spot ? spot.node : `${quantity(spot.offsetMeters)} m from ${spot.from} towards ${spot.to}`;
  return meters === undefined ? name : `${formatChainage(meters)} · ${name}`;
}
