import { pairs } from 'd3-array';
import type { ReactNode } from 'react';
import { useMapView } from './map-view';

/** Draws routes, each given by its nodes, over the roads. */
export function RouteLayer({ routes }: { routes: string[][] }): ReactNode {
  const { geometry, projection, lanePx } = useMapView();
  const lines = routes.flatMap((nodes) => pairs(nodes, (from, to) => geometry.line(from, to)));
  return (
    <svg className="map-layer" aria-hidden>
      <path className="route" d={projection.path(lines)} strokeWidth={Math.max(2, lanePx * 0.6)} />
    </svg>
  );
}
