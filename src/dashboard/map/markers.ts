// Where each vehicle's marker and label go, so that vehicles in a queue or at one face can be told apart.
import type { Pose } from '../../model/geometry/map-geometry';
import { LabelSpace } from '../../model/geometry/labels';
import { labelWidthPx } from './label-width';
import type { MapSheet } from '../../model/geometry/map-sheet';
import { isLandmark, isSideClear, SIDES } from '../../model/geometry/node-marks';
import type { MapPlace } from '../../model/geometry/map-network';
import type { Point } from '../../model/scenario';

export type Tone = 'calm' | 'warning' | 'alarm';

export interface Marker {
  id: string;
  place: MapPlace;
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

export function markerSizePx({ lanePx }: MapSheet): number {
  return 10 + lanePx * 2.4;
}

export function placeMarkers(markers: Marker[], view: MapSheet, selectedId?: string): PlacedMarker[] {
  const { geometry, projection } = view;
  const sizePx = markerSizePx(view);
  const space = new LabelSpace(projection.size);
  for (const { node, at } of view.names) if (isLandmark(node)) space.reserve(at);
  const queues = new Map<string, number>();

  const placed = markers.flatMap((marker): { marker: PlacedMarker; at: Point }[] => {
    const { node, from, to } = marker.place;
    const pose = geometry.pose(marker.place);
    if (!pose) return [];
    const ahead =
      node != null && marker.facing !== undefined && geometry.pose({ from: node, to: marker.facing });
    if (ahead) pose.heading = ahead.heading;
    // Vehicles that stand at one node, or queue at one stop line, report the same place.
    const queue = JSON.stringify([node, from, to]);
    const rank = node != null || marker.isWaiting ? (queues.get(queue) ?? 0) + 1 : 0;
    if (rank > 0) queues.set(queue, rank);
    const shiftPx =
      node != null ? shiftAtNodePx(view, node, rank) : shiftOnRoadPx(view, marker.place, pose, rank);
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
    const box = space.claim(
      rows.map((row) => ({
        x: at.x,
        y: at.y + row * LABEL_HEIGHT_PX + Math.sign(row) * (sizePx / 2 - 8),
        width,
        height: LABEL_HEIGHT_PX - 1,
      })),
    );
    marker.labelPx = box && { x: box.x - at.x, y: box.y - at.y };
  }
  return placed.map(({ marker }) => marker);
}

/** In a bay or at a face, a vehicle is off the road: above it where that is level, and otherwise to its right. */
function shiftAtNodePx(view: MapSheet, node: string, rank: number): Point {
  const { geometry, projection } = view;
  if (geometry.network.node(node)?.kind === 'plain') return { x: 0, y: 0 };
  const stepPx = markerSizePx(view) * 0.85;
  // On a dense map, a step aside would put it on the next road.
  if (view.isDense) return { x: (rank - 1) * stepPx, y: 0 };
  const isLevel = [SIDES.above, SIDES.below].every((side) => isSideClear(geometry, projection, node, side));
  return isLevel ? { x: 0, y: -rank * stepPx } : { x: (rank + 0.2) * stepPx, y: 0 };
}

/** To its own side of a two-lane road, and back by its rank in a queue. */
function shiftOnRoadPx(view: MapSheet, { from, to }: MapPlace, pose: Pose, rank: number): Point {
  const angle = view.projection.angleRadians(pose);
  const rightPx = view.geometry.network.between(from!, to!)?.lanes === 1 ? 0 : view.lanePx * 1.4;
  const backPx = Math.max(0, rank - 0.4) * markerSizePx(view);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return { x: -sin * rightPx - cos * backPx, y: cos * rightPx - sin * backPx };
}
