import { createContext, useContext } from 'react';
import type { MapSheet } from '../../model/geometry/map-sheet';

export const MapViewContext = createContext<MapSheet | undefined>(undefined);

/** What a map hands to its layers. */
export function useMapView(): MapSheet {
  return useContext(MapViewContext)!;
}
