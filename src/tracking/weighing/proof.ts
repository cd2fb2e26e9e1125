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

/** Some samples, sorted by their place. This runs for every fix, so there is one, and it is used again and again. */
class SortedWindow {
  readonly sorted = new Float64Array(2 * MOST_SAMPLES);
  count = 0;
  /** The largest of theirs. */
  sigmaMeters = 0;

  clear(): this {
    this.count = this.sigmaMeters = 0;
    return this;
  }

  add(samples: readonly RouteSample[], from: number, to: number): this {
    const { sorted } = this;
    for (let index = from; index < to; index++) {
      const { meters, sigmaMeters } = samples[index];
      let at = this.count++;
      for (; at > 0 && sorted[at - 1] > meters; at--) sorted[at] = sorted[at - 1];
      sorted[at] = meters;
      this.sigmaMeters = Math.max(this.sigmaMeters, sigmaMeters);
    }
    return this;
  }
}

const window = new SortedWindow();

/**
 * The least that the vehicle has driven, or else what is known already. No fewer than `agreeing` fixes can raise it, so
 * an outlier does not.
 */
export function provenMeters(
  samples: readonly RouteSample[],
  agreeing: number,
  knownMeters = -Infinity,
): number {
  let best = knownMeters;
  let plainSum = 0;
  let sigmaMeters = 0;
  window.clear();
  for (let at = -1, summed = 0; at < WINDOWS.length; at++) {
    const count = at < 0 ? agreeing : WINDOWS[at];
    if (count > samples.length || samples[samples.length - count].meters < best - 30) break;
    for (; summed < count; summed++) {
      plainSum += samples[samples.length - 1 - summed].meters;
      sigmaMeters = Math.max(sigmaMeters, samples[samples.length - 1 - summed].sigmaMeters);
    }
    const marginMeters = (SURE_SIGMAS * sigmaMeters) / Math.sqrt(count);
    // Capping only lowers a mean, so most windows need no sorting.
    if (plainSum / count - marginMeters <= best) continue;
    const { sorted } = window.add(samples, samples.length - count, samples.length - window.count);
    const cap = Math.min(sorted[(count - 1) >> 1], sorted[count - agreeing]) + sigmaMeters;
    let sum = 0;
    for (let index = 0; index < count; index++) sum += Math.min(cap, sorted[index]);
    best = Math.max(best, sum / count - marginMeters);
  }
  return best;
}

/** Where the vehicle stands, if its later fixes lie no further on than its earlier ones, or than where it stood before. */
export function standingMeters(samples: readonly RouteSample[], stoodMeters = NaN): number | undefined {
  const last = samples[samples.length - 1];
  let first = samples.length - 1;
  while (first >= 0 && samples[first].atSeconds > last.atSeconds - STANDING_SECONDS) first--;
  if (first < 0) return undefined;
  const half = (samples.length - first) >> 1;
  const earlier = window.clear().add(samples, first, first + half).sorted[(half - 1) >> 1];
  const { sorted, sigmaMeters } = window.clear().add(samples, samples.length - half, samples.length);
  const later = sorted[half >> 1];
  // With few fixes, each half is less sure.
  const withinMeters = (2 + 2 / half) * sigmaMeters + 1;
  if (Math.abs(later - stoodMeters) <= withinMeters)
    return stoodMeters + (later - stoodMeters) / samples.length;
  return Math.abs(later - earlier) <= withinMeters ? later : undefined;
}
