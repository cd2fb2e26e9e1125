// A tap frees road, and a finger can slip. So it counts only after a moment in which the driver can take it back.
import type { Place } from '../../model/place';
import { isSamePlace, type Claim } from './claim';

export const TAP_GRACE_SECONDS = 8;

export class HeldTaps {
  private held: { claim: Claim; untilSeconds: number }[] = [];

  get dueSeconds(): number {
    return this.held.at(0)?.untilSeconds ?? Infinity;
  }

  /** Tapping the place before again takes the last tap back. `known` is the place before all that are held. */
  add(claim: Claim, known: Place | undefined): void {
    const before = this.held.at(-2)?.claim.place ?? known;
    // Taps that were kept back with no link come together, and may truly lead there and back.
    const isSoon = claim.atSeconds - (this.held.at(-1)?.claim.atSeconds ?? -Infinity) <= TAP_GRACE_SECONDS;
    if (isSoon && before && claim.place && isSamePlace(before, claim.place)) this.held.pop();
    else this.held.push({ claim, untilSeconds: claim.heardSeconds + TAP_GRACE_SECONDS });
  }

  release(nowSeconds: number): Claim[] {
    const due = this.held.filter(({ untilSeconds }) => untilSeconds <= nowSeconds);
    this.held = this.held.slice(due.length);
    return due.map(({ claim }) => claim);
  }

  clear(): void {
    this.held = [];
  }
}
