// How far a trip of a running shift has come, and what that leaves open.
import { roundUpToStep } from '../../../model/driving';
import type { Network } from '../../../model/network';
import type { Trip } from '../../../model/scenario';
import type { OpenTrip, ReplanRequest } from '../../replan-request';
import { OUTBOUND, RETURN } from './jobs';
import type { ReadFrom } from './read-visits';

export interface TripProgress {
  open: OpenTrip;
  trip: Trip;
  readFrom: ReadFrom;
  /** The earliest time for its first move that is not permitted. */
  readySeconds: number;
  leg: number;
  /** Its whole route is fixed. */
  hasNoChoice: boolean;
  mayTurnBack: boolean;
  /** Nodes that it may not come back to on this leg. */
  passed: string[];
  /** Where it has yet to start, work or end, and other nodes that its stages begin or end at. */
  terminals: string[];
  breaks: string[];
}

/** The index of the visit to the site, where the fixed part has one. */
export function fixedSiteVisit({ trip, visits, fixedVisits }: OpenTrip): number | undefined {
  const at = visits.findIndex(({ node }) => node === trip.site);
  return at >= 0 && at < fixedVisits ? at : undefined;
}

export function tripProgress(open: OpenTrip, request: ReplanRequest, network: Network): TripProgress {
  const { trip, visits, fixedVisits, nextMove } = open;
  const last = fixedVisits - 1;
  const nodes = visits.map(({ node }) => node);
  const siteVisit = fixedSiteVisit(open);
  const isAboutToWork = siteVisit === last && nextMove?.type === 'arrive' && trip.dwellSeconds > 0;
  const leg = siteVisit === undefined || isAboutToWork ? OUTBOUND : RETURN;
  const readFrom = firstThatMatters(open, request);
  const readySeconds =
    fixedVisits === 0
      ? Math.max(request.nowSeconds, trip.earliestStartSeconds)
      : nextMove
        ? Math.max(request.nowSeconds, nextMove.readySeconds)
        : visits[last].arrive;

  const legEnd = leg === OUTBOUND ? nodes.indexOf(trip.site) : nodes.length;
  const ahead = nodes.slice(Math.max(0, last), legEnd + 1);
  const isClosed = (from: string, to: string): boolean =>
    request.restrictions.some(
      (one) =>
        one.type === 'close' && network.segmentBetween(one.from, one.to) === network.segmentBetween(from, to),
    );
  // Nobody is told to turn round but for a closure ahead, or where the route does so already.
  const mayTurnBack = ahead.some(
    (node, at) => at > 0 && (isClosed(ahead[at - 1], node) || node === nodes[last - 1]),
  );
  const behind = nodes.slice(leg === RETURN ? siteVisit : 0, Math.max(0, last));
  const isPause = (node: string, at: number): boolean =>
    at >= readFrom.visit && (nodes[at - 1] === nodes[at + 1] || visits[at].depart > visits[at].arrive);
  const hasWorked = siteVisit !== undefined && (siteVisit < readFrom.visit || trip.dwellSeconds === 0);
  return {
    open,
    trip,
    readFrom,
    readySeconds: roundUpToStep(readySeconds, request.scenario.rules.timeStepSeconds),
    leg,
    hasNoChoice: fixedVisits > 0 && (!nextMove || (leg === RETURN && nodes[last] === trip.to)),
    mayTurnBack,
    passed: mayTurnBack ? [] : behind.filter((node) => !ahead.includes(node)),
    terminals: [...(fixedVisits <= 1 ? [trip.from] : []), trip.to, ...(hasWorked ? [] : [trip.site])],
    breaks: [
      trip.from,
      trip.site,
      ...[nodes[readFrom.visit], nodes[last], nodes.at(-1)].flatMap((node) => node ?? []),
      ...nodes.filter(isPause),
    ],
  };
}

/** Stages that ended more than a clearance ago bind nobody. */
function firstThatMatters({ visits, fixedVisits, nextMove }: OpenTrip, request: ReplanRequest): ReadFrom {
  const { junctionClearanceSeconds, opposingClearanceSeconds, followingGapSeconds } = request.scenario.rules;
  const sinceSeconds =
    request.nowSeconds - Math.max(junctionClearanceSeconds, opposingClearanceSeconds, followingGapSeconds);
  const last = fixedVisits - 1;
  const standsAt = nextMove?.type === 'depart' && last > 0 ? last : undefined;
  if (standsAt !== undefined && visits[last].arrive < sinceSeconds)
    return { visit: last, hasDeparted: false, standsAt };
  const visit = Math.max(
    0,
    visits.findLastIndex(({ arrive }, at) => at < last && arrive < sinceSeconds),
  );
  return { visit, hasDeparted: visit === 0 || visits[visit].depart < sinceSeconds, standsAt };
}
