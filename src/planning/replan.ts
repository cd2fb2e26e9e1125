// Live repair: better routes, vehicles and order for all of a running shift that is not yet permitted.
import { compile } from '../model/problem/problem';
import type { Profile } from '../model/problem/profiles';
import { RouteTree } from '../model/problem/route-tree';
import type { Restriction } from '../model/restriction';
import type { Schedule } from '../model/schedule';
import { Annealing } from './fast/orders/annealing';
import { Comfort } from './fast/orders/comfort';
import { Cooling, type LargeShares } from './fast/orders/cooling';
import { Moves } from './fast/orders/moves';
import { BY_COST } from './fast/orders/order-search';
import { RepairProblem } from './fast/orders/repair-problem';
import { openLegOf } from './fast/orders/trip-progress';
import { FOREVER } from './fast/orders/way-graph';
import type { OpenTrip, ReplanRequest } from './replan-request';
import type { SearchContext } from './search';

export type ReplanContext = Pick<SearchContext, 'random' | 'spend' | 'progress'>;

const LARGE_SHARES: LargeShares = {
  sweeps: 0.8,
  sweepsFromStepsPerTrip: 50,
  leastRebuilds: 0.2,
  mostRebuilds: 0.2,
};
const POLISH_FROM = 0.9;
const UPSET_SECONDS = 600;
const FRESH_STARTS = 20;
/** Where there is a next thing to try. */
const FEW_FRESH_STARTS = 3;

/**
 * Whole routes, the fixed visits first. Trips that a closure with no end makes impossible are left out, with the work
 * that waits for them. Gives nothing where no way out was found for the vehicles underground.
 */
export function replan(given: ReplanRequest, context: ReplanContext): Schedule | undefined {
  const { nowSeconds } = given;
  const restrictions = given.restrictions.filter(({ untilSeconds = Infinity }) => untilSeconds > nowSeconds);
  const request = { ...given, restrictions };
  // Failing all else, vehicles that stand are overlooked, and a road that is to close for good is closed now.
  const closedNow = restrictions.map((one) =>
    one.type === 'close' && one.untilSeconds === undefined
      ? { ...one, sinceSeconds: Math.min(one.sinceSeconds, nowSeconds) }
      : one,
  );
  const canEase =
    given.standing !== undefined ||
    closedNow.some((one, at) => one.sinceSeconds < restrictions[at].sinceSeconds);
  let problem = new RepairProblem(withoutImpossibleTrips(request), given.standing !== undefined);
  let moves = firstSolution(problem, canEase ? FEW_FRESH_STARTS : FRESH_STARTS, context);
  if (!moves && canEase) {
    problem = new RepairProblem(withoutImpossibleTrips({ ...request, restrictions: closedNow }), false);
    moves = firstSolution(problem, FRESH_STARTS, context);
  }
  if (!moves) return undefined;
  const tripCount = moves.solution.movableTrips().length;
  if (tripCount === 0) return problem.write(moves.solution);

  const workSeconds = Math.max(1, moves.solution.makespanSeconds() - nowSeconds);
  const annealing = new Annealing(moves, context.random, new Cooling(workSeconds, tripCount, LARGE_SHARES));
  for (let progress = context.progress(); progress < POLISH_FROM; progress = context.spend())
    annealing.step(progress / POLISH_FROM);
  const best = problem.solutionOf(annealing.best);
  const comfort = new Comfort(
    new Moves(best, context.random),
    context.random,
    best.makespanSeconds(),
    BY_COST,
  );
  while (context.spend() < 1) comfort.step();
  return problem.write(best);
}

/** The current routes and order if they can be kept, and else new ones from the fixed parts on. */
function firstSolution(
  problem: RepairProblem,
  freshStarts: number,
  { random }: ReplanContext,
): Moves | undefined {
  // A vehicle that found its way blocked goes first in the next attempt.
  const blockedVehicles: number[] = [];
  let upset: Moves | undefined;
  for (let attempt = 0; attempt <= freshStarts; attempt++) {
    const solution = attempt === 0 ? problem.currentSolution() : problem.fixedSolution();
    if (!solution && attempt > 0) break;
    if (!solution || solution.makespanSeconds() >= FOREVER) continue;
    const moves = new Moves(solution, random);
    const building = moves.build(blockedVehicles);
    let built = building.next();
    while (!built.done) built = building.next();
    if (!built.value && solution.makespanSeconds() < FOREVER) {
      if (upset) return upset.finishes.cost() <= moves.finishes.cost() ? upset : moves;
      // In the old order, one that is held for a closure or a break holds up all behind it. A new order may be far better.
      const isUpset =
        solution.agenda.isTimed && solution.makespanSeconds() > problem.expectedEndSeconds + UPSET_SECONDS;
      if (attempt > 0 || !isUpset) return moves;
      upset = moves;
    }
    for (const work of built.value ?? []) if ('job' in work) blockedVehicles.unshift(work.job.vehicle);
  }
  return upset;
}

