import type { ReactNode } from 'react';
import { useMapView } from './map-view';
import { TWO_LANES } from '../../model/geometry/map-sheet';
import type { Selection } from './selection';

/** A halo under the chosen segment or node. A chosen vehicle carries its own. */
export function SelectionLayer({ selection }: { selection: Selection }): ReactNode {
  const { geometry, projection, lanePx } = useMapView();
  const point = selection.type === 'node' ? geometry.point(selection.id) : undefined;
  const line =
    selection.type === 'segment' ? geometry.line(selection.from, selection.to) : point && [point, point];
  return (
    line && (
      <svg className="map-layer" aria-hidden>
        <path
          className="halo"
          d={projection.path([line])}
          strokeWidth={lanePx * TWO_LANES + (point ? 22 : 12)}
        />
      </svg>
    )
  );
}
