import type { Place } from '../model/place';
import type { Point } from '../model/scenario';

/**
 * How a fix came by its place.
 * - `stated`: the device named it.
 * - `measured`: from coordinates or a reader, so good to a few metres.
 * - `undirected`: measured, but the vehicle has not yet moved far enough to show which way it faces.
 * - `offNetwork`: far from any road, so it has no place.
 */
export type Match = 'stated' | 'measured' | 'undirected' | 'offNetwork';

/** Where a vehicle was at one moment. */
export interface Fix {
  vehicleId: string;
  /** Milliseconds since 1970. */
  atMs: number;
  /** Counts a network's fixes in the order in which they were stored. It settles the order of two at one time. */
  sequence: number;
  match: Match;
  place?: Place;
  /** As measured. */
  point?: Point;
}

/** A fix that is sure enough to be part of the vehicle's track. */
export interface Sighting {
  atMs: number;
  place: Place;
  measured: boolean;
}

export function sightingOf({ atMs, place, match }: Fix): Sighting | undefined {
  return place && match !== 'undirected' ? { atMs, place, measured: match === 'measured' } : undefined;
}

export function compareFixes(a: Fix, b: Fix): number {
  return a.atMs - b.atMs || a.sequence - b.sequence;
}

/** The same node, or the same segment in the same direction. */
export function isSameSpot(a: Place, b: Place): boolean {
  return 'node' in a ? 'node' in b && a.node === b.node : 'from' in b && a.from === b.from && a.to === b.to;
}

/** Without whatever else the object holds. */
export function plainFix({ vehicleId, atMs, sequence, match, place, point }: Fix): Fix {
  return { vehicleId, atMs, sequence, match, place, point };
}
