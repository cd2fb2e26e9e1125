import { max } from 'd3-array';
import type { ReactNode } from 'react';
import { LegendEntry } from './Legend';
import { useMapView } from './map-view';

export interface HeatSpot {
  node: string;
  count: number;
}

/** A disc at each node, with an area in step with its count, and the count written in it where there is room. */
export function HeatLayer({ spots }: { spots: HeatSpot[] }): ReactNode {
  const { geometry, projection, lanePx } = useMapView();
  const most = Math.max(4, max(spots, ({ count }) => count) ?? 0);
  return (
    <svg className="map-layer" aria-hidden>
      {spots
        .toSorted((a, b) => b.count - a.count)
        .map(({ node, count }) => {
          const point = geometry.point(node);
          if (!point) return null;
          const { x, y } = projection.toScreen(point);
          const radius = Math.max(lanePx * 1.8, (9 + lanePx * 2.2) * Math.sqrt(count / most));
          return (
            <g key={node} className="heat" transform={`translate(${x} ${y})`}>
              <circle r={radius} fillOpacity={0.6 + (0.35 * count) / most} />
              {radius >= 8 && <text>{count}</text>}
            </g>
          );
        })}
    </svg>
  );
}

export function HeatLegend(): ReactNode {
  return (
    <LegendEntry name="Conflicts">
      <g className="heat">
        <circle r={7} />
      </g>
    </LegendEntry>
  );
}
