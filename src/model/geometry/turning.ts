// Turns a long network to lie along the screen, with its portal on the left.
import { mean, median, sum } from 'd3-array';
import type { Point } from '../scenario';
import type { MapNetwork } from './map-network';

/** How many times longer than wide a network must be for that. Others stay as they are drawn. */
const LONG_AND_THIN = 3;
const NEARLY_PARALLEL_RADIANS = 0.15;

/** How far to turn it clockwise. */
export function turnRadiansOf(network: MapNetwork, places: Map<string, Point>, always: boolean): number {
  const points = [...places.values()];
  const centre = { x: mean(points, ({ x }) => x) ?? 0, y: mean(points, ({ y }) => y) ?? 0 };
  const xx = sum(points, ({ x }) => (x - centre.x) ** 2);
  const yy = sum(points, ({ y }) => (y - centre.y) ** 2);
  const xy = sum(points, ({ x, y }) => (x - centre.x) * (y - centre.y));
  const difference = Math.hypot(xx - yy, 2 * xy);
  const isThin = xx + yy + difference > LONG_AND_THIN ** 2 * (xx + yy - difference);
  if (!always && !isThin) return 0;

  // Side branches tilt the principal axis, and stretching would magnify that. The roads along it give the level.
  const principal = Math.atan2(2 * xy, xx - yy) / 2;
  const tilts = network.segments.map(({ from, to }) => {
    const [a, b] = [places.get(from)!, places.get(to)!];
    return Math.atan(Math.tan(Math.atan2(b.y - a.y, b.x - a.x) - principal));
  });
  const level = principal + (median(tilts.filter((tilt) => Math.abs(tilt) < NEARLY_PARALLEL_RADIANS)) ?? 0);

  const portal = network.nodes.find(({ kind }) => kind === 'portal');
  const { x, y } = portal ? places.get(portal.id)! : centre;
  const isPortalOnRight = (x - centre.x) * Math.cos(level) + (y - centre.y) * Math.sin(level) > 0;
  return isPortalOnRight ? level + Math.PI : level;
}

export function turned({ x, y }: Point, radians: number): Point {
  const [cos, sin] = [Math.cos(radians), Math.sin(radians)];
  return { x: x * cos + y * sin, y: y * cos - x * sin };
}
