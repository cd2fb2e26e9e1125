import type { ReactNode } from 'react';
import { scaleOf, type MapSheet } from '../../model/geometry/map-sheet';
import { length } from '../ui/words';

export function ScaleBar({ view }: { view: MapSheet }): ReactNode {
  const { meters, px, note } = scaleOf(view);
  return (
    <span className="scale-bar">
      {meters !== undefined && <i style={{ width: px }} />}
      {[meters !== undefined && length(meters), note].filter(Boolean).join(', ')}
    </span>
  );
}
