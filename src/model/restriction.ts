import type { SegmentEnds } from './scenario';

/** A passing change to a segment, in both directions. It holds from `sinceSeconds` up to `untilSeconds`. */
export type Restriction = SegmentEnds & {
  sinceSeconds: number;
  /** Absent where no end is known. */
  untilSeconds?: number;
} & ({ type: 'close' } | { type: 'narrow' } | { type: 'limitSpeed'; speedLimitKph: number });

export function holdsAt(
  { sinceSeconds, untilSeconds = Infinity }: Pick<Restriction, 'sinceSeconds' | 'untilSeconds'>,
  seconds: number,
): boolean {
  return sinceSeconds <= seconds && seconds < untilSeconds;
}
