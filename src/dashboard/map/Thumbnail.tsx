import { useMemo, type ReactNode } from 'react';
import { Geometry } from './geometry';
import { Projection } from './projection';
import type { Layout } from './roads';
import { useRoads } from './use-roads';

// Drawn large and shown small, as the projection leaves margins for labels.
const SIZE = { width: 1000, height: 400 };

/** A small picture of a network, to know it by. */
export function Thumbnail({ layout }: { layout: Layout }): ReactNode {
  const roads = useRoads(layout);
  const [single, double] = useMemo(() => {
    const geometry = new Geometry(roads, !roads.hasCoordinates);
    const projection = new Projection(geometry.bounds, SIZE, { k: 1, x: 0, y: 0 }, 0);
    return [1, 2].map((lanes) =>
      projection.path(
        roads.segments.filter((road) => road.lanes === lanes).map(({ from, to }) => geometry.line(from, to)),
      ),
    );
  }, [roads]);
  const lanePx = roads.segments.length > 300 ? 2.5 : 6;
  return (
    <svg className="thumbnail" viewBox={`0 0 ${SIZE.width} ${SIZE.height}`} aria-hidden>
      <path className="road" d={single} strokeWidth={lanePx} />
      <path className="road" d={double} strokeWidth={lanePx * 2.2} />
    </svg>
  );
}
