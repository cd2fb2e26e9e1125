import { useMemo } from 'react';
import { MapNetwork, type MapLayout } from '../../model/geometry/map-network';

/** The same network for as long as the lists are the same, so that the map is laid out only once. */
export function useMapNetwork({ nodes, segments }: MapLayout): MapNetwork {
  return useMemo(() => new MapNetwork({ nodes, segments }), [nodes, segments]);
}