/**
 * Leaves out trips that closures with no end leave no route for, and the work that waits for them. A vehicle that is
 * stuck underground loses all its trips, and blocks where it is.
 */
function withoutImpossibleTrips(
  request: ReplanRequest,
  lost: ReadonlySet<string> = new Set(),
): ReplanRequest {
  const hasRoute = possibility(request);
  const waitsForLost = ({ after = [] }: { after?: string[] } = {}): boolean =>
    after.some((id) => lost.has(id));
  const demandOf = (open: OpenTrip): { after?: string[] } | undefined =>
    request.scenario.demands?.find(({ id }) => id === open.demand);
  const impossible = request.trips.filter(
    (open) =>
      !hasRoute(open) ||
      (open.fixedVisits === 0 && (waitsForLost(open.trip) || waitsForLost(demandOf(open)))),
  );
  const putOff = (request.activities ?? []).filter(
    ({ activity, hasBegun }) => !hasBegun && waitsForLost(activity),
  );
  if (impossible.length + putOff.length === 0) return request;
  const stuck = impossible.filter(({ fixedVisits }) => fixedVisits > 1);
  const stuckVehicles = new Set(stuck.map(({ trip }) => trip.vehicle));
  const closures = stuck.flatMap(({ visits, fixedVisits, nextMove }): Restriction[] => {
    const [from, to] = visits.slice(fixedVisits - 2, fixedVisits).map(({ node }) => node);
    return nextMove?.type === 'arrive' ? [{ type: 'close', from, to, sinceSeconds: request.nowSeconds }] : [];
  });
  const standing = stuck.filter(({ nextMove }) => nextMove?.type === 'depart');
  const occupied = new Set(standing.map(({ visits, fixedVisits }) => visits[fixedVisits - 1].node));
  // As a site that nobody works at, a bay still ends its blocks, but nobody is sent to stand in it.
  const nodes = request.scenario.nodes.map((node) =>
    node.kind === 'bay' && occupied.has(node.id) ? { ...node, kind: 'site' as const } : node,
  );
  const dropped = request.trips.filter(
    (open) => impossible.includes(open) || stuckVehicles.has(open.trip.vehicle),
  );
  return withoutImpossibleTrips(
    {
      ...request,
      scenario: { ...request.scenario, nodes },
      trips: request.trips.filter((open) => !dropped.includes(open)),
      activities: request.activities?.filter((open) => !putOff.includes(open)),
      restrictions: [...request.restrictions, ...closures],
    },
    new Set([
      ...lost,
      ...dropped.map(({ trip, demand }) => demand ?? trip.id),
      ...putOff.map(({ activity }) => activity.id),
    ]),
  );
}

function possibility({ scenario, restrictions, nowSeconds }: ReplanRequest): (open: OpenTrip) => boolean {
  const problem = compile(scenario, restrictions);
  const trees = new Map<string, RouteTree>();
  const reaches = (profile: Profile, from: string, to: string): boolean => {
    const key = `${profile.index} ${to}`;
    const tree =
      trees.get(key) ??
      new RouteTree(problem.network, to, (arc) =>
        profile.mayDrive(arc) && problem.calendar.entrySeconds(arc, nowSeconds, 1) < Infinity ? 1 : Infinity,
      );
    trees.set(key, tree);
    return tree.costFrom(from) < Infinity;
  };
  return (open) => {
    const { trip, visits, fixedVisits } = open;
    const here = fixedVisits > 0 ? visits[fixedVisits - 1].node : trip.from;
    const legs = problem.taskOf(trip).legs.slice(openLegOf(open));
    return legs.every(({ profile, from, to }, at) => reaches(profile, at === 0 ? here : from, to));
  };
}
