// From a point on the map to a place on the roads, and back.
import type { Place, SegmentPlace } from '../place';
import type { Point } from '../scenario';
import { leaving, type Editable } from './editable';
import { cutLine, feetOn, positionOf, roundMeters } from './lines';
import { RoadEditor } from './road-editor';

export interface NearestPlace {
  place: SegmentPlace;
  point: Point;
  gapMeters: number;
}

/** Nothing where no road has coordinates. */
export function nearestPlace(scenario: Editable, target: Point): NearestPlace | undefined {
  const roads = new RoadEditor(scenario);
  let nearest: NearestPlace | undefined;
  for (const segment of scenario.segments) {
    const { from, to, lengthMeters } = segment;
    for (const { share, point, gapMeters } of feetOn(roads.lineOf(segment) ?? [], target))
      if (gapMeters < (nearest?.gapMeters ?? Infinity))
        nearest = { place: { from, to, offsetMeters: roundMeters(share * lengthMeters) }, point, gapMeters };
  }
  return nearest;
}

export function pointOf(scenario: Editable, place: Place): Point | undefined {
  const roads = new RoadEditor(scenario);
  if ('node' in place) return positionOf(roads.node(place.node));
  const segment = leaving(place.from, roads.segment(place));
  const line = roads.lineOf(segment);
  return line && cutLine(line, place.offsetMeters / segment.lengthMeters).point;
}
