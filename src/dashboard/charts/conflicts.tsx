import type { ReactNode } from 'react';
import { LegendEntry } from '../map/Legend';
import { sentenceCase } from '../ui/words';

export function conflictName(kind: string): string {
  return kind === 'HEAD_ON' ? 'Head-on' : sentenceCase(kind);
}

export function ConflictMark({ x, y, title }: { x: number; y: number; title?: string }): ReactNode {
  return (
    <g className="conflict-mark" transform={`translate(${x} ${y})`}>
      {title && <title>{title}</title>}
      <circle r={6.5} />
      <path d="m-2.5-2.5 5 5m0-5-5 5" />
    </g>
  );
}

export function ConflictLegend(): ReactNode {
  return (
    <LegendEntry name="Conflict">
      <ConflictMark x={0} y={0} />
    </LegendEntry>
  );
}
