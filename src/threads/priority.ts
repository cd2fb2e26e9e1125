import { constants, setPriority } from 'node:os';

/** Just under the event loop, which needs little of a core but needs it at once, and above every search. */
export const DISPATCH_PRIORITY = 5;

/** Only Linux keeps a priority for each thread; elsewhere the call would slow the whole process. */
export function lowerThreadPriority(priority: number = constants.priority.PRIORITY_LOW): void {
  if (process.platform !== 'linux') return;
  try {
    setPriority(priority);
  } catch {
    // A sandbox may forbid it, and the search works as well without.
  }
}
