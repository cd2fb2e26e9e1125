import { setTimeout as sleep } from 'node:timers/promises';

/** Tries until `attempt` neither throws nor gives false, null or undefined, and gives what it gave. */
export async function eventually<Value>(attempt: () => Value | Promise<Value>, timeoutMs = 60_000) {
  const deadline = Date.now() + timeoutMs;
  for (;;) {
    let failure: unknown = new Error(`It never came true: ${attempt}`);
    try {
      const value = await attempt();
      if (value !== false && value != null) return value as Exclude<NonNullable<Value>, false>;
    } catch (error) {
      failure = error;
    }
    if (Date.now() > deadline) throw failure;
    await sleep(25);
  }
}
