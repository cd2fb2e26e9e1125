import { tickStep } from 'd3-array';
import type { ReactNode } from 'react';
import { length } from '../ui/words';
import type { MapView } from './map-view';

export function ScaleBar({ view: { geometry, projection } }: { view: MapView }): ReactNode {
  if (geometry.isSchematic) return <span className="scale-bar">Schematic, not to scale</span>;
  const meters = tickStep(0, 70 / projection.scale.x, 1);
  return (
    <span className="scale-bar">
      <i style={{ width: meters * projection.scale.x }} />
      {length(meters)}
      {projection.stretch > 1.05 && `, width stretched ×${projection.stretch.toFixed(1)}`}
    </span>
  );
}
