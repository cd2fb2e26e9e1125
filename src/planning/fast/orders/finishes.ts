// The vehicles' finish times as an objective.
import type { Random } from '../../../model/random';
import type { Solution } from './solution';

/** A time that is this many softnesses below the greatest adds next to nothing. */
const FELT_WITHIN = 12;

/** Near the greatest of the times, and higher the more of them are within about `softnessSeconds` of it. */
export function softMaximum(times: Int32Array, softnessSeconds: number): number {
  let greatest = 0;
  for (let at = 0; at < times.length; at++) greatest = Math.max(greatest, times[at]);
  let sum = 0;
  for (let at = 0; at < times.length; at++)
    if (times[at] > greatest - FELT_WITHIN * softnessSeconds)
      sum += Math.exp((times[at] - greatest) / softnessSeconds);
  return greatest + softnessSeconds * Math.log(sum);
}

export class Finishes {
  softnessSeconds = 1;
  private readonly times: Int32Array;

  constructor(
    private readonly solution: Solution,
    private readonly random: Random,
  ) {
    this.times = new Int32Array(solution.chains.length);
  }

  /** Most good moves leave the makespan itself as it is, but they show in this. */
  softMakespan(): number {
    const { times } = this;
    for (let vehicle = 0; vehicle < times.length; vehicle++)
      times[vehicle] = this.solution.finishSeconds(vehicle);
    return softMaximum(times, this.softnessSeconds);
  }

  /** A vehicle, drawn by its weight in the soft makespan. */
  lateVehicle(): number {
    let latest = 0;
    let latestScore = -Infinity;
    for (let vehicle = 0; vehicle < this.times.length; vehicle++) {
      if (this.solution.chains[vehicle].length === 0) continue;
      const noise = -Math.log(-Math.log(this.random.next() + Number.EPSILON));
      const score = this.solution.finishSeconds(vehicle) + this.softnessSeconds * noise;
      if (score <= latestScore) continue;
      latest = vehicle;
      latestScore = score;
    }
    return latest;
  }

  /** Each vehicle is due a share of the way from its finish to the makespan, and up to `noiseSeconds` later. */
  setDueTimes(slackShare: number, noiseSeconds: number): void {
    const { earliest, latest } = this.solution.graph;
    const makespanSeconds = this.solution.makespanSeconds();
    for (const chain of this.solution.chains) {
      if (chain.length === 0) continue;
      const { end } = chain[chain.length - 1];
      const slackSeconds = slackShare * (makespanSeconds - earliest[end]) + noiseSeconds * this.random.next();
      latest[end] = earliest[end] + slackSeconds;
    }
  }
}
