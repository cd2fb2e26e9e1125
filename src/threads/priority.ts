import { constants, setPriority } from 'node:os';

/** Only Linux keeps a priority for each thread; elsewhere the call would slow the whole process. */
export function lowerThreadPriority(): void {
  if (process.platform !== 'linux') return;
  try {
    setPriority(constants.priority.PRIORITY_LOW);
  } catch {
    // A sandbox may forbid it, and the search works as well without.
  }
}
