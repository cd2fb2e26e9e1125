import { weighCost, type Cost } from '../../model/problem/cost';
import type { Shift } from '../shift';
import { costOfWork } from './cost';

/** Small delays are worth a search once they add up to this. */
const DRIFT_SECONDS = 120;

/** Lateness counts many times over in the cost, but searching for every few seconds of it would never end. */
const LATENESS_SPACING_SECONDS = 600;

/** Weighing an order reads every trip, which is too much for each fix. */
const WEIGHING_SECONDS = 20;

/** So that a vehicle which keeps straying does not keep a core busy. */
const LEAST_SPACING_SECONDS = 1;

/** One search wins only part of a large loss back. So a thorough one follows, once no vehicle is stalled. */
const LARGE_LOSS_SECONDS = 240;

// Efforts are multiples of a search's usual length.
const THOROUGH_EFFORT = 8;
/** On many sites small delays leave nothing to win. So a search for them halves the next one, or doubles it if it gains. */
const LEAST_DRIFT_EFFORT = 1 / 8;

type Occasion = 'disruption' | 'largeLoss' | 'drift';

/** Says when a search for a better order is worth starting. With nothing new it never is, so revisions settle. */
export class ReplanTrigger {
  /** As of the last search. */
  private cost: Cost;
  private requestSeconds = -Infinity;
  private lastOccasion?: Occasion;
  private weighedSeconds = -Infinity;
  private hasDrifted = false;
  private isLossLarge = false;
  private driftEffort = 1;

  constructor(private readonly shift: Shift) {
    this.cost = costOfWork(shift, shift.order);
  }

  /** 0 where none is due. */
  effort(): number {
    const { shift } = this;
    if (shift.policy !== 'repair' || shift.directions.allStopped) return 0;
    if (shift.nowSeconds - this.requestSeconds < LEAST_SPACING_SECONDS) return 0;
    const occasion = this.occasion();
    if (
      !occasion ||
      !shift.journeys.some((journey) => shift.order.slotsOf(journey).length > journey.permitted)
    )
      return 0;
    return { disruption: 1, largeLoss: THOROUGH_EFFORT, drift: this.driftEffort }[occasion];
  }

  noteRequest(): void {
    const { shift } = this;
    const occasion = (this.lastOccasion = this.occasion());
    const cost = costOfWork(shift, shift.order);
    if (occasion === 'drift') this.driftEffort = Math.max(LEAST_DRIFT_EFFORT, this.driftEffort / 2);
    else if (occasion === 'largeLoss') this.isLossLarge = false;
    else this.isLossLarge ||= delaySeconds(cost) - delaySeconds(this.cost) >= LARGE_LOSS_SECONDS;
    shift.disturbed = this.hasDrifted = false;
    this.requestSeconds = shift.nowSeconds;
    this.cost = cost;
  }

  noteGain(): void {
    if (this.lastOccasion === 'drift') this.driftEffort = Math.min(1, 4 * this.driftEffort);
    this.cost = costOfWork(this.shift, this.shift.order);
  }

  private occasion(): Occasion | undefined {
    const { shift } = this;
    if (shift.disturbed) return 'disruption';
    if (this.isLossLarge && ![...shift.vehicles.values()].some(({ stall }) => stall)) return 'largeLoss';
    if (!this.hasDrifted && shift.nowSeconds - this.weighedSeconds >= WEIGHING_SECONDS) {
      this.weighedSeconds = shift.nowSeconds;
      const measure =
        shift.nowSeconds - this.requestSeconds >= LATENESS_SPACING_SECONDS ? weighCost : delaySeconds;
      this.hasDrifted = measure(costOfWork(shift, shift.order)) - measure(this.cost) >= DRIFT_SECONDS;
    }
    return this.hasDrifted ? 'drift' : undefined;
  }
}

/** A cost in which a second of lateness counts only once. */
function delaySeconds(cost: Cost): number {
  return weighCost({ ...cost, lateSeconds: 0 }) + cost.lateSeconds;
}
