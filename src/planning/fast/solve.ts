// The default solver: which search runs when. See docs/planning.md.
import type { Problem } from '../../model/problem/problem';
import type { Rules } from '../../model/scenario';
import { startSeconds, type Schedule } from '../../model/schedule';
import { tripsOf } from '../../model/trips';
import { assignDemands } from '../demands';
import type { Searcher } from '../searcher';
import { beyondTwoLegs } from '../two-legs';
import { frontShare, proveBound } from './last-thread';
import { OrderEngine } from './order-engine';
import { Pacer } from './pacer';
import type { TripToPlan } from './steps/jobs';
import { StepSearch } from './steps/step-search';
import { Workshop } from './steps/workshop';

// Up to this many trips, the fastest schedule is built at the start, so that a run that is interrupted has both ends.
const MAX_EARLY_FAST_END_TRIPS = 200;

/** An order can only make a vehicle wait. Where waits or gaps have upper limits, the search over time steps does better. */
export function favoursOrders({ holding, maxDepartureGapSeconds }: Rules): boolean {
  return holding === 'anywhere' && maxDepartureGapSeconds === undefined;
}

export function solveFast(searcher: Searcher): void {
  const { problem } = searcher;
  if (beyondTwoLegs(problem) !== undefined) return searchOrders(searcher);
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
  proveBound(searcher, shareForFront(searcher));
  improve(searcher, pacer, workshop, shareForFront(searcher));
}

function startOrders(searcher: Searcher, pacer: Pacer): OrderEngine {
  const orders = new OrderEngine(searcher);
  for (const point of searcher.front.points) orders.adopt(point);
  pacer.prepare(orders.build());
  pacer.offer(orders);
  return orders;
}

function searchOrders(searcher: Searcher): void {
  const pacer = new Pacer(searcher);
  const orders = startOrders(searcher, pacer);
  proveBound(searcher, 0);
  pacer.run(orders, 1);
  pacer.offer(orders);
}

/** The last thread ends its run with the points that have conflicts, which it makes from the best schedule with none. */
function searchOrdersFirst(searcher: Searcher, tripCount: number): void {
  const { thread, settings, scenario } = searcher.job;
  if (scenario.rules.maxConflicts?.total === 0) return searchOrders(searcher);
  const pacer = new Pacer(searcher);
  const orders = startOrders(searcher, pacer);
  const workshopBeside = (known: Schedule[]): Workshop => {
    const workshop = workshopFor(searcher, known);
    // It would gain by driving through vehicles that stand between trips, which the model doesn't count as conflicts.
    workshop.offersSafeEnd = !orders.heedsStands || searcher.front.points[0]?.conflicts.total !== 0;
    return workshop;
  };
  const share = thread === settings.threads - 1 ? shareForFront(searcher) : 0;
  // With demands it would be of other trips than the rest of the front, which could then not reach it.
  if (share > 0 && tripCount <= MAX_EARLY_FAST_END_TRIPS && scenario.demands.length === 0) {
    const workshop = workshopBeside([]);
    pacer.prepare(workshop.buildFastEnd());
    pacer.offer(workshop);
  }
  proveBound(searcher, share);
  pacer.run(orders, 1 - share);
  pacer.offer(orders);

  if (searcher.progress() >= 1 || shareForFront(searcher) === 0) return;
  const workshop = workshopBeside(searcher.front.points);
  if (workshop.archive.entries.length === 0) pacer.prepare(workshop.buildFastEnd());
  improve(searcher, pacer, workshop, 1);
}

function shareForFront({ job, front }: Searcher): number {
  const sample = front.points[0] ?? front.closest?.point;
  return sample ? frontShare(job.settings, sample) : 0;
}

function improve(searcher: Searcher, pacer: Pacer, workshop: Workshop, share: number): void {
  if (workshop.archive.all.length > 0)
    pacer.run(new StepSearch(workshop, searcher, searcher.bound, share), 1);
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
