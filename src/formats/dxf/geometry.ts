// The shapes of DXF entities, in metres.
import { planDistance } from '../../model/edits/lines';
import {
  arcVertices,
  bulgeVertices,
  fittedVertices,
  sampledVertices,
  splineVertices,
} from '../drawing/curves';
import type { Vertex } from '../drawing/drawing';
import { refusal } from '../findings';
import { checkLimit } from '../limits';
import type { DxfRecord } from './records';

const FULL_TURN = 2 * Math.PI;
const POLYLINE = { closed: 1, threeDimensional: 8, mesh: 16 | 64 };
const VERTEX = { splineFrame: 16 };
const ELLIPSE_STEPS = 48;

/** A smaller circle marks a point, and is no ring road. */
const LARGEST_MARK_METERS = 5;

type Vector = [number, number, number];
type Corner = Vertex & { bulge?: number };

/** A record of the model space, or one of a block as it is inserted there. */
export interface Entity {
  record: DxfRecord;
  layer: string;
  /** The metres in one of its units. */
  scale: number;
  /** From its own coordinates, in metres, to the drawing's. */
  placed: (line: Vertex[]) => Vertex[];
  /** Why the block of an INSERT was not unpacked. */
  unread?: 'missing' | 'symbol';
}

export function isMark({ record, scale }: Entity): boolean {
  return (
    record.type === 'POINT' || (record.type === 'CIRCLE' && record.number(40) * scale <= LARGEST_MARK_METERS)
  );
}

export function isLine(entity: Entity): boolean {
  const { record } = entity;
  if (record.type === 'POLYLINE') return !record.hasFlag(POLYLINE.mesh);
  return (
    ['LINE', '3DLINE', 'LWPOLYLINE', 'ARC', 'CIRCLE', 'ELLIPSE', 'SPLINE', 'HELIX'].includes(record.type) &&
    !isMark(entity)
  );
}

export function lineOf({ record, scale, placed }: Entity): Vertex[] {
  return placed(ownLine(record, scale));
}

function ownLine(entity: DxfRecord, scale: number): Vertex[] {
  switch (entity.type) {
    case '3DLINE':
    case 'LINE':
      return [pointOf(entity, 10, scale), pointOf(entity, 11, scale)];
    case 'LWPOLYLINE': {
      const z = entity.number(38) * scale;
      const corners = listedPoints(entity, 10, scale).map((corner) => ({ ...corner, z }));
      return toWorld(entity, throughCorners(entity, corners));
    }
    case 'POLYLINE':
      return polyline(entity, scale);
    case 'ELLIPSE':
      return ellipse(entity, scale);
    case 'SPLINE':
      return spline(entity, scale);
    case 'HELIX':
      return helix(entity, scale);
    default: {
      const [start, end] = [50, 51].map((code) => (entity.number(code) * Math.PI) / 180);
      const radius = Math.abs(entity.number(40)) * scale;
      return toWorld(
        entity,
        arcVertices(pointOf(entity, 10, scale), radius, start, sweepBetween(start, end)),
      );
    }
  }
}

/** Where a mark, a text or a block stands. */
export function anchorOf({ record: entity, scale, placed }: Entity): Vertex {
  // Text that is centred or set to the right is anchored at its second point.
  const isAligned =
    entity.type === 'TEXT' && entity.codes.includes(11) && entity.number(72) + entity.number(73) > 0;
  const point = pointOf(entity, isAligned ? 11 : 10, scale);
  return placed(entity.type === 'POINT' || entity.type === 'MTEXT' ? [point] : toWorld(entity, [point]))[0];
}

export function pointOf(record: DxfRecord, code: number, scale: number): Vertex {
  const [x, y, z] = [code, code + 10, code + 20].map((part) => record.number(part) * scale);
  return { x, y, z };
}

/** Points that follow one another in a single record. */
function listedPoints(entity: DxfRecord, firstCode: number, scale: number): Corner[] {
  const points: Corner[] = [];
  entity.codes.forEach((code, at) => {
    const last = points.at(-1);
    if (code === firstCode) points.push({ x: entity.numberAt(at) * scale, y: 0, z: 0 });
    else if (last && code === firstCode + 10) last.y = entity.numberAt(at) * scale;
    else if (last && code === firstCode + 20) last.z = entity.numberAt(at) * scale;
    else if (last && code === 42) last.bulge = entity.numberAt(at);
  });
  return points;
}

function throughCorners(entity: DxfRecord, corners: Corner[]): Vertex[] {
  const path = entity.hasFlag(POLYLINE.closed) ? corners.concat(corners.slice(0, 1)) : corners;
  return path.flatMap((corner, at) =>
    at === 0 ? corner : bulgeVertices(path[at - 1], corner, path[at - 1].bulge ?? 0),
  );
}

function polyline(entity: DxfRecord, scale: number): Vertex[] {
  const corners = entity.children
    .filter((vertex) => !vertex.hasFlag(VERTEX.splineFrame))
    .map((vertex) => ({ ...pointOf(vertex, 10, scale), bulge: vertex.number(42) }));
  if (entity.hasFlag(POLYLINE.threeDimensional)) return throughCorners(entity, corners);
  const elevation = entity.number(30) * scale;
  const level = corners.map((corner) => ({ ...corner, z: elevation || corner.z }));
  return toWorld(entity, throughCorners(entity, level));
}

