import type { SegmentEnds } from '../../model/scenario';
import type { ShownRestriction } from '../shifts/use-shift';
import type { ScreenTimeline } from '../ui/clock';

export function restrictionName({ kind, speedLimitKph }: ShownRestriction): string {
  return { CLOSE: 'Closed', NARROW: 'One lane', LIMIT_SPEED: `${speedLimitKph} km/h` }[kind];
}

export function describeRestriction(restriction: ShownRestriction, timeline: ScreenTimeline): string {
  const { untilSeconds } = restriction;
  return (
    restrictionName(restriction) + (untilSeconds === null ? '' : ` until ${timeline.minute(untilSeconds)}`)
  );
}

export function isSameSegment(a: SegmentEnds, b: SegmentEnds): boolean {
  return (a.from === b.from && a.to === b.to) || (a.from === b.to && a.to === b.from);
}
