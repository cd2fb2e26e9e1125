import { memo, type ReactNode } from 'react';
import { NODE_SYMBOLS, oneWayArrows, roadPath, TWO_LANES } from '../../model/geometry/map-sheet';
import { useMapView } from './map-view';

export const RoadLayer = memo(function RoadLayer(): ReactNode {
  const view = useMapView();
  const { lanePx, symbolScale, symbols, names } = view;
  const twoLanes = roadPath(view, ({ lanes }) => lanes !== 1);

  return (
    <svg className={view.isDense ? 'map-layer dense' : 'map-layer'} aria-hidden>
      <path
        className="no-link"
        d={roadPath(view, ({ noLink }) => noLink === true)}
        strokeWidth={lanePx * 5}
      />
      <path className="road" d={roadPath(view, ({ lanes }) => lanes === 1)} strokeWidth={lanePx} />
      <path className="road" d={twoLanes} strokeWidth={lanePx * TWO_LANES} />
      <path className="road-divider" d={twoLanes} strokeWidth={Math.max(0.8, lanePx / 4)} />
      <path className="road-arrow" d={oneWayArrows(view)} />
      {symbols.map(({ node, at }) => (
        <g key={node.id} transform={`translate(${at.x} ${at.y}) scale(${symbolScale})`}>
          <NodeSymbol kind={node.kind} />
        </g>
      ))}
      {names.map(({ node, at }) => (
        <text key={node.id} className={`node-name ${node.kind}`} x={at.x} y={at.y}>
          {node.id}
        </text>
      ))}
    </svg>
  );
});

export function NodeSymbol({ kind }: { kind: keyof typeof NODE_SYMBOLS }): ReactNode {
  return <path className={`node ${kind}`} d={NODE_SYMBOLS[kind].path} />;
}
