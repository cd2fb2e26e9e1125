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

export type FixSource = 'reader' | 'tap' | 'hand';

export interface MeasuredPoint extends Point {
  z?: number;
}

/** A fix that may be further out than this says nothing of which road a vehicle is on. */
export const COARSEST_METERS = 50;

/** Where a vehicle was at one moment. */
export interface TrackedFix {
  vehicleId: string;
  /** Milliseconds since 1970. */
  atMs: number;
  /** Counts a network's fixes in the order in which they were stored. It settles the order of two at one time. */
  sequence: number;
  match: Match;
  place?: Place;
  /** As measured. */
  point?: MeasuredPoint;
  accuracyMeters?: number;
  /** Absent for a device on the vehicle. */
  source?: FixSource;
}

/** One that is not yet stored. */
export type HeardFix = Omit<TrackedFix, 'sequence'>;

export function isTooCoarse({ accuracyMeters = 0 }: Pick<TrackedFix, 'accuracyMeters'>): boolean {
  return accuracyMeters > COARSEST_METERS;
}

/** A fix that is sure enough to be part of the vehicle's track. */
export interface TrackPoint {
  atMs: number;
  place: Place;
  measured: boolean;
}

export function sightingOf(fix: TrackedFix): TrackPoint | undefined {
  const { atMs, place, match } = fix;
  if (!place || match === 'undirected' || isTooCoarse(fix)) return undefined;
  return { atMs, place, measured: match === 'measured' };
}

export function compareFixes(a: TrackedFix, b: TrackedFix): number {
  return a.atMs - b.atMs || a.sequence - b.sequence;
}

/** The same node, or the same segment in the same direction. */
export function isSameSpot(a: Place, b: Place): boolean {
  return 'node' in a ? 'node' in b && a.node === b.node : 'from' in b && a.from === b.from && a.to === b.to;
}

/** Without whatever else the object holds. */
export function plainFix(fix: TrackedFix): TrackedFix {
  const { vehicleId, atMs, sequence, match, place, point, accuracyMeters, source } = fix;
  return { vehicleId, atMs, sequence, match, place, point, accuracyMeters, source };
}
