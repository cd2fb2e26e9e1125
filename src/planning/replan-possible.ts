// Which trips of a running shift can still be done, where roads are closed with no end.
import { Network } from '../model/network';
import type { Restriction } from '../model/restriction';
import { routesTo, type RouteTree } from '../model/routes';
import { fixedSiteVisit } from './fast/orders/trip-progress';
import type { OpenTrip, ReplanRequest } from './replan-request';

/** Leaves out trips with no route. A vehicle that is stuck underground loses all its trips, and blocks where it is. */
export function withoutImpossibleTrips(request: ReplanRequest): ReplanRequest {
  const isPossible = possibility(request);
  const impossible = request.trips.filter((open) => !isPossible(open));
  if (impossible.length === 0) return request;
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
  return withoutImpossibleTrips({
    ...request,
    scenario: { ...request.scenario, nodes },
    trips: request.trips.filter(
      (open) => !impossible.includes(open) && !stuckVehicles.has(open.trip.vehicle),
    ),
    restrictions: [...request.restrictions, ...closures],
  });
}

function possibility({ scenario, restrictions }: ReplanRequest): (open: OpenTrip) => boolean {
  const lasting = restrictions.filter(
    ({ type, untilSeconds }) => type === 'close' && untilSeconds === undefined,
  );
  if (lasting.length === 0) return () => true;
  const network = new Network(scenario);
  const closed = new Set(lasting.map(({ from, to }) => network.segmentBetween(from, to)));
  const trees = new Map<string, RouteTree>();
  const reaches = (from: string, to: string): boolean => {
    const tree =
      trees.get(to) ?? routesTo(network, to, ({ segment }) => (closed.has(segment) ? Infinity : 1));
    trees.set(to, tree);
    return tree.cost.has(from);
  };
  return (open) => {
    const { trip, visits, fixedVisits } = open;
    const here = fixedVisits > 0 ? visits[fixedVisits - 1].node : trip.from;
    if (fixedSiteVisit(open) !== undefined) return reaches(here, trip.to);
    return reaches(here, trip.site) && reaches(trip.site, trip.to);
  };
}
