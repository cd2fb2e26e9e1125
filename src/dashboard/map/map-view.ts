import { median } from 'd3-array';
import { createContext, useContext } from 'react';
import { distance, type Geometry } from './geometry';
import { markNodes, type NodeMarks } from './node-marks';
import type { Projection } from './projection';
import type { Point } from './roads';

/** What a map hands to its layers. */
export interface MapView extends NodeMarks {
  geometry: Geometry;
  projection: Projection;
  /** The width of a single lane. Everything on the map is sized by it, so that a dense network is drawn finer. */
  lanePx: number;
  /** Whether roads lie only a few markers apart. */
  isDense: boolean;
}

export function viewOf(geometry: Geometry, projection: Projection): MapView {
  const onScreen = (node: string): Point => projection.toScreen(geometry.point(node)!);
  const usualPx = median(geometry.roads.segments, ({ from, to }) => distance(onScreen(from), onScreen(to)));
  const lanePx = Math.min(5, Math.max(1.5, (usualPx ?? Infinity) / 11));
  return { geometry, projection, lanePx, isDense: lanePx < 4, ...markNodes(geometry, projection, lanePx) };
}

export const MapViewContext = createContext<MapView | undefined>(undefined);

export function useMapView(): MapView {
  return useContext(MapViewContext)!;
}
