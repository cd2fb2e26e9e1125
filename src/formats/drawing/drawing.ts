// Centre lines and labels in metres, as every kind of drawing gives them.
import { planDistance } from '../../model/edits/lines';
import type { Point } from '../../model/scenario';
import type { Entry } from '../../model/sketch';
import { listed } from '../../model/words';

export interface Vertex extends Point {
  /** The true length of the curve from the vertex before, which the straight line falls short of. */
  arcMeters?: number;
}

export interface Line {
  vertices: Vertex[];
  /** Of each segment that is made of it. */
  fields: Entry;
  place: string;
  /** The floor that its layer or its properties name. Lines on two floors cross with no junction. */
  level?: string;
}

export interface Label {
  at: Vertex;
  /** Of the node, with its `id`. */
  fields: Entry & { id: string };
  place: string;
  /** A marked point puts a node on a line. Loose text only names a node that is there. */
  isMarked: boolean;
  reachMeters: number;
}

/** How far a label may stand from what it names, unless its letters are large. */
export const LABEL_REACH_METERS = 10;

export interface Layer {
  file: string;
  name: string;
  lines: number;
  labels: number;
  /** Its lines were read as roads. */
  used: boolean;
}

export interface Drawing {
  lines: Line[];
  labels: Label[];
  layers: Layer[];
}

/** Zero where either height is unknown. */
export function heightBetween(a: Vertex, b: Vertex): number {
  return a.z === undefined || b.z === undefined ? 0 : Math.abs(a.z - b.z);
}

export function stepMeters(from: Vertex, to: Vertex): number {
  return to.arcMeters ?? Math.hypot(planDistance(from, to), heightBetween(from, to));
}

export function lineMeters(vertices: Vertex[]): number {
  return vertices.reduce((sum, vertex, at) => (at === 0 ? 0 : sum + stepMeters(vertices[at - 1], vertex)), 0);
}

export function boxAround({ x, y }: Point, reach: number): Record<'minX' | 'minY' | 'maxX' | 'maxY', number> {
  return { minX: x - reach, minY: y - reach, maxX: x + reach, maxY: y + reach };
}

/** Where to look in the drawing, as its unnamed nodes have no ids there. */
export function pointsText(points: Point[], most = 5): string {
  const shown = points.slice(0, most).map(({ x, y }) => `(${x.toFixed(1)}, ${y.toFixed(1)})`);
  return listed(points.length > most ? [...shown, `${points.length - most} more`] : shown);
}
