// Section 3.3.5, step 4-2: the two crossovers of departure gaps. Each child keeps the routes of its own parent.
import type { Random } from '../../model/random';
import type { Individual, Pair } from './chromosome';
import { conflictPoints } from './conflict-points';
import { withGenes } from './objectives';
import type { PaperProblem } from './problem';

export const GAP_CROSSOVERS = [swapGapsBetweenConflicts, swapGapsBeforeConflict];

/** Figure 5: a conflicting gap of each parent, and all the gaps between the two. */
export function swapGapsBetweenConflicts(problem: PaperProblem, parents: Pair, random: Random): Pair {
  const cuts = parents.map((parent) => cutOf(problem, parent, random));
  return swapGaps(problem, parents, Math.min(...cuts), Math.max(...cuts));
}

/** Figure 6: the gaps up to a conflicting one. */
export function swapGapsBeforeConflict(problem: PaperProblem, parents: Pair, random: Random): Pair {
  return swapGaps(problem, parents, 0, cutOf(problem, random.pick(parents), random));
}

/** A parent with no conflict is cut anywhere, or it could never become quicker. */
function cutOf(problem: PaperProblem, parent: Individual, random: Random): number {
  const points = conflictPoints(problem, parent);
  return points.length > 0 ? random.pick(points).position : random.below(parent.gapsSeconds.length);
}

function swapGaps(problem: PaperProblem, [mother, father]: Pair, first: number, last: number): Pair {
  const child = (own: Individual, other: Individual): Individual =>
    withGenes(problem, own, {
      gapsSeconds: own.gapsSeconds.map((gap, at) =>
        first <= at && at <= last ? other.gapsSeconds[at] : gap,
      ),
    });
  return [child(mother, father), child(father, mother)];
}
