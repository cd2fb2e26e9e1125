import { lastAtOrBelow } from '../bisect';
import { stepMeters, type Line, type Vertex } from './drawing';

/** A line that is measured along its length, so that it can be cut. */
export class Track {
  /** How far along each vertex is. */
  readonly alongMeters: number[] = [0];
  readonly lengthMeters: number;

  constructor(readonly line: Line) {
    const { vertices } = line;
    for (let at = 1; at < vertices.length; at++)
      this.alongMeters.push(this.alongMeters[at - 1] + stepMeters(vertices[at - 1], vertices[at]));
    this.lengthMeters = this.alongMeters[vertices.length - 1];
  }

  pointAt(alongMeters: number): Vertex {
    const { vertices } = this.line;
    const at = Math.min(lastAtOrBelow(this.alongMeters, alongMeters), vertices.length - 2);
    const share =
      (alongMeters - this.alongMeters[at]) / (this.alongMeters[at + 1] - this.alongMeters[at]) || 0;
    const [a, b] = [vertices[at], vertices[at + 1]];
    const z = a.z === undefined || b.z === undefined ? undefined : a.z + (b.z - a.z) * share;
    return { x: a.x + (b.x - a.x) * share, y: a.y + (b.y - a.y) * share, z };
  }

  /** The vertices that lie between two places, and not within a millimetre of either. */
  between(fromMeters: number, toMeters: number): Vertex[] {
    return this.line.vertices.slice(
      lastAtOrBelow(this.alongMeters, fromMeters + 0.001) + 1,
      lastAtOrBelow(this.alongMeters, toMeters - 0.001) + 1,
    );
  }
}

export interface TrackPlace {
  track: Track;
  alongMeters: number;
}
