import { setTimeout as sleep } from 'node:timers/promises';

const PATIENCE_MS = 180_000;
export const RETRY_MS = 50;

/** Tries until `attempt` gives something true, and gives that. What does not come in time fails the whole run. */
export async function until(what, attempt) {
  const deadlineMs = Date.now() + PATIENCE_MS;
  for (let cause; ; await sleep(RETRY_MS)) {
    try {
      const value = await attempt();
      if (value) return value;
    } catch (error) {
      cause = error;
    }
    if (Date.now() > deadlineMs) throw new Error(`Waited in vain until ${what}.`, { cause });
  }
}
