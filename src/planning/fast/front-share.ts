// How much of a thread's run goes to the points with conflicts. The schedule with no conflict needs all the rest.
import type { Schedule } from '../../model/schedule';
import type { PlanSettings } from '../plan';
import { SMALL_JOB_COUNT } from './steps/workshop';

const SHARES = { small: 0.5, least: 0.08, counted: 0.33, fixed: 0.25, most: 0.5 };
// What a good dozen points take. On a large shift most of the time is for judging them.
const FIXED_SECONDS = 0.8;
const SECONDS_A_VISIT = 80e-6;
const MOVES = 800;

/** `sample` is any schedule of the shift. 0 where it is too large for even a few points in the time. */
export function frontShare({ iterations, timeLimitSeconds }: PlanSettings, sample: Schedule): number {
  if (sample.trips.length <= SMALL_JOB_COUNT) return SHARES.small;
  const upTo = (most: number, share: number): number => Math.min(most, Math.max(SHARES.least, share));
  if (iterations !== undefined) return upTo(SHARES.counted, MOVES / iterations);
  const visitCount = sample.trips.reduce((sum, { visits }) => sum + visits.length, 0);
  const forSize = (SECONDS_A_VISIT * visitCount) / timeLimitSeconds;
  if (forSize > 1) return 0;
  return upTo(SHARES.most, forSize + Math.min(SHARES.fixed, FIXED_SECONDS / timeLimitSeconds));
}
