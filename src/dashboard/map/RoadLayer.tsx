import { memo, type ReactNode } from 'react';
import { useMapView, type MapView } from './map-view';
import type { RoadNode, RoadSegment } from './roads';

/** How much wider than a single lane a two-lane road is drawn. */
export const TWO_LANES = 2.8;

/** The roads and nodes. Each kind of road is one path, which keeps a large network quick to draw. */
export const RoadLayer = memo(function RoadLayer(): ReactNode {
  const view = useMapView();
  const { geometry, projection, lanePx, symbols, names } = view;
  const { segments } = geometry.roads;
  const path = (chosen: RoadSegment[]): string =>
    projection.path(chosen.map(({ from, to }) => geometry.line(from, to)));
  const twoLanes = path(segments.filter(({ lanes }) => lanes !== 1));

  return (
    <svg className={view.isDense ? 'map-layer dense' : 'map-layer'} aria-hidden>
      <path className="road" d={path(segments.filter(({ lanes }) => lanes === 1))} strokeWidth={lanePx} />
      <path className="road" d={twoLanes} strokeWidth={lanePx * TWO_LANES} />
      <path className="road-divider" d={twoLanes} strokeWidth={Math.max(0.8, lanePx / 4)} />
      <path className="road-arrow" d={oneWayArrows(view)} />
      {symbols.map(({ node, at }) => (
        <g key={node.id} transform={`translate(${at.x} ${at.y}) scale(${Math.max(0.55, lanePx / 5)})`}>
          <NodeSymbol kind={node.kind} />
        </g>
      ))}
      {names.map(({ node, at }) => (
        <text key={node.id} className={`node-name ${node.kind.toLowerCase()}`} x={at.x} y={at.y}>
          {node.id}
        </text>
      ))}
    </svg>
  );
});

export function NodeSymbol({ kind }: Pick<RoadNode, 'kind'>): ReactNode {
  switch (kind) {
    case 'PORTAL':
      return <path className="node portal" d="M-10 10V-1a10 10 0 0 1 20 0V10Z" />;
    case 'SITE':
      return <path className="node site" d="M0-11 11 0 0 11-11 0Z" />;
    case 'BAY':
      return <rect className="node bay" x={-10} y={-7} width={20} height={14} rx={5} />;
    case 'PLAIN':
      return <circle className="node plain" r={3} />;
  }
}

function oneWayArrows({ geometry, projection, lanePx }: MapView): string {
  const arrows = geometry.roads.segments.map(({ from, to, oneWay }) => {
    if (!oneWay) return '';
    const pose = geometry.middle(from, to)!;
    const { x, y } = projection.toScreen(pose);
    const wing = (turn: number): string => {
      const angle = projection.angleRadians(pose) + turn;
      return `${x + Math.cos(angle) * lanePx * 1.7} ${y + Math.sin(angle) * lanePx * 1.7}`;
    };
    return `M${wing(2.5)}L${x} ${y}L${wing(-2.5)}`;
  });
  return arrows.join('');
}
