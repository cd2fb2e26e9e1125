// Where the roads lie on the drawing, in the drawing's own units, with y upwards.
import { extent, pairs, sum } from 'd3-array';
import type { MapPlace, MapNetwork } from './map-network';
import type { Point } from '../scenario';
import { schematicPoints } from './schematic';
import { turned, turnRadiansOf } from './turning';

/** A point with the direction of travel there. */
export interface Pose extends Point {
  heading: Point;
}

export class MapGeometry {
  readonly bounds: { x: [number, number]; y: [number, number] };
  /** How far the map is turned clockwise from the site's own coordinates. */
  readonly turnRadians: number;
  private readonly points: Map<string, Point>;

  /** With `framedAs`, it is turned and framed as that one is, so that a map stays still while it is edited. */
  constructor(
    readonly network: MapNetwork,
    readonly isSchematic = !network.hasCoordinates,
    framedAs?: MapGeometry,
  ) {
    const given = isSchematic
      ? schematicPoints(network)
      : new Map(network.nodes.map(({ id, x, y }) => [id, { x: x ?? 0, y: y ?? 0 }]));
    this.turnRadians = framedAs?.turnRadians ?? turnRadiansOf(network, given, isSchematic);
    this.points = new Map([...given].map(([id, point]) => [id, this.place(point)]));
    const all = [...this.points.values(), ...network.segments.flatMap(({ from, to }) => this.line(from, to))];
    const range = (values: number[]): [number, number] => {
      const [low = 0, high = 0] = extent(values);
      return [low, high];
    };
    this.bounds = framedAs?.bounds ?? { x: range(all.map(({ x }) => x)), y: range(all.map(({ y }) => y)) };
  }

  /** Where a point in the site's own coordinates lies on the map. */
  place(point: Point): Point {
    return turned(point, this.turnRadians);
  }

  unplace(point: Point): Point {
    return turned(point, -this.turnRadians);
  }

  point(node: string): Point | undefined {
    return this.points.get(node);
  }

  /** The centre line from one node to its neighbour; empty where no segment joins them. */
  line(from: string, to: string): Point[] {
    const segment = this.network.between(from, to);
    if (!segment) return [];
    const bends = this.isSchematic ? [] : (segment.bends ?? []).map((bend) => this.place(bend));
    if (segment.from !== from) bends.reverse();
    return [this.points.get(from)!, ...bends, this.points.get(to)!];
  }

  /** The part of a centre line between two shares of its length. */
  part(from: string, to: string, startShare: number, endShare: number): Point[] {
    const line = this.line(from, to);
    if (line.length === 0) return [];
    const [start, end] = [along(line, startShare), along(line, endShare)];
    return [start.pose, ...line.slice(start.piece + 1, end.piece + 1), end.pose];
  }

  /** Undefined for a place that is not on this network. At a node, the heading is zero. */
  pose({ node, from, to, offsetMeters }: MapPlace): Pose | undefined {
    if (node != null) {
      const point = this.point(node);
      return point && { ...point, heading: { x: 0, y: 0 } };
    }
    const segment = from != null && to != null ? this.network.between(from, to) : undefined;
    return segment && along(this.line(from!, to!), (offsetMeters ?? 0) / segment.lengthMeters).pose;
  }

  middle(from: string, to: string): Pose | undefined {
    const line = this.line(from, to);
    return line.length === 0 ? undefined : along(line, 0.5).pose;
  }
}

export function between(a: Point, b: Point, share: number): Point {
  return { x: a.x + (b.x - a.x) * share, y: a.y + (b.y - a.y) * share };
}

export function distance(a: Point, b: Point): number {
  return Math.hypot(b.x - a.x, b.y - a.y);
}

/** The pose at a share of a line's length, and the index of the straight piece that it is on. */
export function along(line: Point[], share: number): { pose: Pose; piece: number } {
  const lengths = pairs(line, distance);
  let left = Math.min(1, Math.max(0, share)) * sum(lengths);
  let piece = 0;
  while (piece < lengths.length - 1 && left > lengths[piece]) left -= lengths[piece++];
  const [a, b] = [line[piece], line[piece + 1]];
  const point = between(a, b, left / (lengths[piece] || 1));
  return { pose: { ...point, heading: { x: b.x - a.x, y: b.y - a.y } }, piece };
}
