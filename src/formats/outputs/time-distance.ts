// The diagram that railway planners draw: time across, a route upwards, a line for each vehicle.
import type { Point } from '../../model/scenario';
import { markup, type Markup } from '../markup';
import type { Tick } from '../svg/axis';
import { ALERT } from '../svg/canvas';
import { chartMarkup } from '../svg/chart';
import { diagramRoute, type Chainage } from './diagram-route';
import type { Timetable, TimetableTrip } from './timetable';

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
  const { network, tripsByVehicle, result, clock } = timetable;
  const route = diagramRoute(timetable, through);
  const nodes = [...route.keys()];
  const series = [...tripsByVehicle].map(([name, trips]) => ({
    name,
    kind: 'line' as const,
    points: trips.flatMap((trip) => pointsOf(trip, route)),
  }));
  const singleLanes = nodes
    .slice(1)
    .flatMap((to, at) =>
      network.segmentBetween(nodes[at], to)?.lanes === 1 ? [[route.get(nodes[at])!, route.get(to)!]] : [],
    );
  const conflicts = result.conflictList.filter(({ node }) => route.has(node));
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
    y: { label: 'Along the route', ticks: placeTicks(timetable, route) },
    series: series.filter(({ points }) => points.some((point) => point !== GAP)),
    backdrop: (pixelOf) => [
      singleLanes.map(([low, high]) => {
        const [top, bottom] = [pixelOf({ x: 0, y: high }), pixelOf({ x: endSeconds, y: low })];
        return markup`<path d="M${top.x} ${top.y}H${bottom.x}V${bottom.y}H${top.x}z" fill="${SINGLE_LANE_FILL}"/>`;
      }),
      conflicts.map(({ node, atSeconds }) => conflictMark(pixelOf({ x: atSeconds, y: route.get(node)! }))),
    ],
    moreLegend: [
      { name: 'Single lane', symbol: markup`<path d="M-12-6h24v12h-24z" fill="${SINGLE_LANE_FILL}"/>` },
      { name: 'Conflict', symbol: conflictMark({ x: 0, y: 0 }) },
    ],
  });
}

/** The line breaks where the trip leaves the route. */
function pointsOf({ visits }: TimetableTrip, route: Chainage): Point[] {
  const points = visits.flatMap(({ node, arrive, depart, stopLineSeconds = 0 }) => {
    const y = route.get(node);
    return y === undefined ? GAP : [...new Set([arrive - stopLineSeconds, depart])].map((x) => ({ x, y }));
  });
  return [...points, GAP];
}

/** As many nodes as have room: the ends first, then portals, sites and bays, then the rest. */
function placeTicks({ network }: Timetable, route: Chainage): Tick[] {
  const places = [...route];
  const leastMeters = (places.at(-1)?.[1] ?? 0) / MOST_LABELS;
  const special = places.filter(([node]) => network.node(node).kind !== 'plain');
  const ticks: Tick[] = [];
  for (const [node, value] of [places.slice(0, 1), places.slice(-1), special, places].flat()) {
    if (ticks.every((tick) => Math.abs(tick.value - value) > leastMeters))
      ticks.push({
        value,
        label: `${node.length > 30 ? `${node.slice(0, 29)}…` : node} · ${Math.round(value)} m`,
      });
  }
  return ticks;
}
