import RBush from 'rbush';
import type { Network } from '../model/network';
import type { Point, Segment } from '../model/scenario';

/** The point of a segment that is nearest to a measured one. */
export interface NearestPoint {
  segment: Segment;
  /** From the segment's own `from`, in its stated length. */
  offsetMeters: number;
  /** How far away the measured point is. */
  distanceMeters: number;
}

/** One straight part of a segment's centre line. */
interface Chord {
  minX: number;
  minY: number;
  maxX: number;
  maxY: number;
  segment: Segment;
  start: Point;
  end: Point;
  drawnBeforeMeters: number;
}

/** The roads as they are drawn. A segment with an end that has no coordinates is not on the map. */
export class RoadMap {
  private readonly chords = new RBush<Chord>();
  private readonly stretches = new Map<Segment, number>();

  constructor(network: Network) {
    const chords: Chord[] = [];
    for (const segment of network.segments) {
      const [from, to] = [network.node(segment.from), network.node(segment.to)];
      if (!isPoint(from) || !isPoint(to)) continue;
      const line = [from, ...(segment.bends ?? []), to];
      let drawnMeters = 0;
      line.slice(1).forEach((end, at) => {
        const start = line[at];
        chords.push({ ...boxOf(start, end), segment, start, end, drawnBeforeMeters: drawnMeters });
        drawnMeters += Math.hypot(end.x - start.x, end.y - start.y);
      });
      this.stretches.set(segment, drawnMeters > 0 ? segment.lengthMeters / drawnMeters : 1);
    }
    this.chords.load(chords);
  }

  get isBlank(): boolean {
    return this.stretches.size === 0;
  }

  /** Stated metres for each metre on the map. */
  stretchOf(segment: Segment): number {
    return this.stretches.get(segment) ?? 1;
  }

  /** One point for each segment within the radius, nearest first. */
  near(point: Point, radiusMeters: number): NearestPoint[] {
    const { x, y } = point;
    const box = boxOf(
      { x: x - radiusMeters, y: y - radiusMeters },
      { x: x + radiusMeters, y: y + radiusMeters },
    );
    const found = this.chords
      .search(box)
      .map((chord) => this.project(point, chord))
      .filter(({ distanceMeters }) => distanceMeters <= radiusMeters)
      .sort((a, b) => a.distanceMeters - b.distanceMeters);
    return found.filter(({ segment }, at) => found.findIndex((other) => other.segment === segment) === at);
  }

  private project({ x, y }: Point, { segment, start, end, drawnBeforeMeters }: Chord): NearestPoint {
    const [dx, dy] = [end.x - start.x, end.y - start.y];
    const chordMeters = Math.hypot(dx, dy);
    const share =
      chordMeters && Math.max(0, Math.min(1, ((x - start.x) * dx + (y - start.y) * dy) / chordMeters ** 2));
    const drawnMeters = drawnBeforeMeters + share * chordMeters;
    return {
      segment,
      offsetMeters: Math.min(segment.lengthMeters, drawnMeters * this.stretchOf(segment)),
      distanceMeters: Math.hypot(x - start.x - share * dx, y - start.y - share * dy),
    };
  }
}

function isPoint<Node extends Partial<Point>>(node: Node): node is Node & Point {
  return node.x !== undefined && node.y !== undefined;
}

function boxOf(a: Point, b: Point): Pick<Chord, 'minX' | 'minY' | 'maxX' | 'maxY'> {
  return {
    minX: Math.min(a.x, b.x),
    minY: Math.min(a.y, b.y),
    maxX: Math.max(a.x, b.x),
    maxY: Math.max(a.y, b.y),
  };
}
