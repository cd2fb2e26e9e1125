// Turns a long network to lie along the screen, with its portal on the left.
import { mean, median, sum } from 'd3-array';
import type { Point, Roads } from './roads';

/** How many times longer than wide a network must be for that. Others stay as they are drawn. */
const LONG_AND_THIN = 3;
const NEARLY_PARALLEL_RADIANS = 0.15;

export function turning(roads: Roads, places: Map<string, Point>, always: boolean): (point: Point) => Point {
  const points = [...places.values()];
  const centre = { x: mean(points, ({ x }) => x) ?? 0, y: mean(points, ({ y }) => y) ?? 0 };
  const xx = sum(points, ({ x }) => (x - centre.x) ** 2);
  const yy = sum(points, ({ y }) => (y - centre.y) ** 2);
  const xy = sum(points, ({ x, y }) => (x - centre.x) * (y - centre.y));
  const difference = Math.hypot(xx - yy, 2 * xy);
  const isThin = xx + yy + difference > LONG_AND_THIN ** 2 * (xx + yy - difference);
  if (!always && !isThin) return ({ x, y }) => ({ x, y });

  // Side branches tilt the principal axis, and stretching would magnify that. The roads along it give the level.
  const principal = Math.atan2(2 * xy, xx - yy) / 2;
  const tilts = roads.segments.map(({ from, to }) => {
    const [a, b] = [places.get(from)!, places.get(to)!];
    return Math.atan(Math.tan(Math.atan2(b.y - a.y, b.x - a.x) - principal));
  });
  const level = principal + (median(tilts.filter((tilt) => Math.abs(tilt) < NEARLY_PARALLEL_RADIANS)) ?? 0);

  const portal = roads.nodes.find(({ kind }) => kind === 'PORTAL');
  const { x, y } = portal ? places.get(portal.id)! : centre;
  const isPortalOnRight = (x - centre.x) * Math.cos(level) + (y - centre.y) * Math.sin(level) > 0;
  const angle = isPortalOnRight ? level + Math.PI : level;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return (point) => ({ x: point.x * cos + point.y * sin, y: point.y * cos - point.x * sin });
}
