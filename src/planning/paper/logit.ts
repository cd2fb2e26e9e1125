// Section 3.2.3, step 2: the Logit choice of another route.
import type { Random } from '../../model/random';

/** P(k) ∝ exp(−θ·c_k / mean c). Costs count against their mean, so that one θ suits short legs and long ones. */
export function logitProbabilities(costs: readonly number[], dispersion: number): number[] {
  const mean = costs.reduce((sum, cost) => sum + cost, 0) / costs.length;
  // Taking off the least cost changes no probability, and keeps a large θ from turning every term into 0.
  const least = Math.min(...costs);
  const terms = costs.map((cost) => Math.exp((-dispersion * (cost - least)) / mean));
  const total = terms.reduce((sum, term) => sum + term, 0);
  return terms.map((term) => term / total);
}

/** The index of the cost that is drawn. */
export function logitChoice(costs: readonly number[], dispersion: number, random: Random): number {
  const probabilities = logitProbabilities(costs, dispersion);
  let draw = random.next();
  let at = 0;
  while (at < costs.length - 1 && draw >= probabilities[at]) draw -= probabilities[at++];
  return at;
}
