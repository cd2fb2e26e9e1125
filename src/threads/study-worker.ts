import { workerData } from 'piscina';
import type { Scenario } from '../model/scenario';
import type { Schedule } from '../model/schedule';
import { driveShift, type DrivenShift, type DriveSettings } from '../studies/drive';
import { performStep } from '../studies/perform';
import type { StepResult, StepTask } from '../studies/steps';
import { lowerThreadPriority } from './priority';

export interface DriveTask {
  scenario: Scenario;
  plan: Schedule;
  /** Their numbers, from 0. */
  shifts: number[];
  settings?: DriveSettings;
}

if ((workerData as { inBackground: boolean }).inBackground) lowerThreadPriority();

export function drive({ scenario, plan, shifts, settings }: DriveTask): DrivenShift[] {
  return shifts.map((shift) => driveShift(scenario, plan, shift, settings));
}

export function step(task: StepTask): StepResult {
  return performStep(task, () => performance.now() / 1000);
}
