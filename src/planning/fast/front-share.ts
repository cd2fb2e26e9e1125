// How much of a thread's run goes to the points with conflicts. The schedule with no conflict needs all the rest.
import type { Schedule } from '../../model/schedule';
import type { PlanSettings } from '../plan';
import { SMALL_JOB_COUNT } from './steps/workshop';

const SHARES = { small: 0.5, least: 0.08, most: 0.33 };
// What a good dozen points take. On a large shift most of the time is for judging them.
const FIXED_SECONDS = 0.8;
const SECONDS_A_VISIT = 50e-6;
const MOVES = 800;

/** `sample` is any schedule of the shift. 0 where it is too large for even a few points in the time. */
export function frontShare({ iterations, timeLimitSeconds }: PlanSettings, sample: Schedule): number {
  if (sample.trips.length <= SMALL_JOB_COUNT) return SHARES.small;
  const limited = (share: number): number => Math.min(SHARES.most, Math.max(SHARES.least, share));
  if (iterations !== undefined) return limited(MOVES / iterations);
  const sizeSeconds = SECONDS_A_VISIT * sample.trips.reduce((sum, { visits }) => sum + visits.length, 0);
  return sizeSeconds > timeLimitSeconds ? 0 : limited((FIXED_SECONDS + sizeSeconds) / timeLimitSeconds);
}
