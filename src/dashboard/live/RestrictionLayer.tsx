import type { ReactNode } from 'react';
import { withinWidth } from '../../model/geometry/labels';
import { TWO_LANES } from '../../model/geometry/map-sheet';
import type { SegmentEnds } from '../../model/scenario';
import { labelWidthPx } from '../map/label-width';
import { useMapView } from '../map/map-view';
import type { ShownShiftState } from '../shifts/use-shift';
import type { ScreenTimeline } from '../ui/clock';
import { describeRestriction, isSameSegment } from './restrictions';

interface Hatching {
  segments: SegmentEnds[];
  text: string;
  isClosed: boolean;
}

/** Each closure, narrowing and speed limit, and each zone that is being cleared or kept clear: hatched and named. */
export function RestrictionLayer({
  state,
  timeline,
}: {
  state: ShownShiftState;
  timeline: ScreenTimeline;
}): ReactNode {
  const { geometry, projection, lanePx } = useMapView();
  const hatchings = hatchingsOf(state, timeline).filter(({ segments }) => segments.length > 0);
  if (hatchings.length === 0) return null;
  return (
    <svg className="map-layer" aria-hidden>
      {hatchings.map(({ segments, text, isClosed }, index) => {
        const middle = geometry.middle(segments[0].from, segments[0].to);
        const at = middle && projection.toScreen(middle);
        const row = hatchings
          .slice(0, index)
          .filter((other) => isSameSegment(other.segments[0], segments[0])).length;
        const awayPx = lanePx * 5 + 16 + row * 15;
        return (
          <g key={index} className={isClosed ? 'restriction closed' : 'restriction'}>
            <path
              d={projection.path(segments.map(({ from, to }) => geometry.line(from, to)))}
              strokeWidth={Math.max(7, lanePx * TWO_LANES)}
            />
            {at && projection.shows(at, 0) && (
              <text
                x={withinWidth(at.x, labelWidthPx(text) * 1.15, projection.size)}
                y={at.y + awayPx < projection.size.height - 4 ? at.y + awayPx : at.y - awayPx}
              >
                {text}
              </text>
            )}
          </g>
        );
      })}
    </svg>
  );
}

function hatchingsOf(
  { restrictions, activities, evacuation }: ShownShiftState,
  timeline: ScreenTimeline,
): Hatching[] {
  return [
    ...restrictions.map((restriction) => ({
      segments: [restriction],
      text: describeRestriction(restriction, timeline),
      isClosed: restriction.kind === 'CLOSE',
    })),
    ...activities
      .filter(({ state }) => state !== 'WAITING' && state !== 'OVER')
      .map(({ activityId, state, closes }) => ({
        segments: closes,
        text: `${state === 'RUNNING' ? 'Closed' : state === 'READY' ? 'Kept clear' : 'Clearing'} for ${activityId}`,
        isClosed: state === 'RUNNING',
      })),
    { segments: evacuation?.zone ?? [], text: 'Evacuation', isClosed: true },
  ];
}
