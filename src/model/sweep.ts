import { compareIds } from './collections';
import type { Use } from './uses';

/** Earlier first; of two at one time, the greater vehicle id is the later. */
function compareStarts(a: Use, b: Use): number {
  return a.startSeconds - b.startSeconds || compareIds(a.movement.vehicle, b.movement.vehicle);
}

/**
 * Goes through the uses of one resource in order of their starts. Each is handed over with the earlier uses, by other
 * vehicles, that end less than `marginSeconds` before it starts. The work grows with how crowded the resource is, and
 * not with the square of its uses.
 */
export function sweep<U extends Use>(
  uses: readonly U[],
  marginSeconds: number,
  meet: (use: U, earlier: U[]) => void,
): void {
  const present: U[] = [];
  const sorted = uses.toSorted(compareStarts);
  for (let next = 0, presentCount = 0; next < sorted.length; next++) {
    const use = sorted[next];
    let others: U[] | undefined;
    let count = 0;
    for (let at = 0; at < presentCount; at++) {
      const other = present[at];
      if (use.startSeconds >= other.endSeconds + marginSeconds) continue;
      present[count++] = other;
      if (other.movement.vehicle !== use.movement.vehicle) (others ??= []).push(other);
    }
    if (others) meet(use, others);
    present[count] = use;
    presentCount = count + 1;
  }
}

/** Each pair of uses, by different vehicles, that are within the margin of each other. */
export function sweepPairs<U extends Use>(
  uses: readonly U[],
  marginSeconds: number,
  meet: (earlier: U, later: U) => void,
): void {
  sweep(uses, marginSeconds, (later, present) => {
    for (const earlier of present) {
      if (earlier.startSeconds < later.endSeconds + marginSeconds) meet(earlier, later);
    }
  });
}
