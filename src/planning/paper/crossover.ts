// Section 3.3.5, step 4-1: which kind of crossover two parents get.
import type { Random } from '../../model/random';
import type { Pair } from './chromosome';
import { GAP_CROSSOVERS } from './gap-crossover';
import type { PaperProblem } from './problem';
import { ROUTE_CROSSOVERS } from './route-crossover';

export function crossover(problem: PaperProblem, parents: Pair, random: Random): Pair {
  const xi = random.next();
  if (xi < problem.settings.xi1) return random.pick(GAP_CROSSOVERS)(problem, parents, random);
  if (xi < problem.settings.xi2) return random.pick(ROUTE_CROSSOVERS)(problem, parents, random);
  return parents;
}
