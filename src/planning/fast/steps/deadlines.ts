// Which deadline the search tries next, and from which schedule.
import type { Random } from '../../../model/random';
import { placeOnFront, timeOnFront } from '../../front';
import type { Snapshot } from './archive';

// Where one step costs two conflicts or more, a better schedule is likelier than where it costs one.
const STEEP_ODDS = 3;
const SAFE_END_ODDS = 1;
const WITHIN_CHANCE = 0.5;
// One from each side.
const TRIES_AT_MIDDLE = 2;

export interface Target {
  deadline: number;
  /** How often the same thing was tried before, with the front as it is there. */
  tries: number;
}

interface Candidate {
  key: string;
  odds: number;
}

/** Gives out deadlines in turn, the promising ones more often. Drawn by chance, one would now and then be left out for long. */
export class Deadlines {
  private readonly tries = new Map<string, number>();

  /** No schedule ends before `least`. */
  constructor(
    private readonly least: number,
    private readonly random: Random,
  ) {}

  /** Any step below the first entry's makespan, for a shift of few steps. */
  nextStep(entries: readonly Snapshot[]): number {
    const top = entries[0].makespan - 1;
    const conflictsBy = (deadline: number): number => bestWithin(entries, deadline)?.conflicts ?? Infinity;
    const steps = Array.from({ length: top - this.least + 1 }, (_, below) => {
      const deadline = top - below;
      const isSteep = conflictsBy(deadline) - conflictsBy(deadline + 1) >= 2;
      const odds = (isSteep ? STEEP_ODDS : 1) + (below === 0 ? SAFE_END_ODDS : 0);
      return { key: `${deadline} with ${conflictsBy(deadline)}`, odds, deadline };
    });
    return this.takeTurn(this.random.shuffle(steps)).deadline;
  }

  /** The least deadline first, and from then on one in the widest gap between two entries, or below the last. */
  nextGap(entries: readonly Snapshot[]): Target {
    const { least } = this;
    if (!this.tries.has('end')) return this.takeTurn([{ key: 'end', odds: 1, deadline: least }]);
    const times = entries.map(({ makespan }) => makespan);
    const gaps = times.map((upper, at) => {
      const lower = times[at + 1] ?? least;
      const gap = { key: `${upper} to ${lower}`, upper, lower };
      if (at === times.length - 1)
        return { ...gap, odds: (upper - least) / (times[0] - least), middle: (upper + least) / 2 };
      const [from, to] = [placeOnFront(times, upper), placeOnFront(times, lower)];
      return { ...gap, odds: to - from, middle: timeOnFront(times, (from + to) / 2) };
    });
    const { upper, lower, middle, tries } = this.takeTurn(gaps);
    return {
      deadline: tries < TRIES_AT_MIDDLE ? Math.floor(middle) : this.random.between(lower, upper - 1),
      tries,
    };
  }

  private takeTurn<One extends Candidate>(candidates: One[]): One & { tries: number } {
    const triesOf = ({ key }: Candidate): number => this.tries.get(key) ?? 0;
    const claim = (one: Candidate): number => one.odds / (1 + triesOf(one));
    const chosen = candidates.reduce((best, one) => (claim(one) > claim(best) ? one : best));
    const tries = triesOf(chosen);
    this.tries.set(chosen.key, tries + 1);
    return { ...chosen, tries };
  }
}

/** The entry that ends soonest after a deadline. */
export function nextAbove(entries: readonly Snapshot[], deadline: number): Snapshot | undefined {
  return entries.findLast(({ makespan }) => makespan > deadline);
}

export function bestWithin(entries: readonly Snapshot[], deadline: number): Snapshot | undefined {
  return entries.find(({ makespan }) => makespan <= deadline);
}

/** By chance the entry next above a deadline, or the best one within it. */
export function startingPoint(entries: readonly Snapshot[], deadline: number, random: Random): Snapshot {
  const within = bestWithin(entries, deadline);
  const above = nextAbove(entries, deadline);
  return within && (!above || random.chance(WITHIN_CHANCE)) ? within : above!;
}
