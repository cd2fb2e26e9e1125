// How the model's things are put into words, the same in the terminal, the API and reports.
import { closest, distance } from 'fastest-levenshtein';
import type { Conflict, ConflictKind } from './conflict';

/** A time in the shift, or a duration, as `h:mm:ss`. */
export function clock(seconds: number): string {
  const whole = Math.round(Math.abs(seconds));
  const twoDigits = (value: number): string => String(value % 60).padStart(2, '0');
  const text = `${Math.floor(whole / 3600)}:${twoDigits(Math.floor(whole / 60))}:${twoDigits(whole)}`;
  return seconds < 0 && whole > 0 ? `-${text}` : text;
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`;
}

/** `a, b and c` */
export function listed(items: readonly string[], conjunction = 'and'): string {
  return items.length < 2
    ? items.join('')
    : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;
}

/** The known word that a wrong one was probably meant to be. */
export function likelyMeant(word: string, known: readonly string[]): string | undefined {
  if (known.length === 0) return undefined;
  const lowerKnown = known.map((other) => other.toLowerCase());
  const lower = word.toLowerCase();
  const nearest = closest(lower, lowerKnown);
  if (distance(lower, nearest) <= Math.min(3, lower.length / 3)) return known[lowerKnown.indexOf(nearest)];
  // A field is often written without its unit: "length" for "lengthMeters".
  return lower.length < 4 ? undefined : known[lowerKnown.findIndex((other) => other.startsWith(lower))];
}

/** A sentence to add to a message, or nothing. */
export function didYouMean(word: string, known: readonly string[]): string {
  const meant = likelyMeant(word, known);
  return meant === undefined ? '' : ` Did you mean "${meant}"?`;
}

export const CONFLICT_NAMES: Record<ConflictKind, string> = {
  crossing: 'crossing',
  headOn: 'head-on',
  congestion: 'congestion',
  overtaking: 'overtaking',
  following: 'following',
};

/** Who and where, without the time. */
export function describeConflict({
  kind,
  node,
  segment,
  vehicleIds,
}: Omit<Conflict, 'atSeconds' | 'tripIds'>): string {
  const later = `vehicle ${vehicleIds.at(-1)}`;
  const others = vehicleIds.slice(0, -1);
  const earlier = `${others.length > 1 ? 'vehicles' : 'vehicle'} ${listed(others)}`;
  const road = segment && `${segment.from} → ${segment.to}`;
  switch (kind) {
    case 'crossing':
      return `${earlier} and ${later} cross at junction ${node}`;
    case 'headOn':
      return `${later} enters the single lane ${road} against ${earlier}`;
    case 'congestion':
      return `${later} ${road ? `enters ${road}` : `stops at ${node}`}, already full with ${earlier}`;
    case 'overtaking':
      return `${earlier} overtakes ${later} on ${road}`;
    case 'following':
      return `${earlier} and ${later} drive too close together on ${road}`;
  }
}

/** A length of time that can't be mistaken for a time of day: `45 s`, `12 min`. */
export function duration(seconds: number): string {
  return seconds < 120 ? `${Math.round(seconds)} s` : `${Math.round(seconds / 60)} min`;
}
