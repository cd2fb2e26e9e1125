// The centre line of a road, as its points in order.
import type { Point } from '../scenario';

/** To the millimetre, which also removes the noise of converting units. */
export function roundMeters(meters: number): number {
  return Math.round(meters * 1000) / 1000 + 0;
}

export function planDistance(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

export function planMeters(line: Point[]): number {
  return line.reduce((sum, point, at) => (at === 0 ? 0 : sum + planDistance(line[at - 1], point)), 0);
}

/** The rise over the distance in plan, to a hundredth of a percent. */
export function gradientOf(riseMeters: number, runMeters: number): number {
  return Math.round((riseMeters / runMeters) * 10_000) / 100 + 0;
}

/** Only the position, rounded. Nothing where there is none. */
export function positionOf({ x, y, z }: Partial<Point>): Point | undefined {
  if (typeof x !== 'number' || typeof y !== 'number') return undefined;
  return { x: roundMeters(x), y: roundMeters(y), ...(typeof z === 'number' && { z: roundMeters(z) }) };
}

/** A share above 1 lies beyond `b`. */
export function between(a: Point, b: Point, share: number): Point {
  const mix = (from: number, to: number): number => from + (to - from) * share;
  const z = a.z === undefined || b.z === undefined ? undefined : mix(a.z, b.z);
  return positionOf({ x: mix(a.x, b.x), y: mix(a.y, b.y), z })!;
}

/** The point at a share of a line's length, and the bends on either side of it. */
export function cutLine(line: Point[], share: number): { before: Point[]; point: Point; after: Point[] } {
  let [at, leftMeters] = [1, share * planMeters(line)];
  for (; at < line.length - 1 && leftMeters > planDistance(line[at - 1], line[at]); at++)
    leftMeters -= planDistance(line[at - 1], line[at]);
  const stepMeters = planDistance(line[at - 1], line[at]);
  const point = between(line[at - 1], line[at], stepMeters > 0 ? leftMeters / stepMeters : share);
  const isApart = (bend: Point, index: number): boolean => index > 0 || planDistance(bend, point) > 0.002;
  return {
    before: line.slice(1, at).reverse().filter(isApart).reverse(),
    point,
    after: line.slice(at, -1).filter(isApart),
  };
}

export interface Foot {
  /** Of the line's length. */
  share: number;
  point: Point;
  gapMeters: number;
}

/** The nearest point of each straight step of a line. */
export function feetOn(line: Point[], target: Point): Foot[] {
  const wholeMeters = planMeters(line) || 1;
  let alongMeters = 0;
  return line.slice(1).map((end, at) => {
    const start = line[at];
    const stepMeters = planDistance(start, end);
    const dot = (target.x - start.x) * (end.x - start.x) + (target.y - start.y) * (end.y - start.y);
    const share = Math.min(1, Math.max(0, dot / stepMeters ** 2 || 0));
    const point = between(start, end, share);
    alongMeters += stepMeters;
    return {
      share: (alongMeters - (1 - share) * stepMeters) / wholeMeters,
      point,
      gapMeters: planDistance(point, target),
    };
  });
}
