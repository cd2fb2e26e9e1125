// The default solver: which search runs when. See docs/planning.md.
import type { Problem } from '../../model/problem/problem';
import type { Rules } from '../../model/scenario';
import { startSeconds, type Schedule } from '../../model/schedule';
import { tripsOf } from '../../model/trips';
import { assignDemands } from '../demands';
import type { Searcher } from '../searcher';
import { beyondTwoLegs } from '../two-legs';
import { OrderEngine } from './order-engine';
import { Pacer } from './pacer';
import type { TripToPlan } from './steps/jobs';
import { StepSearch } from './steps/step-search';
import { SMALL_JOB_COUNT, Workshop } from './steps/workshop';

// The share of the last thread's time that goes to the points with conflicts, where orders give the one without.
const FRONT_SHARES = { small: 0.5, onlyThread: 0.1, oneOfSeveral: 0.2 };

/** An order can only make a vehicle wait. Where waits or gaps have upper limits, the search over time steps does better. */
export function favoursOrders({ holding, maxDepartureGapSeconds }: Rules): boolean {
  return holding === 'anywhere' && maxDepartureGapSeconds === undefined;
}

export function solveFast(searcher: Searcher): void {
  const { problem } = searcher;
  if (beyondTwoLegs(problem) !== undefined) return void searchOrders(searcher, new Pacer(searcher), 1);
  const trips = [...problem.trips, ...assignDemands(problem)];
  if (trips.length === 0) searcher.offer({ trips: [] });
  else if (suitsOrders(searcher)) searchOrdersFirst(searcher, trips.length);
  else searchSteps(searcher);
}

/** Orders give only a schedule with no conflict. With listed trips, the least total trip time needs no search. */
function suitsOrders(searcher: Searcher): boolean {
  const { scenario } = searcher.job;
  const { horizonSeconds } = scenario.rules;
  if (!favoursOrders(scenario.rules)) return false;
  if (horizonSeconds !== undefined) return searcher.bound.seconds <= horizonSeconds;
  return searcher.objective === 'makespan' || scenario.demands.length > 0;
}

function searchSteps(searcher: Searcher): void {
  const pacer = new Pacer(searcher);
  const workshop = workshopFor(searcher, searcher.front.points);
  for (const build of [workshop.buildSafeEnd(), workshop.buildFastEnd()]) {
    pacer.prepare(build);
    pacer.offer(workshop);
  }
  improve(searcher, pacer, workshop, false);
}

/** Until a share of the budget is used. `meanwhile` runs once the first schedule is out. */
function searchOrders(
  searcher: Searcher,
  pacer: Pacer,
  until: number,
  meanwhile?: (orders: OrderEngine) => void,
): OrderEngine {
  const orders = new OrderEngine(searcher);
  for (const point of searcher.front.points) orders.adopt(point);
  pacer.prepare(orders.build());
  pacer.offer(orders);
  meanwhile?.(orders);
  pacer.run(orders, until);
  pacer.offer(orders);
  return orders;
}

function searchOrdersFirst(searcher: Searcher, tripCount: number): void {
  const { thread, settings, scenario } = searcher.job;
  const pacer = new Pacer(searcher);
  const allowsConflicts = scenario.rules.maxConflicts?.total !== 0;
  const tendsFront = allowsConflicts && thread === settings.threads - 1;
  const largeShare = settings.threads > 1 ? FRONT_SHARES.oneOfSeveral : FRONT_SHARES.onlyThread;
  const frontShare = tripCount <= SMALL_JOB_COUNT ? FRONT_SHARES.small : largeShare;
  const workshopBeside = (orders: OrderEngine, known: Schedule[]): Workshop => {
    const workshop = workshopFor(searcher, known);
    // It would gain by driving through vehicles that stand between trips, which the model doesn't count as conflicts.
    workshop.offersSafeEnd = !orders.heedsStands || searcher.front.points[0]?.conflicts.total !== 0;
    return workshop;
  };
  const orders = searchOrders(searcher, pacer, tendsFront ? 1 - frontShare : 1, (engine) => {
    if (!tendsFront) return;
    // The fast end comes early, so that a run that is interrupted has both ends.
    const workshop = workshopBeside(engine, []);
    pacer.prepare(workshop.buildFastEnd());
    pacer.offer(workshop);
  });

  if (!allowsConflicts || searcher.progress() >= 1) return;
  const workshop = workshopBeside(orders, searcher.front.points);
  if (workshop.archive.entries.length === 0) pacer.prepare(workshop.buildFastEnd());
  improve(searcher, pacer, workshop, true);
}

function improve(searcher: Searcher, pacer: Pacer, workshop: Workshop, isSafeEndGiven: boolean): void {
  if (workshop.archive.all.length > 0)
    pacer.run(new StepSearch(workshop, searcher, searcher.bound, isSafeEndGiven), 1);
  pacer.offer(workshop);
}

/** For the trips of the first of the known schedules, where there is one. */
function workshopFor({ problem, random, objective }: Searcher, known: Schedule[]): Workshop {
  const made = known.length > 0 ? madeTrips(problem, known[0]) : assignDemands(problem);
  const workshop = new Workshop(problem, [...problem.trips, ...made], random, objective);
  for (const schedule of known) workshop.adopt(schedule);
  return workshop;
}

function madeTrips(problem: Problem, schedule: Schedule): TripToPlan[] {
  const listed = new Set(problem.trips.map(({ id }) => id));
  const trips = schedule.trips
    .filter(({ id }) => !listed.has(id))
    .sort((a, b) => startSeconds(a) - startSeconds(b));
  return tripsOf(problem, { trips }).map((trip, at) => ({ ...trip!, demand: trips[at].demand }));
}
