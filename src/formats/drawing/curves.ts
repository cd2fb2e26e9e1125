// Curves as short straight steps that remember the curve's true length.
import { planDistance } from '../../model/edits/lines';
import type { Point } from '../../model/scenario';
import { lastAtOrBelow } from '../bisect';
import { checkLimit } from '../limits';
import { lineMeters, type Vertex } from './drawing';

/** How far a step may stray from its arc. */
const SAG_METERS = 0.05;
const MOST_ARC_STEPS = 360;

/** `sweep` is in radians, and positive anticlockwise. */
export function arcVertices(centre: Vertex, radius: number, startAngle: number, sweep: number): Vertex[] {
  const widestStep = Math.min(Math.PI / 4, Math.sqrt((8 * SAG_METERS) / radius));
  const steps = Math.min(MOST_ARC_STEPS, Math.ceil(Math.abs(sweep) / widestStep) || 1);
  return Array.from({ length: steps + 1 }, (_, step) => {
    const angle = startAngle + (sweep * step) / steps;
    const [x, y] = [centre.x + radius * Math.cos(angle), centre.y + radius * Math.sin(angle)];
    return { x, y, z: centre.z, arcMeters: (radius * Math.abs(sweep)) / steps };
  });
}

/** The vertices after `from`, of an arc whose bulge is the tangent of a quarter of its angle. */
export function bulgeVertices(from: Vertex, to: Vertex, bulge: number): Vertex[] {
  const chord = planDistance(from, to);
  if (Math.abs(bulge) < 1e-6 || chord === 0) return [to];
  const offset = (1 / bulge - bulge) / 4;
  const centre = {
    x: (from.x + to.x) / 2 - (to.y - from.y) * offset,
    y: (from.y + to.y) / 2 + (to.x - from.x) * offset,
    z: from.z,
  };
  const startAngle = Math.atan2(from.y - centre.y, from.x - centre.x);
  const arc = arcVertices(centre, planDistance(centre, from), startAngle, 4 * Math.atan(bulge));
  return [...arc.slice(1, -1), { ...to, arcMeters: arc[0].arcMeters }];
}

const SAMPLES_PER_STEP = 8;

/** Any curve, given its point at each share from 0 to 1. */
export function sampledVertices(pointAt: (share: number) => Vertex, steps: number): Vertex[] {
  return Array.from({ length: steps + 1 }, (_, step) => {
    if (step === 0) return pointAt(0);
    const samples = Array.from({ length: SAMPLES_PER_STEP + 1 }, (_, sample) =>
      pointAt((step - 1 + sample / SAMPLES_PER_STEP) / steps),
    );
    return { ...samples[SAMPLES_PER_STEP], arcMeters: lineMeters(samples) };
  });
}

export interface Spline {
  degree: number;
  knots: number[];
  controlPoints: (Point & { weight?: number })[];
}

const HIGHEST_DEGREE = 11;
const STEPS_PER_KNOT_SPAN = 12;

/** A NURBS curve. Nothing where its knots don't fit its points. */
export function splineVertices(spline: Spline, place: string): Vertex[] | undefined {
  const { degree, knots, controlPoints } = spline;
  const isSound =
    Number.isInteger(degree) &&
    degree >= 1 &&
    degree <= HIGHEST_DEGREE &&
    knots.length === controlPoints.length + degree + 1 &&
    knots.every((knot, at) => at === 0 || knot >= knots[at - 1]) &&
    controlPoints.every(({ weight = 1 }) => weight > 0);
  // The curve runs over these knots only. Each span between two of them gets the same number of steps.
  const breaks = [...new Set(knots.slice(degree, controlPoints.length + 1))];
  if (!isSound || breaks.length < 2) return undefined;
  const spans = breaks.length - 1;
  const pointAt = (share: number): Vertex => {
    const at = Math.min(spans - 1, Math.floor(share * spans));
    const parameter = breaks[at] + (share * spans - at) * (breaks[at + 1] - breaks[at]);
    return deBoor(spline, lastAtOrBelow(knots, breaks[at]), parameter);
  };
  const steps = spans * (degree === 1 ? 1 : STEPS_PER_KNOT_SPAN);
  checkLimit('vertices', steps, place);
  return sampledVertices(pointAt, steps);
}

function deBoor({ degree, knots, controlPoints }: Spline, span: number, parameter: number): Vertex {
  const points = controlPoints
    .slice(span - degree, span + 1)
    .map(({ x, y, z = 0, weight = 1 }) => [x * weight, y * weight, z * weight, weight]);
  for (let round = 1; round <= degree; round++) {
    for (let at = degree; at >= round; at--) {
      const low = knots[span - degree + at];
      const share = (parameter - low) / (knots[span + 1 + at - round] - low);
      points[at] = points[at].map((part, axis) => (1 - share) * points[at - 1][axis] + share * part);
    }
  }
  const [x, y, z, weight] = points[degree];
  return { x: x / weight, y: y / weight, z: z / weight };
}

/**
 * The cubic spline through some points, measured by its chords, as CAD programs draw it. It leaves its ends in the
 * given directions, and else with no curvature.
 */
export function fittedVertices(
  through: Vertex[],
  directions: (Vertex | undefined)[],
  place: string,
): Vertex[] {
  const points = through.filter((point, at) => at === 0 || lineMeters([through[at - 1], point]) > 0);
  const last = points.length - 1;
  if (last < 1) return points;
  checkLimit('vertices', last * STEPS_PER_KNOT_SPAN, place);
  const chords = points.slice(1).map((point, at) => lineMeters([points[at], point]));
  const axes = (['x', 'y', 'z'] as const).map((axis) => {
    const values = points.map((point) => point[axis] ?? 0);
    const ends = directions.map((to) => to && (to[axis] ?? 0) / Math.hypot(to.x, to.y, to.z ?? 0));
    return { values, slopes: slopesAt(values, chords, ends) };
  });
  return sampledVertices((share) => {
    const at = Math.min(last - 1, Math.floor(share * last));
    const t = share * last - at;
    const [x, y, z] = axes.map(({ values, slopes }) => {
      const rise = values[at + 1] - values[at];
      const bow = (1 - t) * (slopes[at] * chords[at] - rise) - t * (slopes[at + 1] * chords[at] - rise);
      return values[at] + t * rise + t * (1 - t) * bow;
    });
    return { x, y, z };
  }, last * STEPS_PER_KNOT_SPAN);
}

/** The slopes at which curvature is the same on both sides of each point: a system with three diagonals. */
function slopesAt(values: number[], chords: number[], [start, end]: (number | undefined)[]): number[] {
  const last = chords.length;
  const [uppers, slopes]: number[][] = [[], []];
  for (let at = 0; at <= last; at++) {
    const given = at === 0 ? start : at === last ? end : undefined;
    const [below, above] = [chords[at - 1], chords[at]].map((chord) =>
      given === undefined && chord ? 1 / chord : 0,
    );
    const pull = (weight: number, from: number): number =>
      weight ? 3 * weight ** 2 * (values[from + 1] - values[from]) : 0;
    const pivot = given === undefined ? 2 * (below + above) - below * (uppers[at - 1] ?? 0) : 1;
    uppers.push(above / pivot);
    slopes.push(given ?? (pull(below, at - 1) + pull(above, at) - below * (slopes[at - 1] ?? 0)) / pivot);
  }
  for (let at = last - 1; at >= 0; at--) slopes[at] -= uppers[at] * slopes[at + 1];
  return slopes;
}
