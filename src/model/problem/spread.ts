// The one definition of a draw from a measured spread, for simulated drivers and forecasts alike.
import { nearestStep } from '../driving';
import type { Random } from '../random';

/** A draw from the standard normal distribution, by Box and Muller's method. */
export function drawNormal(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random.next())) * Math.cos(2 * Math.PI * random.next());
}

/** The standard deviation of a time's logarithm. A spread is that of the time, as a share of its mean. */
export function logDeviationOf(spread: number): number {
  return Math.sqrt(Math.log(1 + spread ** 2));
}

/** Log-normal, with a mean of 1: a time is never negative, and is much longer more often than much shorter. */
export function spreadFactor(spread: number, normal: number): number {
  const deviation = logDeviationOf(spread);
  return Math.exp(deviation * normal - deviation ** 2 / 2);
}

/** On the time step. With no spread it is the mean, and nothing is drawn. */
export function drawnSeconds(
  meanSeconds: number,
  spread: number,
  random: Random,
  timeStepSeconds: number,
): number {
  if (spread === 0 || meanSeconds === 0) return meanSeconds;
  const seconds = meanSeconds * spreadFactor(spread, drawNormal(random));
  return Math.max(timeStepSeconds, nearestStep(seconds, timeStepSeconds));
}
