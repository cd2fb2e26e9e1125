// Vehicles as their trackers report them, with nothing known of their trips.
import type { UseQueryResult } from '@tanstack/react-query';
import type { MapNetwork, MapPlace } from '../../model/geometry/map-network';
import { graphql, type ResultOf } from '../api/graphql';
import { useQuery } from '../api/use-query';
import type { Marker } from '../map/markers';
import { placeName } from '../map/names';
import { roughly } from '../ui/words';
import { OLD_FIX_SECONDS } from './condition';

const TRACKED = graphql(`
  query Tracked($networkId: ID!) {
    positions(networkId: $networkId) {
      vehicleId
      at
      node
      from
      to
      offsetMeters
      error
    }
  }
`);

type TrackedPosition = MapPlace & { vehicleId: string; at: string };

export function useTracked(networkId: string | undefined): UseQueryResult<ResultOf<typeof TRACKED>> {
  return useQuery(TRACKED, networkId === undefined ? undefined : { networkId }, { everyMs: 1000 });
}

export function isUnderground({ node, from }: MapPlace, network: MapNetwork): boolean {
  return node == null ? from != null : network.node(node)?.kind !== 'portal';
}

export function trackedPlaceName(place: MapPlace, network: MapNetwork): string {
  return (place.node ?? place.from) == null ? 'Off the network' : placeName(place, network);
}

export function trackedMarker(position: TrackedPosition, network: MapNetwork, nowMs: number): Marker {
  const ageSeconds = (nowMs - Date.parse(position.at)) / 1000;
  return {
    id: position.vehicleId,
    place: position,
    isWaiting: false,
    tone: 'calm',
    note: ageSeconds >= OLD_FIX_SECONDS ? `seen ${roughly(ageSeconds)} ago` : undefined,
    description: `${position.vehicleId}: ${placeName(position, network)}`,
  };
}
