// What a number of simulated shifts say, and how surely.

/** A mean, with the range that holds the true one 19 times in 20. */
export interface MeanInterval {
  mean: number;
  low: number;
  high: number;
}

const NORMAL_95 = 1.959964;
/** From 1 degree of freedom on, as far as the series below is out by more than 0.1%. */
const FIRST_T_95 = [12.706, 4.303, 3.182, 2.776];

export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** Of the mean. It takes two values or more. */
export function standardError(values: readonly number[]): number {
  const middle = mean(values);
  const variance = values.reduce((sum, value) => sum + (value - middle) ** 2, 0) / (values.length - 1);
  return Math.sqrt(variance / values.length);
}

/** Student's t for a two-sided 95% interval, by Fisher's series in powers of 1 / degrees of freedom. */
export function studentT95(degreesOfFreedom: number): number {
  const z = NORMAL_95;
  const terms = [
    z,
    (z ** 3 + z) / 4,
    (5 * z ** 5 + 16 * z ** 3 + 3 * z) / 96,
    (3 * z ** 7 + 19 * z ** 5 + 17 * z ** 3 - 15 * z) / 384,
  ];
  return (
    FIRST_T_95[degreesOfFreedom - 1] ??
    terms.reduce((sum, term, power) => sum + term / degreesOfFreedom ** power, 0)
  );
}

/** It takes two values or more. */
export function estimateOf(values: readonly number[]): MeanInterval {
  const count = values.length;
  if (count < 2) throw new RangeError('An interval takes two values or more.');
  const middle = mean(values);
  const margin = studentT95(count - 1) * standardError(values);
  return { mean: middle, low: middle - margin, high: middle + margin };
}

/** By how much `after` is less than `before`, where the values at one index are of the same shift. */
export function pairedGain(before: readonly number[], after: readonly number[]): MeanInterval {
  return estimateOf(before.map((value, at) => value - after[at]));
}
