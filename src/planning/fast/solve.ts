import { assignDemands } from '../demands';
import type { Searcher } from '../searcher';
import { canSearchOrders, OrderSearch } from './orders/order-search';
import { StepSearch } from './steps/step-search';

const SHARES_OF_A_RUN = 20;

export function solveFast(searcher: Searcher): void {
  const { scenario, bound } = searcher.job;
  const { network, random, objective } = searcher;
  if (canSearchOrders(scenario)) return searchOrders(searcher);
  const trips = [...scenario.trips, ...assignDemands(scenario)];
  const search = new StepSearch(scenario, network, trips, random, objective, bound.withConflicts.seconds);
  const offer = (): void => search.news().forEach((schedule) => searcher.offer(schedule));
  while (search.archive.all.length === 0 && searcher.progress() < 1) search.step();
  offer();
  while (searcher.spend() < 1 && search.step()) if (searcher.moves % 200 === 0) offer();
  offer();
}

function searchOrders(searcher: Searcher): void {
  const search = new OrderSearch(searcher.job.scenario, searcher);
  let offeredCost = Infinity;
  const offer = (): void => {
    if (search.bestCost < offeredCost) searcher.offer(search.bestSchedule()!);
    offeredCost = search.bestCost;
  };
  while (search.bestCost === Infinity && searcher.progress() < 1) search.step(0);
  for (let due = 0, progress = 0; progress < 1; progress = searcher.spend()) {
    if (progress >= due) {
      offer();
      due = progress + 1 / SHARES_OF_A_RUN;
    }
    search.step(progress);
  }
  offer();
}
