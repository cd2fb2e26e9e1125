// What noisy fixes prove. A vehicle only goes forward along its route, so it has come at least as far as the mean of its
// last few true places, and the mean of n fixes is √n times surer than one. A standing vehicle is thus placed ever more
// closely, and a moving one is placed a little behind where it is.

import type { Point } from '../../model/scenario';

export interface RouteSample {
  atSeconds: number;
  /** Along the route. */
  meters: number;
  /** The standard deviation of its error. */
  sigmaMeters: number;
  point?: Point;
}

/** An error of so many standard deviations comes once in 700 fixes. */
export const SURE_SIGMAS = 3;
const WINDOWS = [5, 8, 12, 20, 32];
const STANDING_SECONDS = 10;
export const MOST_SAMPLES = 128;

/** The least that the vehicle has driven. No fewer than `agreeing` fixes can raise it, so an outlier does not. */
export function provenMeters(samples: readonly RouteSample[], agreeing: number): number {
  let best = -Infinity;
  for (const count of [agreeing, ...WINDOWS]) {
    if (count > samples.length || samples[samples.length - count].meters < best - 30) break;
    const { sorted, sigmaMeters } = lastOf(samples, count);
    const cap = Math.min(sorted[(count - 1) >> 1], sorted[count - agreeing]) + sigmaMeters;
    const mean = sorted.reduce((sum, meters) => sum + Math.min(cap, meters), 0) / count;
    best = Math.max(best, mean - (SURE_SIGMAS * sigmaMeters) / Math.sqrt(count));
  }
  return best;
}

/** Where the vehicle stands, if its later fixes lie no further on than its earlier ones, or than where it stood before. */
export function standingMeters(samples: readonly RouteSample[], stoodMeters = NaN): number | undefined {
  const last = samples[samples.length - 1];
  const first = samples.findLastIndex(({ atSeconds }) => atSeconds <= last.atSeconds - STANDING_SECONDS);
  if (first < 0) return undefined;
  const half = (samples.length - first) >> 1;
  const earlier = lastOf(samples.slice(first, first + half), half).sorted[(half - 1) >> 1];
  const { sorted, sigmaMeters } = lastOf(samples, half);
  const later = sorted[half >> 1];
  // With few fixes, each half is less sure.
  const withinMeters = (2 + 2 / half) * sigmaMeters + 1;
  if (Math.abs(later - stoodMeters) <= withinMeters)
    return stoodMeters + (later - stoodMeters) / samples.length;
  return Math.abs(later - earlier) <= withinMeters ? later : undefined;
}

function lastOf(samples: readonly RouteSample[], count: number): { sorted: number[]; sigmaMeters: number } {
  const sorted: number[] = [];
  let sigmaMeters = 0;
  // Insertion is quicker than Array.sort for so few, and this runs for every fix.
  for (let index = samples.length - count; index < samples.length; index++) {
    const { meters } = samples[index];
    let at = sorted.length;
    for (; at > 0 && sorted[at - 1] > meters; at--) sorted[at] = sorted[at - 1];
    sorted[at] = meters;
    sigmaMeters = Math.max(sigmaMeters, samples[index].sigmaMeters);
  }
  return { sorted, sigmaMeters };
}
