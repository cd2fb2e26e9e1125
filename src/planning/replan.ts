// Live repair: better routes and a better order for all of a running shift that is not yet permitted.
import type { Schedule } from '../model/schedule';
import { Annealing } from './fast/orders/annealing';
import { Comfort } from './fast/orders/comfort';
import { Cooling } from './fast/orders/cooling';
import { itinerariesOf } from './fast/orders/itinerary';
import { Moves } from './fast/orders/moves';
import { RepairProblem } from './fast/orders/repair-problem';
import { withoutImpossibleTrips } from './replan-possible';
import type { ReplanRequest } from './replan-request';
import type { SearchContext } from './search';

export type ReplanContext = Pick<SearchContext, 'random' | 'spend' | 'progress'>;

const REBUILDING_SHARE = 0.2;
const POLISH_FROM = 0.9;
const FRESH_STARTS = 20;

/**
 * Whole routes, the fixed visits first. Trips that a closure with no end makes impossible are left out. A restriction
 * that has not begun is kept from now on. Gives nothing where no way out was found for the vehicles underground.
 */
export function replan(request: ReplanRequest, context: ReplanContext): Schedule | undefined {
  const restrictions = request.restrictions.filter(
    ({ untilSeconds = Infinity }) => untilSeconds > request.nowSeconds,
  );
  const problem = new RepairProblem(withoutImpossibleTrips({ ...request, restrictions }));
  const moves = firstSolution(problem, context);
  if (!moves) return undefined;
  const tripCount = moves.solution.movableTrips().length;
  if (tripCount > 0) {
    const workSeconds = Math.max(1, moves.solution.makespanSeconds() - request.nowSeconds);
    const annealing = new Annealing(
      moves,
      context.random,
      new Cooling(workSeconds, tripCount, REBUILDING_SHARE),
    );
    for (let progress = context.progress(); progress < POLISH_FROM; progress = context.spend())
      annealing.step(progress / POLISH_FROM);
    annealing.returnToBest();
    const comfort = new Comfort(moves, context.random, moves.solution.makespanSeconds());
    while (context.spend() < 1) comfort.step();
  }
  return { trips: problem.write(itinerariesOf(moves.solution)) };
}

/** The current routes and order if they can be kept, and else new ones from the fixed parts on. */
function firstSolution(problem: RepairProblem, { random }: ReplanContext): Moves | undefined {
  // A vehicle that found its way blocked goes first in the next attempt.
  const blockedVehicles: number[] = [];
  for (let attempt = 0; attempt <= FRESH_STARTS; attempt++) {
    const solution = attempt === 0 ? problem.currentSolution() : problem.fixedSolution();
    if (!solution && attempt > 0) break;
    if (!solution) continue;
    const moves = new Moves(solution, random);
    const building = moves.build(blockedVehicles);
    let built = building.next();
    while (!built.done) built = building.next();
    if (!built.value) return moves;
    blockedVehicles.unshift(built.value.job.vehicle);
  }
  return undefined;
}
