// How far a trip of a running shift has come, and what that leaves open.
import type { Problem } from '../../../model/problem/problem';
import type { Visit } from '../../../model/schedule';
import { stopIndexes, stopsOf } from '../../../model/stops';
import type { OpenTrip } from '../../replan-request';
import type { ReadFrom } from './read-visits';

export interface TripProgress {
  open: OpenTrip;
  stopAt: number[];
  readFrom: ReadFrom;
  /** As a job has it. */
  past: Visit[];
  /** The earliest time for its first move that is not permitted. */
  readySeconds: number;
  leg: number;
  /** In the sense of `after`. */
  hasBegun: boolean;
  /** Its whole route is fixed. */
  hasNoChoice: boolean;
  mayTurnBack: boolean;
  /** Nodes that it may not come back to on this leg. */
  passed: string[];
  /** Where it has yet to start, stop or end, and other nodes that its stages begin or end at. */
  terminals: string[];
  pauses: string[];
}

function stopVisitsOf({ trip, visits, stopVisits }: OpenTrip): number[] {
  return (
    stopVisits ??
    stopIndexes(
      stopsOf(trip),
      visits.map(({ node }) => node),
    )
  );
}

/** The leg that its first free move belongs to. One that is yet to arrive at a stop is on the leg that ends there. */
export function openLegOf(open: OpenTrip): number {
  const arrived = open.fixedVisits - (open.nextMove?.type === 'arrive' ? 1 : 0);
  return stopVisitsOf(open).filter((visit) => visit < arrived).length;
}

export function tripProgress(open: OpenTrip, problem: Problem, nowSeconds: number): TripProgress {
  const { trip, visits, fixedVisits, nextMove } = open;
  const { stops } = problem.taskOf(trip);
  const last = fixedVisits - 1;
  const nodes = visits.map(({ node }) => node);
  const stopAt = stopVisitsOf(open);
  const leg = openLegOf(open);
  const readFrom = firstThatMatters(open, problem, nowSeconds);
  const readySeconds =
    fixedVisits === 0
      ? Math.max(nowSeconds, trip.earliestStartSeconds)
      : nextMove
        ? Math.max(nowSeconds, nextMove.readySeconds)
        : visits[last].arrive;

  const ahead = nodes.slice(Math.max(0, last), (stopAt[leg] ?? nodes.length) + 1);
  const isClosed = (from: string, to: string): boolean => {
    const arc = problem.network.arcBetween(from, to);
    return arc !== undefined && problem.calendar.closures(arc).length > 0;
  };
  // Nobody is told to turn round but for a closure ahead, or where the route does so already.
  const mayTurnBack = ahead.some(
    (node, at) => at > 0 && (isClosed(ahead[at - 1], node) || node === nodes[last - 1]),
  );
  const behind = nodes.slice(stopAt[leg - 1] ?? 0, Math.max(0, last));
  const isPause = (node: string, at: number): boolean =>
    at >= readFrom.visit && (nodes[at - 1] === nodes[at + 1] || visits[at].depart > visits[at].arrive);
  const isLeft = (visit: number): boolean => visit < readFrom.visit + Number(readFrom.hasDeparted);
  const stopsAhead = stops.filter(
    (stop, at) => at >= leg || (stopAt[at] >= readFrom.visit && stop.dwellSeconds > 0),
  );
  return {
    open,
    stopAt,
    readFrom,
    past: fixedVisits > 1 ? [0, ...stopAt.filter(isLeft)].map((visit) => visits[visit]) : [],
    readySeconds: problem.onStep(readySeconds),
    leg,
    hasBegun: stops.length > 0 ? leg > 0 : fixedVisits > 1,
    hasNoChoice: fixedVisits > 0 && (!nextMove || (leg === stops.length && nodes[last] === trip.to)),
    mayTurnBack,
    passed: mayTurnBack ? [] : behind.filter((node) => !ahead.includes(node)),
    terminals: [...(fixedVisits <= 1 ? [trip.from] : []), trip.to, ...stopsAhead.map(({ node }) => node)],
    pauses: [
      trip.from,
      ...stops.map(({ node }) => node),
      ...[nodes[readFrom.visit], nodes[last], nodes.at(-1)].flatMap((node) => node ?? []),
      ...nodes.filter(isPause),
    ],
  };
}

/** Stages that ended more than a clearance ago bind nobody. */
function firstThatMatters(
  { visits, fixedVisits, nextMove }: OpenTrip,
  { rules }: Problem,
  nowSeconds: number,
): ReadFrom {
  const { junctionClearanceSeconds, opposingClearanceSeconds, followingGapSeconds } = rules;
  const sinceSeconds =
    nowSeconds - Math.max(junctionClearanceSeconds, opposingClearanceSeconds, followingGapSeconds);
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
