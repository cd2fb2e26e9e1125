import type { ReactNode } from 'react';
import { withinWidth } from '../../model/geometry/labels';
import { labelWidthPx } from '../map/label-width';
import { useMapView } from '../map/map-view';
import { TWO_LANES } from '../../model/geometry/map-sheet';
import type { ShownRestriction } from '../shifts/use-shift';
import type { Timeline } from '../ui/clock';
import { describeRestriction, isSameSegment } from './restrictions';

/** Each closure, narrowing and speed limit, hatched and named. */
export function RestrictionLayer({
  restrictions,
  timeline,
}: {
  restrictions: ShownRestriction[];
  timeline: Timeline;
}): ReactNode {
  const { geometry, projection, lanePx } = useMapView();
  if (restrictions.length === 0) return null;
  return (
    <svg className="map-layer" aria-hidden>
      {restrictions.map((restriction, index) => {
        const { from, to, kind } = restriction;
        const middle = geometry.middle(from, to);
        if (!middle) return null;
        const { x, y } = projection.toScreen(middle);
        const row = restrictions.slice(0, index).filter((other) => isSameSegment(other, restriction)).length;
        const text = describeRestriction(restriction, timeline);
        const isInSight = projection.shows({ x, y }, 0);
        const belowPx = lanePx * 5 + 16 + row * 15;
        const textY = y + belowPx < projection.size.height - 4 ? y + belowPx : y - belowPx;
        return (
          <g key={index} className={kind === 'CLOSE' ? 'restriction closed' : 'restriction'}>
            <path
              d={projection.path([geometry.line(from, to)])}
              strokeWidth={Math.max(7, lanePx * TWO_LANES)}
            />
            {isInSight && (
              <text x={withinWidth(x, labelWidthPx(text) * 1.15, projection.size)} y={textY}>
                {text}
              </text>
            )}
          </g>
        );
      })}
    </svg>
  );
}
