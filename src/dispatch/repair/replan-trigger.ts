import type { Shift } from '../shift';
import { costOf } from './arrange';

/** Small delays are worth a search once they add up to this. */
const DRIFT_SECONDS = 120;
/** So that a vehicle which keeps straying does not keep a core busy. */
const LEAST_SPACING_SECONDS = 1;

/** Says when a search for a better order is worth starting. With nothing new it never is, so revisions settle. */
export class ReplanTrigger {
  private cost: number;
  private requestSeconds = -Infinity;

  constructor(private readonly shift: Shift) {
    this.cost = costOf(shift, shift.order);
  }

  isDue(): boolean {
    const { shift } = this;
    if (shift.policy !== 'repair' || shift.allStopped) return false;
    if (shift.nowSeconds - this.requestSeconds < LEAST_SPACING_SECONDS) return false;
    if (!shift.journeys.some((journey) => shift.order.slotsOf(journey).length > journey.permitted))
      return false;
    return shift.disturbed || costOf(shift, shift.order) - this.cost >= DRIFT_SECONDS;
  }

  noteRequest(): void {
    this.shift.disturbed = false;
    this.requestSeconds = this.shift.nowSeconds;
    this.cost = costOf(this.shift, this.shift.order);
  }

  noteGain(): void {
    this.cost = costOf(this.shift, this.shift.order);
  }
}
