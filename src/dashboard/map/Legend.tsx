import type { ReactNode } from 'react';
import { NODE_SYMBOLS } from '../../model/geometry/map-sheet';
import { useMapView } from './map-view';
import { NodeSymbol } from './RoadLayer';

export function LegendEntry({ name, children }: { name: string; children: ReactNode }): ReactNode {
  return (
    <li>
      <svg width={24} height={16} viewBox="-12 -8 24 16" aria-hidden>
        {children}
      </svg>
      {name}
    </li>
  );
}

export function LegendLine({
  name,
  className,
  width = 3,
}: {
  name: string;
  className: string;
  width?: number;
}): ReactNode {
  return (
    <LegendEntry name={name}>
      <path className={className} d="M-9 0H9" strokeWidth={width} />
    </LegendEntry>
  );
}

/** The roads' symbols, then any others. Those that few networks have are listed only where the map has them. */
export function MapLegend({ children }: { children?: ReactNode }): ReactNode {
  const { network } = useMapView().geometry;
  const kinds = (['portal', 'bay', 'site', 'parking'] as const).filter(
    (kind) => kind !== 'parking' || network.nodes.some((node) => node.kind === kind),
  );
  return (
    <ul className="legend" aria-label="Legend">
      <LegendEntry name="Two lanes">
        <path className="road" d="M-8 0H8" strokeWidth={8} />
        <path className="road-divider" d="M-8 0H8" />
      </LegendEntry>
      <LegendLine name="Single lane" className="road" />
      {network.segments.some(({ noLink }) => noLink) && (
        <LegendLine name="No link" className="no-link" width={12} />
      )}
      {kinds.map((kind) => (
        <LegendEntry key={kind} name={NODE_SYMBOLS[kind].name}>
          <g transform="scale(0.62)">
            <NodeSymbol kind={kind} />
          </g>
        </LegendEntry>
      ))}
      {children}
    </ul>
  );
}
