// A device's clock that is off. One late message proves nothing, since links have holes and devices store and forward.
// A clock that is off is late, or early, by the same amount time after time.

/** A fix that is further ahead of the server's clock than this, even when corrected, is refused. */
export const MAX_AHEAD_MS = 60_000;
/** Less than this is the link's own delay. */
const LEAST_OFFSET_MS = 3000;
/** So many messages, this far apart, must agree this well. */
const AGREEING = 3;
const SPACING_MS = 5000;
const AGREEMENT_MS = 1500;

export class DeviceClock {
  /** How far the device is ahead of the server; 0 until a steady offset has been seen. */
  offsetMs = 0;
  private heard: { receivedMs: number; offsetMs: number }[] = [];

  /** Call it for each message, with the newest time in it. */
  hear(atMs: number, receivedMs: number): void {
    const offsetMs = atMs - receivedMs;
    // It has caught up, so it was a backlog or a clock that has been put right. Its fixes must not be moved into the future.
    if (this.offsetMs < 0 && offsetMs - this.offsetMs > LEAST_OFFSET_MS)
      [this.offsetMs, this.heard] = [0, []];
    const last = this.heard.at(-1);
    if (last && receivedMs - last.receivedMs < SPACING_MS) {
      // The message that was least delayed tells most.
      last.offsetMs = Math.max(last.offsetMs, offsetMs);
      return;
    }
    this.heard = [...this.heard.slice(1 - AGREEING), { receivedMs, offsetMs }];
    const offsets = this.heard.map((one) => one.offsetMs);
    const steadyMs = Math.max(...offsets);
    if (offsets.length < AGREEING || steadyMs - Math.min(...offsets) > AGREEMENT_MS) return;
    // It is kept while it nearly holds, so that corrected times stay in order and a repeated fix keeps its time.
    if (Math.abs(steadyMs) < LEAST_OFFSET_MS) this.offsetMs = 0;
    else if (Math.abs(steadyMs - this.offsetMs) > AGREEMENT_MS) this.offsetMs = Math.round(steadyMs);
  }
}
