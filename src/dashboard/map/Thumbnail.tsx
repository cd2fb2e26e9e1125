import { useMemo, type ReactNode } from 'react';
import { MapGeometry } from '../../model/geometry/map-geometry';
import type { MapLayout } from '../../model/geometry/map-network';
import { roadPath } from '../../model/geometry/map-sheet';
import { Projection } from '../../model/geometry/projection';
import { useMapNetwork } from './use-map-network';

// Drawn large and shown small, as the projection leaves margins for labels.
const SIZE = { width: 1000, height: 400 };

/** A small picture of a network, to know it by. */
export function Thumbnail({ layout }: { layout: MapLayout }): ReactNode {
  const network = useMapNetwork(layout);
  const [single, double] = useMemo(() => {
    const geometry = new MapGeometry(network);
    const projection = new Projection(geometry.bounds, SIZE);
    return [1, 2].map((count) => roadPath({ geometry, projection }, ({ lanes }) => lanes === count));
  }, [network]);
  const lanePx = network.segments.length > 300 ? 2.5 : 6;
  return (
    <svg className="thumbnail" viewBox={`0 0 ${SIZE.width} ${SIZE.height}`} aria-hidden>
      <path className="road" d={single} strokeWidth={lanePx} />
      <path className="road" d={double} strokeWidth={lanePx * 2.2} />
    </svg>
  );
}
