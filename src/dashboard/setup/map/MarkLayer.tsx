import type { ReactNode } from 'react';
import type { MapPlace } from '../../../model/geometry/map-network';
import type { Point, SegmentEnds } from '../../../model/scenario';
import { useMapView } from '../../map/map-view';
import './map-editor.css';

interface Props {
  segments?: SegmentEnds[];
  /** Each gets a ring. A point is in the site's own coordinates. */
  places?: (MapPlace | Point)[];
  /** Draws a dotted line through the places. */
  isJoined?: boolean;
  look?: 'warning' | 'sketch';
}

/** Picks out some segments and places on the map. */
export function MarkLayer({ segments = [], places = [], isJoined = false, look }: Props): ReactNode {
  const { geometry, projection, lanePx } = useMapView();
  const points = places.flatMap((place) =>
    'x' in place ? geometry.place(place) : (geometry.pose(place) ?? []),
  );
  const lines = segments.map(({ from, to }) => geometry.line(from, to));
  return (
    <svg className="map-layer" aria-hidden>
      {lines.length > 0 && (
        <path
          className={`mark-line ${look ?? ''}`}
          d={projection.path(lines)}
          strokeWidth={Math.max(2.5, lanePx * 0.8)}
        />
      )}
      {isJoined && <path className="mark-line sketch" d={projection.path([points])} strokeWidth={3} />}
      {points.map(projection.toScreen).map(({ x, y }, index) => (
        <circle key={index} className={`mark-ring ${look ?? ''}`} cx={x} cy={y} r={9} />
      ))}
    </svg>
  );
}
