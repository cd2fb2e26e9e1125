import type { Schedule } from '../../model/schedule';
import { objectiveSeconds } from '../front';
import type { FrontPoint } from '../plan';
import type { Searcher } from '../searcher';
import { OrderSearch } from './orders/order-search';
import type { Engine } from './pacer';

/** The search over orders of use, which stops at the lower bound. */
export class OrderEngine implements Engine {
  private readonly search: OrderSearch;
  private offeredCost = Infinity;

  constructor(private readonly searcher: Searcher) {
    this.search = new OrderSearch(searcher.job.scenario, searcher);
  }

  /** Whether this thread or another has a schedule with no conflict that meets the bound. */
  get isAtBound(): boolean {
    const { bound, objective, front } = this.searcher;
    const safest = front.verdicts[0]?.point;
    const sharedSeconds = safest?.conflicts.total === 0 ? objectiveSeconds(safest, objective) : Infinity;
    const leastSeconds = objective === 'makespan' ? bound.seconds : bound.totalTripSeconds;
    return Math.min(sharedSeconds, Math.floor(this.search.bestCost)) <= leastSeconds;
  }

  *build(): Generator<void> {
    while (this.search.bestCost === Infinity) yield this.search.step(0);
  }

  step(progress: number): boolean {
    this.search.step(progress);
    return !this.isAtBound;
  }

  news(): Schedule[] {
    if (this.search.bestCost >= this.offeredCost) return [];
    this.offeredCost = this.search.bestCost;
    return [this.search.bestSchedule()!];
  }

  adopt(point: FrontPoint): void {
    if (point.conflicts.total > 0) return;
    const isOffered = this.offeredCost <= this.search.bestCost;
    this.search.adopt(point);
    if (isOffered) this.offeredCost = this.search.bestCost;
  }

  polish(): void {
    this.search.polish();
  }
}
