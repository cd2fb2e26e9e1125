// Section 3.2.2: the weights of the cost terms, by the improved analytic hierarchy process.
import type { PaperSettings } from './settings';

type Matrix = readonly (readonly number[])[];

/** The terms in the order of the cost formula, each more important than the next. The paper does not give its matrix. */
const FALLING_IMPORTANCE: Matrix = [
  [0, 1, 1, 1],
  [-1, 0, 1, 1],
  [-1, -1, 0, 1],
  [-1, -1, -1, 0],
];

/** α, β, γ and φ. */
export function termWeights({ weights, comparisonMatrix }: PaperSettings): number[] {
  return weights ?? ahpWeights(comparisonMatrix ?? FALLING_IMPORTANCE);
}

/** `comparisons[i][j]` is 1 where i matters more than j, 0 where as much, and -1 where less. */
export function ahpWeights(comparisons: Matrix): number[] {
  const judgements = optimalTransferMatrix(comparisons).map((row) => row.map(Math.exp));
  const means = judgements.map(
    (row) => row.reduce((product, entry) => product * entry, 1) ** (1 / row.length),
  );
  const total = means.reduce((sum, mean) => sum + mean, 0);
  return means.map((mean) => mean / total);
}

/** r_ij = (1/n) Σ_k (a_ik − a_jk) */
function optimalTransferMatrix(a: Matrix): Matrix {
  return a.map((rowI) => a.map((rowJ) => rowI.reduce((sum, aIK, k) => sum + aIK - rowJ[k], 0) / a.length));
}
