// A route as a robot drives it: straight from one waypoint to the next. It can halt only at a waypoint, so each stop
// line is one, as is each bend.
import type { Instruction } from '../../../../dispatch/outputs';
import type { Point } from '../../../../model/scenario';
import type { Atlas } from '../../../../tracking/atlas';

/** Positions could not tell a robot that stands any nearer from one that is at the node. */
const LEAST_STOP_LINE_METERS = 5;

export interface Waypoint extends Point {
  nodeId: string;
  /** On the way to it. */
  speedLimitKph?: number;
}

export interface RobotCourse {
  waypoints: Waypoint[];
  /** The waypoint of each node of the route. */
  nodeAt: number[];
  /** The last waypoint that the permission reaches. */
  limit: number;
}

/** Nothing where a part of the route is not on the map. */
export function courseOf(
  { network, map }: Atlas,
  { route, mayLeave, mayReach, stopLineMeters, speedLimits }: Instruction,
): RobotCourse | undefined {
  const waypoints: Waypoint[] = [];
  const nodeAt: number[] = [];
  let limit = 0;
  for (const [index, to] of route.entries()) {
    const { x, y } = network.hasNode(to) ? network.node(to) : ({} as Partial<Point>);
    if (x === undefined || y === undefined) return undefined;
    const from = route[index - 1];
    const segment = index > 0 ? network.segmentBetween(from, to) : undefined;
    if (index > 0 && !segment) return undefined;
    const limits = speedLimits.filter((one) => network.segmentBetween(one.from, one.to) === segment);
    const leastKph = Math.min(...[...limits, segment].map((one) => one?.speedLimitKph ?? Infinity));
    const speedLimitKph = leastKph < Infinity ? leastKph : undefined;
    if (segment) {
      const { lengthMeters } = segment;
      const isForward = segment.from === from;
      const lineMeters =
        lengthMeters - Math.min(lengthMeters / 2, Math.max(stopLineMeters, LEAST_STOP_LINE_METERS));
      const stopLine = {
        ...map.pointOn(segment, isForward ? lineMeters : lengthMeters - lineMeters)!,
        meters: lineMeters,
        name: 'stop',
      };
      let last: Point = waypoints.at(-1)!;
      let meters = 0;
      const bends = (isForward ? segment.bends : segment.bends?.toReversed())?.map((bend, at) => {
        meters += Math.hypot(bend.x - last.x, bend.y - last.y) * map.stretchOf(segment);
        last = bend;
        return { ...bend, meters, name: `bend${at + 1}` };
      });
      for (const point of [...(bends ?? []), stopLine].sort((a, b) => a.meters - b.meters)) {
        if (point === stopLine && index - 1 <= mayLeave) limit = waypoints.length;
        waypoints.push({ nodeId: `${from}:${to}:${point.name}`, x: point.x, y: point.y, speedLimitKph });
      }
    }
    if (index <= mayReach) limit = waypoints.length;
    nodeAt.push(waypoints.push({ nodeId: to, x, y, speedLimitKph }) - 1);
  }
  return { waypoints, nodeAt, limit };
}

/** The waypoint that a robot has last passed, among those from `first` to `last`, and how far it is from that road. */
export function nearestPiece(
  { waypoints }: RobotCourse,
  point: Point,
  first: number,
  last: number,
): { index: number; offMeters: number } {
  let best = { index: first, offMeters: Infinity };
  for (let index = first; index <= last; index++) {
    const [start, end = start] = waypoints.slice(index);
    const [dx, dy] = [end.x - start.x, end.y - start.y];
    const share = Math.max(
      0,
      Math.min(1, ((point.x - start.x) * dx + (point.y - start.y) * dy) / (dx ** 2 + dy ** 2 || 1)),
    );
    const offMeters = Math.hypot(point.x - start.x - share * dx, point.y - start.y - share * dy);
    // A way back lies on the way out, and the earlier is meant.
    if (offMeters < best.offMeters - 0.01) best = { index, offMeters };
  }
  return best;
}
