import { constants } from 'node:os';
import { Random } from '../model/random';
import type { Schedule } from '../model/schedule';
import { replan } from '../planning/replan';
import { lowerThreadPriority } from './priority';
import type { ReplanTask } from './replan-threads';

// A shift waits for it, so it stays above the solvers of runs.
lowerThreadPriority(constants.priority.PRIORITY_BELOW_NORMAL);

export function search({ request, timeLimitSeconds, seed }: ReplanTask): Schedule | undefined {
  const beganMs = performance.now();
  const progress = (): number => (performance.now() - beganMs) / (1000 * timeLimitSeconds);
  return replan(request, { random: new Random(seed), progress, spend: progress });
}
