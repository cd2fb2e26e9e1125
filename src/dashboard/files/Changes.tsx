// What differs between two states of a site, on the map and as a list.
import { useMemo, useState, type ReactNode } from 'react';
import { MapNetwork, type MapLayout } from '../../model/geometry/map-network';
import type { CHANGE } from '../api/fragments';
import type { ResultOf } from '../api/graphql';
import { LegendLine, MapLegend } from '../map/Legend';
import { useMapView } from '../map/map-view';
import { quantity, sentenceCase } from '../ui/words';
import './changes.css';

export type ListedChange = ResultOf<typeof CHANGE>;

/** What is gone can do the most harm, so it comes first. */
const KINDS: ListedChange['kind'][] = ['GONE', 'ADDED', 'MOVED', 'RENAMED', 'CHANGED'];
const LISTED_AT_ONCE = 200;

/** With the nodes that are gone, so that the map has them in its frame and names them. */
export function useChangedNetwork(state?: MapLayout & { changes: ListedChange[] }): MapNetwork | undefined {
  return useMemo(() => {
    if (!state) return undefined;
    const gone = state.changes.filter(
      ({ kind, list, points }) => kind === 'GONE' && list === 'nodes' && points.length > 0,
    );
    const nodes = [...state.nodes, ...gone.map(({ entryId, points }) => ({ id: entryId, ...points[0] }))];
    return new MapNetwork({ nodes, segments: state.segments });
  }, [state]);
}

export function ChangeLayer({ changes }: { changes: ListedChange[] }): ReactNode {
  const { geometry, projection, lanePx } = useMapView();
  if (geometry.isSchematic) return null;
  const draw = (className: string, shapes: ListedChange['points'][]): ReactNode => {
    const placed = shapes.map((points) => points.map((point) => geometry.place(point)));
    return (
      <g key={className} className={`change ${className}`}>
        <path d={projection.path(placed)} strokeWidth={Math.max(3, lanePx)} />
        {placed
          .filter((points) => points.length === 1)
          .map(([point]) => projection.toScreen(point))
          .map(({ x, y }, index) => (
            <circle key={index} cx={x} cy={y} r={4 + lanePx} />
          ))}
      </g>
    );
  };
  return (
    <svg className="map-layer" aria-hidden>
      {draw(
        'was',
        changes.map(({ was }) => was),
      )}
      {KINDS.toReversed().map((kind) =>
        draw(
          kind.toLowerCase(),
          changes.filter((change) => change.kind === kind).map(({ points }) => points),
        ),
      )}
    </svg>
  );
}

export function ChangeLegend(): ReactNode {
  return (
    <MapLegend>
      {['Added', 'Moved', 'Changed', 'Gone'].map((name) => (
        <LegendLine key={name} name={name} className={`change ${name.toLowerCase()}`} />
      ))}
    </MapLegend>
  );
}

export function ChangeList({ changes }: { changes: ListedChange[] }): ReactNode {
  const [shownCount, setShownCount] = useState(LISTED_AT_ONCE);
  const sorted = KINDS.flatMap((kind) => changes.filter((change) => change.kind === kind));
  return (
    <ul className="entries" aria-label="Changes">
      {sorted.slice(0, shownCount).map(({ kind, message }, index) => (
        <li key={index}>
          <b className={`change-kind change ${kind.toLowerCase()}`}>{sentenceCase(kind)}</b>
          <div className="grow">{message}</div>
        </li>
      ))}
      {sorted.length > shownCount && (
        <li>
          <button className="button small" onClick={() => setShownCount(shownCount + LISTED_AT_ONCE)}>
            Show more ({quantity(sorted.length - shownCount)} left)
          </button>
        </li>
      )}
    </ul>
  );
}
