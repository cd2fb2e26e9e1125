// Draws ways in which the rest of a shift may go.
import { drawNormal, spreadFactor } from '../../model/problem/spread';
import { Random } from '../../model/random';
import type { Prospect } from './prospect';
import type { WorkPace } from './pace';
import { timeSteps, type ForecastStep } from './steps';
import { isDrive, WORK_KINDS, type WorkKind } from './work';

export type Paces = Record<WorkKind, WorkPace>;

/** What one future has in store, besides the luck of each step. */
export interface Fortune {
  ratios: Record<WorkKind, number>;
  /** How long each breakdown that is still to come holds its vehicle. */
  breakdownSeconds: number[];
}

/** A vehicle that stands is expected to stand for this long, or as long again as it has. */
const STALL = { leastSeconds: 400, spread: 1 };
/** Work that has outlasted its draws needs about this share of its planned time more. */
const OVERDUE = { share: 0.1, spread: 1 };
const MOST_REDRAWS = 8;

/** Drawing among fixed values is several times quicker than making each anew. They have a mean of 0 and a variance of 1. */
const NORMALS = ((): Float64Array => {
  const random = new Random(0);
  const half = Array.from({ length: 256 }, () => drawNormal(random));
  const deviation = Math.sqrt(half.reduce((sum, one) => sum + one ** 2, 0) / half.length);
  return Float64Array.from(half.flatMap((one) => [one / deviation, -one / deviation]));
})();

/** By the spread in whole percent. */
const factorTables: Float64Array[] = [];

function factorsOf(spread: number): Float64Array {
  const percent = Math.round(100 * spread);
  return (factorTables[percent] ??= NORMALS.map((normal) => spreadFactor(percent / 100, normal)));
}

export class Futures {
  private readonly times: Float64Array;
  private readonly plannedSeconds: Float64Array;
  /** One more than the index in `WORK_KINDS`, and 0 for a fixed time. */
  private readonly kinds: Uint8Array;
  private readonly factors: Float64Array[];
  private readonly inHand: number[] = [];
  private readonly drives: number[] = [];

  constructor(
    private readonly prospect: Prospect,
    paces: Paces,
  ) {
    const { list } = prospect.steps;
    this.times = new Float64Array(list.length);
    this.plannedSeconds = new Float64Array(list.length);
    this.kinds = new Uint8Array(list.length);
    this.factors = list.map(({ kind, seconds, spread, previous }, step) => {
      this.plannedSeconds[step] = seconds;
      this.kinds[step] = kind ? WORK_KINDS.indexOf(kind) + 1 : 0;
      if (previous < 0) this.inHand.push(step);
      if (isDrive(kind)) this.drives.push(step);
      return factorsOf(kind ? spread || paces[kind].spread : 0);
    });
  }

  /** The time of each step if all takes as long as planned. The next call overwrites it. */
  asPlanned(): Float64Array {
    const { times, prospect } = this;
    prospect.steps.list.forEach(({ seconds, spentSeconds }, step) => {
      times[step] = Math.max(0, seconds - spentSeconds);
    });
    timeSteps(prospect.steps, prospect.nowSeconds, times);
    return times;
  }

  /** The time of each step in one future. The next call overwrites it. */
  draw({ ratios, breakdownSeconds }: Fortune, random: Random): Float64Array {
    const { times, plannedSeconds, kinds, factors, prospect } = this;
    const byKind = [1, ...WORK_KINDS.map((kind) => ratios[kind])];
    for (let step = 0; step < times.length; step++)
      times[step] = plannedSeconds[step] * byKind[kinds[step]] * factors[step][random.below(NORMALS.length)];
    for (const step of this.inHand)
      times[step] = secondsLeft(prospect.steps.list[step], byKind[kinds[step]], factors[step], random);
    if (this.drives.length > 0)
      for (const seconds of breakdownSeconds) times[random.pick(this.drives)] += seconds;
    timeSteps(prospect.steps, prospect.nowSeconds, times);
    return times;
  }
}

/** Work in hand is known to take longer than it has lasted. */
function secondsLeft(step: ForecastStep, ratio: number, factors: Float64Array, random: Random): number {
  const { seconds, spentSeconds, stalledSeconds } = step;
  let left = -1;
  for (let draws = 0; left < 0 && draws < MOST_REDRAWS; draws++)
    left = seconds * ratio * random.pick(factors) - spentSeconds;
  // A vehicle that has been at a stop for so long is most likely waiting its turn.
  if (left < 0)
    left = step.kind === 'activity' ? OVERDUE.share * seconds * random.pick(factorsOf(OVERDUE.spread)) : 0;
  if (stalledSeconds === undefined) return left;
  return left + Math.max(STALL.leastSeconds, stalledSeconds) * random.pick(factorsOf(STALL.spread));
}
