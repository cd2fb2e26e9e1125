import type { Schedule } from '../../model/schedule';
import { objectiveSeconds } from '../front';
import type { FrontPoint } from '../plan';
import type { Searcher } from '../searcher';
import { OrderSearch } from './orders/order-search';
import type { Engine } from './pacer';

/** The search over orders of use. At the lower bound it gives the rest of the cost a short turn, and stops. */
export class OrderEngine implements Engine {
  private readonly search: OrderSearch;
  private offered: OrderSearch['best'];

  constructor(private readonly searcher: Searcher) {
    this.search = new OrderSearch(searcher.problem, searcher);
  }

  get heedsStands(): boolean {
    return this.search.heedsStands;
  }

  *build(): Generator<void> {
    while (!this.search.best) yield void this.search.step(0);
  }

  step(progress: number): boolean {
    const { search } = this;
    const { bound, objective, front } = this.searcher;
    const leastSeconds = objective === 'makespan' ? bound.seconds : bound.totalTripSeconds;
    const meetsBound = (one: Omit<FrontPoint, 'conflicts' | 'trips'>): boolean =>
      one.lateSeconds === 0 && objectiveSeconds(one, objective) <= leastSeconds;
    const safest = front.verdicts[0]?.point;
    search.isAtBound ||=
      (safest?.conflicts.total === 0 && meetsBound(safest)) ||
      (search.best?.cost.breachSeconds === 0 && meetsBound(search.best.cost));
    return search.step(progress);
  }

  news(): Schedule[] {
    if (this.search.best === this.offered) return [];
    this.offered = this.search.best;
    return [this.search.bestSchedule()!];
  }

  adopt(point: FrontPoint): void {
    if (point.conflicts.total > 0) return;
    const isOffered = this.offered === this.search.best;
    this.search.adopt(point);
    if (isOffered) this.offered = this.search.best;
  }
}
