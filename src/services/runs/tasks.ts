import { DRIVE_FRONT, driveFrontTask } from '../driven/driven-fronts';
import { STEP_TASK } from '../studies/advance';
import { stepTask } from '../studies/step-task';
import type { BackgroundTasks } from './background';

/** By the name that `enqueueJob` is given. Stored jobs carry these names, so they never change. */
export const BACKGROUND_TASKS: BackgroundTasks = { [STEP_TASK]: stepTask, [DRIVE_FRONT]: driveFrontTask };
