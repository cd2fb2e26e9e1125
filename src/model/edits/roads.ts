// Drawing, splitting and removing roads, and setting their lanes.
import type { Place } from '../place';
import type { SegmentEnds, Point } from '../scenario';
import { distancesIn } from './distances';
import { namesInUse, refused, type Editable, type EditableSegment } from './editable';
import { gradientOf, planMeters, positionOf, roundMeters } from './lines';
import { RoadEditor, withBends } from './road-editor';

/** A place on the roads, or a point off them, where a node is then put. */
export type RoadEnd = Place | (Point & { id?: string });

export interface NewRoad {
  from: RoadEnd;
  to: RoadEnd;
  bends?: Point[];
  lanes?: 1 | 2;
  /** By default, as long as it is drawn. */
  lengthMeters?: number;
}

/** Where the place is at a node already, nothing changes, and that node is given. */
export function splitRoad<Draft extends Editable>(
  scenario: Draft,
  place: Place,
  id?: string,
): { scenario: Draft; node: string } {
  const roads = new RoadEditor(scenario);
  const node = roads.nodeAt(place, () => id ?? roads.freeId('N'));
  return { scenario: roads.result(), node };
}

export function drawRoad<Draft extends Editable>(scenario: Draft, road: NewRoad): Draft {
  const roads = new RoadEditor(scenario);
  const [from, to] = [road.from, road.to].map((end) =>
    'x' in end ? roads.addNode({ id: end.id ?? roads.freeId('N'), ...positionOf(end) }) : roads.nodeAt(end),
  );
  if (from === to) throw refused(`A road can't join "${from}" to itself.`);
  if (roads.joining(from, to))
    throw refused(`"${from}" and "${to}" are joined already. Draw the second road in two parts.`);

  const bends = road.bends?.flatMap((bend) => positionOf(bend) ?? []);
  const runMeters = planMeters(roads.lineOf({ from, to, bends }) ?? []);
  const riseMeters = (roads.node(to).z ?? NaN) - (roads.node(from).z ?? NaN) || 0;
  const lengthMeters = road.lengthMeters ?? roundMeters(Math.hypot(runMeters, riseMeters));
  if (!(lengthMeters > 0)) throw refused('Give this road a length, as the map does not show one.');
  const gradientPercent = runMeters > 0 ? gradientOf(riseMeters, runMeters) : 0;
  roads.add(
    withBends(
      {
        from,
        to,
        lengthMeters,
        ...(road.lanes && { lanes: road.lanes }),
        ...(gradientPercent !== 0 && { gradientPercent }),
      },
      bends,
    ),
  );
  return roads.result();
}

/** An end that is left with no road goes too, unless a vehicle or some work names it. */
export function removeRoad<Draft extends Editable>(scenario: Draft, ends: SegmentEnds): Draft {
  const roads = new RoadEditor(scenario);
  roads.replace([roads.segment(ends)], []);
  const inUse = namesInUse(roads.result());
  for (const end of [ends.from, ends.to])
    if (roads.touching(end).length === 0 && !inUse.has(end)) roads.nodes.delete(end);
  return roads.result();
}

/** Along the shortest way between two places. A road is split where the stretch begins or ends within it. */
export function setAlong<Draft extends Editable>(
  scenario: Draft,
  start: Place,
  end: Place,
  settings: Partial<EditableSegment>,
): Draft {
  const roads = new RoadEditor(scenario);
  const [first, last] = [roads.nodeAt(start), roads.nodeAt(end)];
  if (first === last) throw refused('The stretch begins where it ends. Pick two places.');
  const way = distancesIn(roads.result())(last).routeFrom(first);
  if (!way) throw refused('No road leads from the one place to the other.');
  for (const segment of roads.along(way)) roads.replace([segment], [{ ...segment, ...settings }]);
  return roads.result();
}

export function setLanes<Draft extends Editable>(
  scenario: Draft,
  start: Place,
  end: Place,
  lanes: 1 | 2,
): Draft {
  return setAlong(scenario, start, end, { lanes });
}
