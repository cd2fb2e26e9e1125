// Which work of a running shift can still be done, where roads are closed with no end.
import { compile } from '../model/problem/problem';
import type { Profile } from '../model/problem/profiles';
import { RouteTree } from '../model/problem/route-tree';
import type { Restriction } from '../model/restriction';
import { openLegOf } from './fast/orders/trip-progress';
import type { OpenTrip, ReplanRequest } from './replan-request';

/**
 * Leaves out trips with no route, and the work that waits for them. A vehicle that is stuck underground loses all its
 * trips, and blocks where it is.
 */
export function withoutImpossibleTrips(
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
