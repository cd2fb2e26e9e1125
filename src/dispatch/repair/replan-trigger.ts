import type { Shift } from '../shift';
import { costOfOrder } from './cost';

/** Small delays are worth a search once they add up to this. */
const DRIFT_SECONDS = 120;
/** Weighing an order reads every trip, which is too much for each fix. */
const WEIGHING_SECONDS = 5;
/** So that a vehicle which keeps straying does not keep a core busy. */
const LEAST_SPACING_SECONDS = 1;

/** Says when a search for a better order is worth starting. With nothing new it never is, so revisions settle. */
export class ReplanTrigger {
  private cost: number;
  private requestSeconds = -Infinity;
  private weighedSeconds = -Infinity;

  constructor(private readonly shift: Shift) {
    this.cost = costOfOrder(shift, shift.order);
  }

  isDue(): boolean {
    const { shift } = this;
    if (shift.policy !== 'repair' || shift.directions.allStopped) return false;
    if (shift.nowSeconds - this.requestSeconds < LEAST_SPACING_SECONDS) return false;
    if (!shift.journeys.some((journey) => shift.order.slotsOf(journey).length > journey.permitted))
      return false;
    if (!shift.disturbed && shift.nowSeconds - this.weighedSeconds >= WEIGHING_SECONDS) {
      this.weighedSeconds = shift.nowSeconds;
      shift.disturbed = costOfOrder(shift, shift.order) - this.cost >= DRIFT_SECONDS;
    }
    return shift.disturbed;
  }

  noteRequest(): void {
    this.shift.disturbed = false;
    this.requestSeconds = this.shift.nowSeconds;
    this.cost = costOfOrder(this.shift, this.shift.order);
  }

  noteGain(): void {
    this.cost = costOfOrder(this.shift, this.shift.order);
  }
}
