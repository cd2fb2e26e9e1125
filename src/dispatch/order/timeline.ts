// The times of an order's slots, in flat arrays. Each position outdates them, and they are worked out as far as they are read.
import type { Slot } from './slot';

export class Timeline {
  private readonly seconds: Float64Array;
  /** For a vehicle's next slot: the earliest that its last position allows. */
  private readonly readySeconds: Float64Array;
  private readonly seen: Uint8Array;
  private readonly previous: Int32Array;
  private readonly leastSeconds: Float64Array;
  private readonly gateSeconds: Float64Array;
  /** The few slots that a speed limit or a narrowing bears on, which are timed through their references. */
  private readonly restricted: (Slot | undefined)[];
  /** Slot i's waits are those from `waitsFrom[i]` up to `waitsFrom[i + 1]`. */
  private readonly waitsFrom: Int32Array;
  private readonly awaited: number[] = [];
  private readonly clearanceSeconds: number[] = [];
  private firstUnseen = 0;
  private firstUntimed = Infinity;
  private nowSeconds = -Infinity;

  constructor(
    count: number,
    private readonly restrictedSeconds: (slot: Slot) => number,
  ) {
    this.seconds = new Float64Array(count);
    this.readySeconds = new Float64Array(count).fill(-Infinity);
    this.seen = new Uint8Array(count);
    this.previous = new Int32Array(count);
    this.leastSeconds = new Float64Array(count);
    this.gateSeconds = new Float64Array(count);
    this.restricted = new Array<Slot | undefined>(count).fill(undefined);
    this.waitsFrom = new Int32Array(count + 1);
  }

  /** In their order, once their waits are known. */
  add(slot: Slot): void {
    const { index, waits } = slot;
    this.previous[index] = slot.previous?.index ?? -1;
    this.leastSeconds[index] = slot.leastSeconds;
    this.gateSeconds[index] = slot.gate?.seconds ?? -Infinity;
    if (slot.waypoint.limited) this.restricted[index] = slot;
    for (const { slot: first, resource } of waits) {
      if (resource.narrowing) {
        this.restricted[index] = slot;
        continue;
      }
      this.awaited.push(first.index);
      this.clearanceSeconds.push(resource.clearanceSeconds);
    }
    this.waitsFrom[index + 1] = this.awaited.length;
  }

  markSeen({ index }: Slot, seconds: number): void {
    this.seen[index] = 1;
    this.seconds[index] = seconds;
  }

  /** On the time step: when a slot is expected, or when it was shown to have happened. */
  secondsAt(index: number): number {
    if (index >= this.firstUntimed && this.seen[index] === 0) this.timeUpTo(index);
    return this.seconds[index];
  }

  /** Whether a slot is expected by a time. The vehicle's earlier slots may show that it is not, at far less cost. */
  isBy({ index }: Slot, seconds: number): boolean {
    if (this.seen[index] === 1) return this.seconds[index] <= seconds;
    if (this.gateSeconds[index] > seconds) return false;
    let leastSeconds = this.nowSeconds;
    for (
      let at = index;
      this.previous[at] >= 0 && this.seen[this.previous[at]] === 0;
      at = this.previous[at]
    ) {
      leastSeconds += this.leastSeconds[at];
      if (leastSeconds > seconds) return false;
    }
    return this.secondsAt(index) <= seconds;
  }

  /** Gives whether that may move times which were read. */
  setReady({ index }: Slot, readySeconds: number): boolean {
    const before = this.readySeconds[index];
    this.readySeconds[index] = readySeconds;
    if (index >= this.firstUntimed) return false;
    const seconds = this.seconds[index];
    return readySeconds > seconds || (readySeconds < before && before === seconds);
  }

  retime(nowSeconds: number): void {
    while (this.seen[this.firstUnseen] === 1) this.firstUnseen++;
    this.firstUntimed = this.firstUnseen;
    this.nowSeconds = nowSeconds;
  }

  /** Gives each slot that is still to come its earliest time. */
  private timeUpTo(last: number): void {
    const { seconds, seen, previous, leastSeconds, gateSeconds, waitsFrom, awaited, clearanceSeconds } = this;
    const { firstUntimed, nowSeconds } = this;
    // A restricted slot reads the times of earlier ones.
    this.firstUntimed = last + 1;
    for (let index = firstUntimed; index <= last; index++) {
      if (seen[index] === 1) continue;
      const before = previous[index];
      let earliest =
        before >= 0 && seen[before] === 0 ? seconds[before] + leastSeconds[index] : this.readySeconds[index];
      if (earliest < nowSeconds) earliest = nowSeconds;
      if (earliest < gateSeconds[index]) earliest = gateSeconds[index];
      for (let wait = waitsFrom[index], end = waitsFrom[index + 1]; wait < end; wait++) {
        const clear = seconds[awaited[wait]] + clearanceSeconds[wait];
        if (earliest < clear) earliest = clear;
      }
      const restricted = this.restricted[index];
      seconds[index] = restricted ? Math.max(earliest, this.restrictedSeconds(restricted)) : earliest;
    }
  }
}
