// Finds the lines near a point, and the places where lines cross in plan.
import { planDistance } from '../../model/edits/lines';
import RBush, { type BBox } from 'rbush';
import type { Point } from '../../model/scenario';
import { checkLimit } from '../limits';
import { boxAround, type Vertex } from './drawing';
import type { Track, TrackPlace } from './track';

/** One straight step of a track. */
interface TrackStep extends BBox {
  index: number;
  track: Track;
  at: number;
}

export interface Contact extends TrackPlace {
  point: Vertex;
  gapMeters: number;
}

export interface Crossing {
  places: [TrackPlace, TrackPlace];
  /** The sine of the angle between the lines. */
  squareness: number;
}

export class TrackIndex {
  private readonly steps: TrackStep[] = [];
  private readonly tree: RBush<TrackStep>;
  private comparisons = 0;

  constructor(tracks: Track[]) {
    for (const track of tracks) {
      const { vertices } = track.line;
      for (let at = 0; at + 1 < vertices.length; at++) {
        const [a, b] = [vertices[at], vertices[at + 1]];
        const [minX, maxX] = [Math.min(a.x, b.x), Math.max(a.x, b.x)];
        const [minY, maxY] = [Math.min(a.y, b.y), Math.max(a.y, b.y)];
        this.steps.push({ minX, minY, maxX, maxY, index: this.steps.length, track, at });
      }
    }
    this.tree = new RBush<TrackStep>().load(this.steps);
  }

  /** The nearest place on each step within reach in plan, the nearest first. */
  near(point: Point, reachMeters: number): Contact[] {
    const contacts = this.search(boxAround(point, reachMeters)).map((step) => {
      const { start, dx, dy } = directionOf(step);
      const share = ((point.x - start.x) * dx + (point.y - start.y) * dy) / (dx * dx + dy * dy) || 0;
      const { track, alongMeters } = placeOn(step, share);
      const nearest = track.pointAt(alongMeters);
      return { track, alongMeters, point: nearest, gapMeters: planDistance(point, nearest) };
    });
    return contacts
      .filter(({ gapMeters }) => gapMeters <= reachMeters)
      .sort((a, b) => a.gapMeters - b.gapMeters);
  }

  *crossings(): Iterable<Crossing> {
    for (const step of this.steps) {
      for (const other of this.search(step)) {
        const isNext = other.track === step.track && other.at === step.at + 1;
        const crossing = other.index > step.index && !isNext && crossingOf(step, other);
        if (crossing) yield crossing;
      }
    }
  }

  private search(box: BBox): TrackStep[] {
    const found = this.tree.search(box);
    checkLimit('comparisons', (this.comparisons += found.length));
    return found;
  }
}

function directionOf({ track, at }: TrackStep): { start: Point; dx: number; dy: number } {
  const [start, end] = [track.line.vertices[at], track.line.vertices[at + 1]];
  return { start, dx: end.x - start.x, dy: end.y - start.y };
}

function placeOn({ track, at }: TrackStep, share: number): TrackPlace {
  const [start, end] = [track.alongMeters[at], track.alongMeters[at + 1]];
  return { track, alongMeters: share >= 1 ? end : start + Math.max(0, share) * (end - start) };
}

function crossingOf(first: TrackStep, second: TrackStep): Crossing | undefined {
  const [a, b] = [directionOf(first), directionOf(second)];
  const turn = a.dx * b.dy - a.dy * b.dx;
  const [dx, dy] = [b.start.x - a.start.x, b.start.y - a.start.y];
  const [shareA, shareB] = [(dx * b.dy - dy * b.dx) / turn, (dx * a.dy - dy * a.dx) / turn];
  if (!isOnStep(shareA) || !isOnStep(shareB)) return undefined;
  const squareness = Math.abs(turn) / (Math.hypot(a.dx, a.dy) * Math.hypot(b.dx, b.dy));
  // Lines that lie on one another seem to cross by rounding alone.
  if (squareness < 1e-4) return undefined;
  return { places: [placeOn(first, shareA), placeOn(second, shareB)], squareness };
}

/** With some slack, so that lines which cross exactly at a vertex are not missed. */
function isOnStep(share: number): boolean {
  return share >= -1e-9 && share <= 1 + 1e-9;
}
