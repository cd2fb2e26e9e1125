// The diagram that railway planners draw: time across, a route upwards, a line for each vehicle.
import type { DiagramRow } from '../../model/geometry/route-diagram';
import type { Point } from '../../model/scenario';
import { markup, type Markup } from '../markup';
import type { Tick } from '../svg/axis';
import { ALERT } from '../svg/canvas';
import { chartMarkup } from '../svg/chart';
import { diagramAlong } from './diagram-route';
import type { Timetable } from './timetable';

const HEIGHT = 600;
const LEAST_WIDTH = 1000;
const MOST_WIDTH = 4000;
/** Trips that take minutes need this much room to be told apart. */
const PIXELS_PER_SECOND = 0.125;
const MOST_LABELS = 30;
const SINGLE_LANE_FILL = '#f0f2f4';
const GAP = { x: NaN, y: NaN };

export function conflictMark({ x, y }: Point, radius = 7): Markup {
  return markup`<circle cx="${x}" cy="${y}" r="${radius}" fill="none" stroke="${ALERT}" stroke-width="2"/>`;
}

export function timeDistanceDiagram(timetable: Timetable, through?: string[], fitsPage = false): Markup {
  const { tripsByVehicle, result, clock } = timetable;
  const diagram = diagramAlong(timetable, through);
  const nodes = diagram.rows.map(({ node }) => node.id);
  const series = [...tripsByVehicle].map(([name, trips]) => {
    const lines = [...trips.flatMap(({ visits }) => diagram.linesOf(visits)), ...diagram.staysBetween(trips)];
    return { name, kind: 'line' as const, points: lines.flatMap((line) => [...line, GAP]) };
  });
  const endSeconds = result.makespanSeconds;
  return chartMarkup({
    width: fitsPage
      ? LEAST_WIDTH
      : Math.min(MOST_WIDTH, Math.max(LEAST_WIDTH, Math.round(endSeconds * PIXELS_PER_SECOND))),
    height: HEIGHT,
    title: `Time and distance${nodes.length > 0 ? `: ${nodes[0]} to ${nodes.at(-1)}` : ''}`,
    x: {
      label: clock.note,
      scale: 'clock',
      include: [0, endSeconds],
      format: (seconds) => clock.time(seconds),
    },
    y: { label: 'Along the route', ticks: diagram.namedRows(diagram.lengthMeters / MOST_LABELS).map(tickOf) },
    series: series.filter(({ points }) => points.length > 0),
    backdrop: (pixelOf) => [
      diagram.singleLanes().map(([low, high]) => {
        const [top, bottom] = [pixelOf({ x: 0, y: high }), pixelOf({ x: endSeconds, y: low })];
        return markup`<path d="M${top.x} ${top.y}H${bottom.x}V${bottom.y}H${top.x}z" fill="${SINGLE_LANE_FILL}"/>`;
      }),
      result.conflictList.map(({ node, atSeconds }) => {
        const y = diagram.metersAt(node);
        return y !== undefined && conflictMark(pixelOf({ x: atSeconds, y }));
      }),
    ],
    moreLegend: [
      { name: 'Single lane', symbol: markup`<path d="M-12-6h24v12h-24z" fill="${SINGLE_LANE_FILL}"/>` },
      { name: 'Conflict', symbol: conflictMark({ x: 0, y: 0 }) },
    ],
  });
}

function tickOf({ node: { id }, meters, chainage }: DiagramRow): Tick {
  return {
    value: meters,
    label: `${id.length > 30 ? `${id.slice(0, 29)}…` : id} · ${chainage ?? `${Math.round(meters)} m`}`,
  };
}
