// Means and spreads from samples of which a few may be false.
import { median } from 'd3-array';
import { sumOf } from '../../model/collections';

export interface TimeSample {
  /** What it is held against. */
  setSeconds: number;
  seconds: number;
}

export interface RatioEstimate {
  /** All of the time taken over all of the time set. */
  ratio: number;
  /** The standard deviation of one sample's ratio, as a share of the mean. */
  spread: number;
  samples: number;
}

/** Fewer say too little to plan by. */
export const LEAST_SAMPLES = 3;
/** A sample is believed within so many robust standard deviations of the median, and always within this factor. */
const BELIEVED = { deviations: 4, factor: 1.8 };
/** Times are whole seconds, so a short one may be this far out without being false. */
const ROUNDING_SECONDS = 2;
/** The median absolute deviation of a normal distribution is this share of its standard deviation. */
const MEDIAN_DEVIATION = 0.6745;
/** The spread of like cases counts as so many samples. */
const POOLED_SAMPLES = 4;

/**
 * Without those that are far from the rest: a false fix, a wrong tap, a stop that nobody noticed. A few are judged by
 * the set time as well, since they can't outvote one another.
 */
export function believed<Sample extends TimeSample>(samples: readonly Sample[]): Sample[] {
  const logs = Float64Array.from(samples, ({ seconds, setSeconds }) =>
    Math.log(Math.max(1, seconds) / setSeconds),
  );
  const centre = samples.length < LEAST_SAMPLES ? 0 : median(logs)!;
  const deviation =
    samples.length < LEAST_SAMPLES
      ? 0
      : median(logs.map((log) => Math.abs(log - centre)))! / MEDIAN_DEVIATION;
  const most = Math.max(Math.log(BELIEVED.factor), BELIEVED.deviations * deviation);
  return samples.filter(
    ({ seconds, setSeconds }, at) =>
      Math.abs(logs[at] - centre) <= most ||
      Math.abs(seconds - setSeconds * Math.exp(centre)) <= ROUNDING_SECONDS,
  );
}

export function estimateOf(samples: readonly TimeSample[]): RatioEstimate {
  const ratio = sumOf(samples, ({ seconds }) => seconds) / sumOf(samples, ({ setSeconds }) => setSeconds);
  const squares = sumOf(samples, ({ seconds, setSeconds }) => (seconds / setSeconds - ratio) ** 2);
  const spread = samples.length > 1 && ratio > 0 ? Math.sqrt(squares / (samples.length - 1)) / ratio : 0;
  return { ratio, spread, samples: samples.length };
}

/** The spread within several cases together, whatever their means. */
export function pooledSpread(estimates: readonly RatioEstimate[]): number {
  const freedom = estimates.reduce((sum, { samples }) => sum + samples - 1, 0);
  const squares = estimates.reduce((sum, { samples, spread }) => sum + (samples - 1) * spread ** 2, 0);
  return freedom > 0 ? Math.sqrt(squares / freedom) : 0;
}

/** A few samples show a spread poorly, so it leans on that of like cases. */
export function steadiedSpread(own: RatioEstimate, pooled: number): number {
  return pooledSpread([own, { ratio: 1, spread: pooled, samples: POOLED_SAMPLES + 1 }]);
}
