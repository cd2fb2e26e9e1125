import type { Scenario } from '../model/scenario';
import type { Schedule } from '../model/schedule';
import type { DrivenShift } from '../studies/drive';
import type { StudyThreads } from './study-threads';

export interface RoundTask {
  scenario: Scenario;
  plans: readonly Schedule[];
  /** From 0. */
  shift: number;
  seed?: number;
  /** How many plans are driven at once. */
  lanes: number;
}

/** Drives the same shift under each plan. */
export async function driveRound(
  threads: StudyThreads,
  { scenario, plans, shift, seed, lanes }: RoundTask,
  signal: AbortSignal,
): Promise<DrivenShift[]> {
  const round: DrivenShift[] = [];
  const left = plans.entries();
  const driveLeft = async (): Promise<void> => {
    for (const [at, plan] of left) {
      [round[at]] = await threads.drive({ scenario, plan, shifts: [shift], settings: { seed } }, signal);
    }
  };
  await Promise.all(Array.from({ length: lanes }, driveLeft));
  return round;
}
