// The places on a drawing that become nodes, and the lines that run through each.
import { planDistance } from '../../model/edits/lines';
import RBush, { type BBox } from 'rbush';
import { append } from '../../model/collections';
import { checkLimit } from '../limits';
import { boxAround, heightBetween, type Label, type Vertex } from './drawing';
import type { Track, TrackPlace } from './track';

/** No tunnel is lower than this, so lines that are closer in height can't pass over one another. */
export const SAME_LEVEL_METERS = 2;

export interface Spot extends BBox {
  index: number;
  /** Where its node goes. The box stays where the spot was first found. */
  at: Vertex;
  /** How far along each of its tracks it lies. A loop passes twice. */
  passes: Map<Track, number[]>;
  label?: Label;
}

export interface Cut {
  spot: Spot;
  alongMeters: number;
}

export class Spots {
  readonly all: Spot[] = [];
  readonly cutsByTrack = new Map<Track, Cut[]>();
  private readonly tree = new RBush<Spot>();

  constructor(readonly joinWithinMeters: number) {}

  /** Along a line, places this close may be one and the same junction. */
  get sameCutMeters(): number {
    return 3 * this.joinWithinMeters;
  }

  near(point: Vertex, reachMeters: number): Spot[] {
    const found = this.tree.search(boxAround(point, reachMeters));
    return found.filter(({ minX: x, minY: y }) => planDistance(point, { x, y }) <= reachMeters);
  }

  /** The oldest spot in reach is taken, and not the nearest, so that ends which coincide always share one. */
  findOrAdd(point: Vertex): Spot {
    const level = this.near(point, this.joinWithinMeters).filter(({ at }) => isSameLevel(at, point));
    return level.sort((a, b) => a.index - b.index)[0] ?? this.add(point);
  }

  add(point: Vertex): Spot {
    const spot: Spot = { ...boxAround(point, 0), index: this.all.length, at: point, passes: new Map() };
    checkLimit('junctions', this.all.push(spot));
    this.tree.insert(spot);
    return spot;
  }

  isOn(spot: Spot, { track, alongMeters }: TrackPlace, withinMeters = this.sameCutMeters): boolean {
    return spot.passes.get(track)?.some((along) => Math.abs(along - alongMeters) <= withinMeters) ?? false;
  }

  putOn(spot: Spot, { track, alongMeters }: TrackPlace): void {
    append(spot.passes, track, alongMeters);
    append(this.cutsByTrack, track, { spot, alongMeters });
  }
}

export function isSameLevel(a: Vertex, b: Vertex): boolean {
  return heightBetween(a, b) <= SAME_LEVEL_METERS;
}
