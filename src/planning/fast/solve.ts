// The default solver: which search runs when. See docs/planning.md.
import type { Scenario } from '../../model/scenario';
import { startSeconds, type Schedule } from '../../model/schedule';
import { tripsOf } from '../../model/trips';
import { assignDemands } from '../demands';
import type { Searcher } from '../searcher';
import { OrderEngine } from './order-engine';
import { canSearchOrders } from './orders/order-search';
import { Pacer } from './pacer';
import type { TripToPlan } from './steps/jobs';
import { StepSearch } from './steps/step-search';
import { SMALL_JOB_COUNT, Workshop } from './steps/workshop';

// The share of the last thread's time that goes to the points with conflicts, where orders give the one without.
const FRONT_SHARES = { small: 0.5, onlyThread: 0.1, oneOfSeveral: 0.2 };

export function solveFast(searcher: Searcher): void {
  const { scenario } = searcher.job;
  const trips = [...scenario.trips, ...assignDemands(scenario)];
  if (trips.length === 0) searcher.offer({ trips: [] });
  else if (suitsOrders(searcher)) searchOrdersFirst(searcher, trips.length);
  else searchSteps(searcher);
}

/** Orders give only a schedule with no conflict. With listed trips, the least total trip time needs no search. */
function suitsOrders(searcher: Searcher): boolean {
  const { scenario } = searcher.job;
  const { horizonSeconds } = scenario.rules;
  if (!canSearchOrders(scenario)) return false;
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

function searchOrdersFirst(searcher: Searcher, tripCount: number): void {
  const { thread, settings, scenario } = searcher.job;
  const pacer = new Pacer(searcher);
  const orders = new OrderEngine(searcher);
  for (const point of searcher.front.points) orders.adopt(point);
  pacer.prepare(orders.build());
  pacer.offer(orders);

  const allowsConflicts = scenario.rules.maxConflicts?.total !== 0;
  const tendsFront = allowsConflicts && thread === settings.threads - 1;
  if (tendsFront) {
    // The fast end comes early, so that a run that is interrupted has both ends.
    const workshop = workshopFor(searcher, []);
    pacer.prepare(workshop.buildFastEnd());
    pacer.offer(workshop);
  }
  const largeShare = settings.threads > 1 ? FRONT_SHARES.oneOfSeveral : FRONT_SHARES.onlyThread;
  const frontShare = tripCount <= SMALL_JOB_COUNT ? FRONT_SHARES.small : largeShare;
  pacer.run(orders, tendsFront ? 1 - frontShare : 1);
  pacer.offer(orders);
  if (orders.isAtBound) {
    orders.polish();
    pacer.offer(orders);
  }

  if (!allowsConflicts || searcher.progress() >= 1) return;
  const workshop = workshopFor(searcher, searcher.front.points);
  if (workshop.archive.entries.length === 0) pacer.prepare(workshop.buildFastEnd());
  improve(searcher, pacer, workshop, true);
}

function improve(searcher: Searcher, pacer: Pacer, workshop: Workshop, isSafeEndGiven: boolean): void {
  if (workshop.archive.all.length > 0)
    pacer.run(new StepSearch(workshop, searcher, searcher.bound, isSafeEndGiven), 1);
  pacer.offer(workshop);
}

/** For the trips of the first of the known schedules, where there is one. */
function workshopFor(
  { job: { scenario }, network, random, objective }: Searcher,
  known: Schedule[],
): Workshop {
  const made = known.length > 0 ? madeTrips(scenario, known[0]) : assignDemands(scenario);
  const workshop = new Workshop(scenario, network, [...scenario.trips, ...made], random, objective);
  for (const schedule of known) workshop.adopt(schedule);
  return workshop;
}

function madeTrips(scenario: Scenario, schedule: Schedule): TripToPlan[] {
  const listed = new Set(scenario.trips.map(({ id }) => id));
  const trips = schedule.trips
    .filter(({ id }) => !listed.has(id))
    .sort((a, b) => startSeconds(a) - startSeconds(b));
  return tripsOf(scenario, { trips }).map((trip, at) => ({ ...trip!, demand: trips[at].demand }));
}