function ellipse(entity: DxfRecord, scale: number): Vertex[] {
  const [centre, major] = [10, 11].map((code) => vectorOf(pointOf(entity, code, scale)));
  const minor = cross(normalOf(entity), major).map((part) => part * entity.number(40));
  const start = entity.number(41);
  const sweep = sweepBetween(start, entity.number(42));
  return sampledVertices((share) => {
    const angle = start + share * sweep;
    const [x, y, z] = centre.map(
      (part, axis) => part + major[axis] * Math.cos(angle) + minor[axis] * Math.sin(angle),
    );
    return { x, y, z };
  }, ELLIPSE_STEPS);
}

function spline(entity: DxfRecord, scale: number): Vertex[] {
  const weights = entity.numbers(41);
  const controlPoints = listedPoints(entity, 10, scale).map((point, at) => ({
    ...point,
    weight: weights[at],
  }));
  // Some programs save only the points that the curve passes through.
  if (controlPoints.length === 0) return fittedSpline(entity, scale);
  const vertices = splineVertices(
    { degree: entity.number(71), knots: entity.numbers(40), controlPoints },
    entity.place,
  );
  if (vertices) return vertices;
  throw refusal(
    'INVALID_DXF',
    "This spline's knots do not fit its points. Convert it to a polyline.",
    entity.place,
  );
}

function fittedSpline(entity: DxfRecord, scale: number): Vertex[] {
  const points = listedPoints(entity, 11, scale);
  const isClosed = entity.hasFlag(POLYLINE.closed) && points.length > 2;
  if (isClosed && planDistance(points[0], points.at(-1)!) > 0) points.push(points[0]);
  const [next, before] = [points[1], points.at(-2)].map((point) => vectorOf(point ?? { x: 0, y: 0 }));
  const [x, y, z] = next.map((part, axis) => (isClosed ? part - before[axis] : 0));
  const directions = [12, 13].map((code) =>
    [pointOf(entity, code, 1), { x, y, z }].find((to) => vectorOf(to).some(Boolean)),
  );
  return fittedVertices(points, directions, entity.place);
}

/** It is saved as a spline, and by its axis and turns. Some programs save only the latter. */
function helix(entity: DxfRecord, scale: number): Vertex[] {
  const curve = entity.subclass('AcDbSpline');
  if (curve.numbers(10).length > 1) return spline(curve, scale);
  const own = entity.subclass('AcDbHelix');
  const [base, start] = [10, 11].map((code) => vectorOf(pointOf(own, code, scale)));
  const given = vectorOf(pointOf(own, 12, 1));
  const axis = unit(given.some(Boolean) ? given : [0, 0, 1]);
  const spoke = start.map((part, at) => part - base[at]) as Vector;
  const startRadius = Math.hypot(...spoke);
  if (startRadius === 0)
    throw refusal('INVALID_DXF', 'This helix starts on its axis. Convert it to a polyline.', entity.place);
  const [outward, endRadius] = [unit(spoke), own.number(40) * scale || startRadius];
  const onward = cross(axis, outward).map((part) => (own.number(290, 1) ? part : -part));
  const turns = Math.abs(own.number(41, 1));
  const steps = Math.ceil(turns * ELLIPSE_STEPS) || 1;
  checkLimit('vertices', steps, entity.place);
  return sampledVertices((share) => {
    const [angle, radius] = [share * turns * FULL_TURN, startRadius + share * (endRadius - startRadius)];
    const rise = share * turns * own.number(42) * scale;
    const [x, y, z] = base.map(
      (part, at) =>
        part + radius * (outward[at] * Math.cos(angle) + onward[at] * Math.sin(angle)) + rise * axis[at],
    );
    return { x, y, z };
  }, steps);
}

/** Anticlockwise; a full turn where the two are the same. */
function sweepBetween(start: number, end: number): number {
  const sweep = (((end - start) % FULL_TURN) + FULL_TURN) % FULL_TURN;
  return sweep < 1e-9 ? FULL_TURN : sweep;
}

/** A flat entity lies in a plane of its own, as one that was mirrored does. This is DXF's arbitrary axis algorithm. */
export function toWorld(entity: DxfRecord, vertices: Vertex[]): Vertex[] {
  const normal = normalOf(entity);
  const isNearVertical = Math.abs(normal[0]) < 1 / 64 && Math.abs(normal[1]) < 1 / 64;
  const across = unit(cross(isNearVertical ? [0, 1, 0] : [0, 0, 1], normal));
  const up = cross(normal, across);
  return vertices.map(({ x: a, y: b, z: c = 0, arcMeters }) => {
    const [x, y, z] = normal.map((part, axis) => a * across[axis] + b * up[axis] + c * part);
    return { x, y, z, arcMeters };
  });
}

function normalOf(entity: DxfRecord): Vector {
  const normal: Vector = [entity.number(210), entity.number(220), entity.number(230, 1)];
  return normal.some(Boolean) ? unit(normal) : [0, 0, 1];
}

function vectorOf({ x, y, z = 0 }: Vertex): Vector {
  return [x, y, z];
}

function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

function unit([x, y, z]: Vector): Vector {
  const length = Math.hypot(x, y, z);
  return [x / length, y / length, z / length];
}
