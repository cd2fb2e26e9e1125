// V8 has four helper threads for the whole process, at the event loop's own priority. While dispatch or a solver warms
// up, they compile for it, and on two cores the event loop then waits for its turn three times as long as it works.
import { readdirSync } from 'node:fs';
import { constants, setPriority } from 'node:os';
import { setFlagsFromString } from 'node:v8';

/** Call it first, while those are the only other threads: they have no names to be known by. */
export function putEventLoopFirst(): void {
  // Only Linux keeps a priority for each thread.
  if (process.platform !== 'linux') return;
  // Or the event loop would wait for a helper in its frequent small collections.
  setFlagsFromString('--no-parallel-scavenge');
  setFlagsFromString('--no-concurrent-array-buffer-sweeping');
  try {
    for (const id of readdirSync('/proc/self/task').map(Number))
      if (id !== process.pid) setPriority(id, constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // A sandbox may forbid it, and the server works as well without, if less evenly.
  }
}
