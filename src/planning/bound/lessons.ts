// What a dead end teaches: a few facts that led to it, and so can't all hold.
import type { Facts, TurnLimits } from './turn-limits';

// How far back a fact is traced to see whether the others imply it.
const MAX_TRACE = 5;

/** A fact, and the rise that made it hold. */
export interface Need {
  rise: number;
  limit: number;
  value: number;
}

/** The state of a search at a dead end. */
export interface Trail {
  readonly limits: TurnLimits;
  /** The rise of each guess, in order. */
  readonly guesses: readonly number[];
  /** For any rise but a guess. */
  factsBehind(need: Need): Facts;
  /** Hears of each limit that had a part. */
  blame(limit: number): void;
}

/**
 * Traces a dead end back until one fact since the last guess is left in it. That one comes first, and the others follow,
 * the latest first. None where the dead end follows from no guess.
 */
export function lessonOf(trail: Trail, deadEnd: Facts): Need[] {
  // In the order of their rises.
  const needs: Need[] = [];
  const note = (facts: Facts): void => {
    for (const need of needsOf(trail, facts)) {
      let place = needs.length;
      while (place > 0 && needs[place - 1].rise > need.rise) place--;
      const known = needs[place - 1];
      if (known?.rise === need.rise) {
        known.limit = Math.min(known.limit, need.limit);
        known.value = Math.max(known.value, need.value);
      } else {
        needs.splice(place, 0, need);
        trail.blame(need.limit);
      }
    }
  };
  note(deadEnd);
  if (needs.length === 0) return [];
  const lastGuess = trail.guesses.findLast((guess) => guess <= needs.at(-1)!.rise)!;
  while (needs.length > 1 && needs.at(-2)!.rise >= lastGuess) note(trail.factsBehind(needs.pop()!));
  return withoutImplied(trail, needs.reverse());
}

/** What held before the first guess always does. */
function needsOf({ limits, guesses }: Trail, facts: Facts): Need[] {
  const needs: Need[] = [];
  for (let at = 0; at < facts.length && guesses.length > 0; at += 2) {
    const rise = limits.riseTo(facts[at], facts[at + 1]);
    if (rise >= guesses[0]) needs.push({ rise, limit: facts[at], value: facts[at + 1] });
  }
  return needs;
}

function withoutImplied(trail: Trail, latestFirst: readonly Need[]): Need[] {
  const implies = (one: Need, other: Need): boolean =>
    one.limit <= other.limit && other.limit < trail.limits.chainEnds[one.limit] && one.value >= other.value;
  const kept: Need[] = [];
  for (const need of latestFirst) if (!kept.some((one) => implies(one, need))) kept.push(need);
  // Only from older facts, or two could each be dropped for the other.
  const follows = (need: Need, depth: number): boolean =>
    depth > 0 &&
    !trail.guesses.includes(need.rise) &&
    needsOf(trail, trail.factsBehind(need)).every(
      (cause) =>
        kept.some((one) => one.rise <= cause.rise && implies(one, cause)) || follows(cause, depth - 1),
    );
  return kept.filter((need, at) => at === 0 || !follows(need, MAX_TRACE));
}
