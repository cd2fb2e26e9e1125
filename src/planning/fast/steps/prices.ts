// The kinds of trouble that the search counts: the model's five conflicts, in its order, and broken departure gaps.
export const CROSSING = 0;
export const HEAD_ON = 1;
export const CONGESTION = 2;
export const OVERTAKING = 3;
export const FOLLOWING = 4;
export const BREACH = 5;
export const TROUBLE_KINDS = 6;

/** What a route pays. */
export interface Prices {
  /** For one of each kind of trouble. */
  trouble: Float64Array;
  /** By job: how many times the usual price a conflict with it costs. */
  grudges?: Float32Array;
  /** For each step by which it ends later than it could. */
  delay: number;
  /** For each step of driving beyond the quickest route. */
  detour: number;
  /** For each wait on the way, however long. */
  stop: number;
  /** The most that chance adds to an arc, so that equal routes all get their turn. */
  noise: number;
  /** For each step still to go. It makes the search far quicker, and its route a little dearer than the cheapest. */
  haste?: number;
}

/** A price that a search pays only where it has no other way. */
export const PROHIBITIVE = 1e7;

/** One price for every conflict, and another for a breach. */
export function troublePrices(conflict: number, breach: number): Float64Array {
  return new Float64Array(TROUBLE_KINDS).fill(conflict).fill(breach, BREACH);
}
