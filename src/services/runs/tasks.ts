import type { BackgroundTasks } from './background';

/** By the name that `enqueueJob` is given. Stored jobs carry these names, so they never change. */
export const BACKGROUND_TASKS: BackgroundTasks = {};
