// Where each vehicle's marker and label go, so that vehicles in a queue or at one face can be told apart.
import type { Pose } from './geometry';
import { LabelSpace, labelWidthPx } from './labels';
import type { MapView } from './map-view';
import { isLandmark, isSideClear, SIDES } from './node-marks';
import type { Place, Point } from './roads';

export type Tone = 'calm' | 'warning' | 'alarm';

export interface Marker {
  id: string;
  place: Place;
  /** The node that a vehicle standing at a node will go to next. */
  facing?: string;
  /** Absent where it is not known. */
  isLoaded?: boolean;
  isWaiting: boolean;
  tone: Tone;
  /** Shown after the name: what needs attention. */
  note?: string;
  /** The whole state in words, for the tooltip and for screen readers. */
  description: string;
}

export interface PlacedMarker extends Marker {
  pose: Pose;
  /** From the centre line to the marker. */
  shiftPx: Point;
  /** From the marker to its label; absent where there is no room for one. */
  labelPx?: Point;
}

const LABEL_HEIGHT_PX = 19;
/** With more vehicles than this in sight, only those that need attention are named. */
const MOST_NAMED = 40;

export function markerSizePx({ lanePx }: MapView): number {
  return 10 + lanePx * 2.4;
}

export function placeMarkers(markers: Marker[], view: MapView, selectedId?: string): PlacedMarker[] {
  const { geometry, projection, lanePx } = view;
  const sizePx = markerSizePx(view);
  const space = new LabelSpace();
  for (const { node, at } of view.names) if (isLandmark(node)) space.reserve(at);
  const standing = new Map<string, number>();

  const placed = markers.flatMap((marker): { marker: PlacedMarker; at: Point }[] => {
    const { node, from, to } = marker.place;
    const pose = geometry.pose(marker.place);
    if (!pose) return [];
    let shiftPx = { x: 0, y: 0 };
    if (node != null) {
      const ahead =
        marker.facing === undefined ? undefined : geometry.pose({ from: node, to: marker.facing });
      pose.heading = ahead?.heading ?? pose.heading;
      // One that stands in a bay or at a face is off the road, and leaves it free for others to pass.
      const rank = (standing.get(node) ?? 0) + 1;
      standing.set(node, rank);
      if (geometry.roads.node(node)?.kind !== 'PLAIN') shiftPx = standingShiftPx(view, node, rank);
    } else if (geometry.roads.between(from!, to!)?.lanes !== 1) {
      const angle = projection.angleRadians(pose);
      shiftPx = { x: -Math.sin(angle) * lanePx * 1.4, y: Math.cos(angle) * lanePx * 1.4 };
    }
    const centre = projection.toScreen(pose);
    const at = { x: centre.x + shiftPx.x, y: centre.y + shiftPx.y };
    space.reserve({ ...at, width: sizePx * 0.7, height: sizePx * 0.7 });
    return [{ marker: { ...marker, pose, shiftPx }, at }];
  });

  const inSight = placed.filter(({ at }) => projection.shows(at));
  const urgency = ({ id, tone }: Marker): number =>
    id === selectedId ? 3 : ['calm', 'warning', 'alarm'].indexOf(tone);
  for (const { marker, at } of inSight.toSorted((a, b) => urgency(b.marker) - urgency(a.marker))) {
    if (inSight.length > MOST_NAMED && urgency(marker) === 0) break;
    const width = labelWidthPx(`${marker.id} ${marker.note ?? ''}`) + 14;
    const rows =
      inSight.length > MOST_NAMED ? [-1, 1] : marker.shiftPx.y > 1 ? [2, 3, -1, -2] : [-1, -2, -3, 2, 3];
    const inward = Math.max(0, width / 2 - at.x) - Math.max(0, at.x + width / 2 - projection.size.width);
    const offsets = rows.map((row) => ({
      x: inward,
      y: row * LABEL_HEIGHT_PX + Math.sign(row) * (sizePx / 2 - 8),
    }));
    const boxes = offsets.map(({ x, y }) => ({
      x: at.x + x,
      y: at.y + y,
      width,
      height: LABEL_HEIGHT_PX - 1,
    }));
    marker.labelPx = offsets[space.claim(boxes)];
  }
  return placed.map(({ marker }) => marker);
}

/** Above the node where a level road leaves room there and its name stands below; otherwise to its right. */
function standingShiftPx(view: MapView, node: string, rank: number): Point {
  const stepPx = markerSizePx(view) * 0.85;
  const isLevel = [SIDES.above, SIDES.below].every((side) =>
    isSideClear(view.geometry, view.projection, node, side),
  );
  return isLevel ? { x: 0, y: -rank * stepPx } : { x: (rank + 0.2) * stepPx, y: 0 };
}
