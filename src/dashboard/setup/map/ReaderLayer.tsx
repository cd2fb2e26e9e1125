import type { ReactNode } from 'react';
import { LegendEntry, MapLegend } from '../../map/Legend';
import { useMapView } from '../../map/map-view';
import type { EditableDraft } from '../draft/draft';
import { useEditing } from '../fields/editing';

const READER = 'M-5-3a7 7 0 0 1 10 0M-2.5 0a3.5 3.5 0 0 1 5 0M0 3v.1';

/** Where the draft has readers. */
export function ReaderLayer(): ReactNode {
  const { geometry, projection } = useMapView();
  const { nodes } = useEditing().draft as EditableDraft;
  const readers = nodes.flatMap(({ id, readers }) =>
    readers?.length ? projection.toScreen(geometry.point(id)!) : [],
  );
  return (
    <svg className="map-layer" aria-hidden>
      {readers.map(({ x, y }, index) => (
        <path key={index} className="reader" d={READER} transform={`translate(${x + 13} ${y - 14})`} />
      ))}
    </svg>
  );
}

export function ReaderLegend({ children }: { children?: ReactNode }): ReactNode {
  return (
    <MapLegend>
      <LegendEntry name="Reader">
        <path className="reader" d={READER} />
      </LegendEntry>
      {children}
    </MapLegend>
  );
}
