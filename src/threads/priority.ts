import { constants, setPriority } from 'node:os';

/** Only Linux keeps a priority for each thread; elsewhere the call would slow the whole process. */
export function lowerThreadPriority(priority: number = constants.priority.PRIORITY_LOW): void {
  if (process.platform !== 'linux') return;
  try {
    setPriority(priority);
  } catch {
    // A sandbox may forbid it, and the search works as well without.
  }
}
