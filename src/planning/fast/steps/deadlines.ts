// Which deadline the search tries next, and from which schedule.
import type { Random } from '../../../model/random';
import type { Snapshot } from './archive';

// Where one step costs two conflicts or more, a better schedule is likelier than where it costs one.
const STEEP_ODDS = 5;
const SAFE_END_ODDS = 2;
const WITHIN_CHANCE = 0.5;

/** Any deadline from `least` to just below the first entry's makespan, the promising ones more often. */
export function drawDeadline(entries: readonly Snapshot[], least: number, random: Random): number {
  const top = entries[0].makespan - 1;
  const conflictsBy = (deadline: number): number =>
    entries.find(({ makespan }) => makespan <= deadline)?.conflicts ?? Infinity;
  const tickets: number[] = [];
  for (let deadline = least; deadline <= top; deadline++) {
    const isSteep = conflictsBy(deadline) - conflictsBy(deadline + 1) >= 2;
    const odds = (isSteep ? STEEP_ODDS : 1) + (deadline === top ? SAFE_END_ODDS : 0);
    for (let ticket = 0; ticket < odds; ticket++) tickets.push(deadline);
  }
  return random.pick(tickets);
}

/** Deadlines from just below `top` down to `least`, closer together at the top, where conflicts are few. */
export function ladder(top: number, least: number, rungs: number, random: Random): number[] {
  const deadlines = Array.from({ length: rungs }, (_, rung) => {
    const depth = rung === rungs - 1 ? 1 : ((rung + 0.5 + 0.5 * random.next()) / rungs) ** 1.5;
    return top - Math.ceil(depth * (top - least));
  });
  return [...new Set(deadlines)].filter((deadline) => deadline < top);
}

/** The entry that ends soonest after a deadline. */
export function nextAbove(entries: readonly Snapshot[], deadline: number): Snapshot | undefined {
  return entries.findLast(({ makespan }) => makespan > deadline);
}

/** That entry, or by chance the best one within the deadline. */
export function startingPoint(entries: readonly Snapshot[], deadline: number, random: Random): Snapshot {
  const within = entries.find(({ makespan }) => makespan <= deadline);
  const above = nextAbove(entries, deadline);
  return within && (!above || random.chance(WITHIN_CHANCE)) ? within : above!;
}
