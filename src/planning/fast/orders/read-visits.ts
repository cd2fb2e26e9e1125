// Reads timed visits as stages, in the order of use that their times show.
import { overlaps } from '../../../model/problem/calendar';
import type { Visit } from '../../../model/schedule';
import { legOutOf } from '../../../model/stops';
import type { RankedStage } from './itinerary';
import type { Job } from './jobs';
import type { Solution } from './solution';
import { isStay, NO_RESOURCE, slotsOf, type Vertex, type Way, type WayGraph } from './way-graph';

export interface ReadStage extends RankedStage {
  beginSeconds: number;
  endSeconds: number;
  /** The visit at which it begins. */
  visit: number;
}

/** Where in a trip to begin reading: at the arrival of a visit, or at its departure. */
export interface ReadFrom {
  visit: number;
  hasDeparted: boolean;
  /** A visit that is a stay even if it takes no time. */
  standsAt?: number;
}

/** Slots and ranks are left to `rankStages`. Gives nothing for a route that the ways don't have. */
export function readVisits(
  ways: WayGraph,
  job: Job,
  visits: readonly Visit[],
  stopAt: readonly number[],
  from: ReadFrom = { visit: 0, hasDeparted: true },
): ReadStage[] | undefined {
  if (visits.length === 0) return undefined;
  const stages: ReadStage[] = [];
  const add = (way: Way, visit: number, beginSeconds: number, endSeconds: number): void => {
    const gate = stages.length > 0 || visit === 0 ? ways.gateOf(way, stages.at(-1)?.way) : NO_RESOURCE;
    const leg = legOutOf(stopAt, visit);
    stages.push({
      way,
      leg,
      slot: NO_RESOURCE,
      gate,
      heldUntilSeconds: 0,
      rank: 0,
      beginSeconds,
      endSeconds,
      visit,
    });
  };
  const wayFrom = ({ exits }: Vertex, at: number): Way | undefined => {
    const along = exits.filter(
      (way) =>
        way.isForAlone === (job.task.vehicle.alone ?? false) &&
        way.nodes.every((node, on) => node === visits[at + on]?.node) &&
        ways.mayFollow(way, stages.at(-1)?.way),
    );
    // Of the ways along one road, a later one is quicker or wider, and is closed for longer.
    const isOpen = ({ opensAtSeconds, closures, arcs }: Way): boolean =>
      opensAtSeconds <= visits[at].depart &&
      !closures.some((span) => overlaps(span, visits[at].depart, visits[at + arcs.length].arrive));
    return along.findLast(isOpen) ?? along.at(0);
  };
  for (let at = from.visit; ;) {
    const { node, arrive, depart } = visits[at];
    const vertex = ways.vertexAt.get(node);
    if (!vertex) return undefined;
    const isLast = at === visits.length - 1;
    const ending = isLast && vertex === job.to ? job.ending : undefined;
    const works = stopAt.includes(at) && job.legs[legOutOf(stopAt, at)].beginsWithStay;
    const isBehind = at === from.visit && from.hasDeparted;
    if (!isBehind && (works || ending || depart > arrive || at === from.standsAt))
      add(ending ?? vertex.stay, at, arrive, depart);
    if (isLast) return stages;
    const way = wayFrom(vertex, at);
    if (!way) return undefined;
    add(way, at, depart, visits[at + way.arcs.length].arrive);
    at += way.arcs.length;
  }
}

/** A trip that waits for other work, or has deadlines, was timed with care: leaving as soon as it could would spoil that. */
export function isTimedWithCare({ hasDeadline, after }: Job): boolean {
  return hasDeadline || after.length > 0;
}

/** Has a trip leave its start and its stays no sooner than it was read to. */
export function keepDepartures(stages: ReadStage[]): void {
  stages.forEach((stage, at) => {
    if (at === 0 || isStay(stages[at - 1].way)) stage.heldUntilSeconds = stage.beginSeconds;
  });
}

/**
 * For the routes of a solution's trips, which are all out. Ranks the stages by their times, and gives each the slot that
 * has been free the longest. Gives the ranks of activities that start at the given times.
 */
export function rankStages(
  solution: Solution,
  routes: ReadStage[][],
  activityStarts: number[],
  goesFirst: (stage: ReadStage) => boolean = () => false,
): number[] {
  const uses = routes.flatMap((route, trip) => route.map((stage, at) => ({ stage, route, at, trip })));
  uses.sort(
    (a, b) =>
      Number(goesFirst(b.stage)) - Number(goesFirst(a.stage)) ||
      a.stage.beginSeconds - b.stage.beginSeconds ||
      compareAlong(a, b, -1) ||
      compareAlong(a, b, 1) ||
      a.stage.endSeconds - b.stage.endSeconds,
  );
  const { graph, berths, chains, trips } = solution;
  const startOf = (vehicle: number, rank: number): number =>
    routes[chains[vehicle][rank]?.index]?.[0]?.beginSeconds ?? Infinity;
  const freeAt = new Map<number, number>();
  for (const vehicle of chains.keys())
    for (const claim of berths.claimsOf(vehicle)) freeAt.set(graph.slot[claim], startOf(vehicle, 0));
  uses.forEach(({ stage, trip }, rank) => {
    stage.rank = rank;
    if (stage.way.slotCount === 0) return;
    const { vehicle, to } = trips[trip].job;
    stage.slot = slotsOf(stage.way).reduce((best, slot) =>
      (freeAt.get(slot) ?? -1) < (freeAt.get(best) ?? -1) ? slot : best,
    );
    const isStand = stage.way === to.stand;
    freeAt.set(
      stage.slot,
      isStand ? startOf(vehicle, chains[vehicle].indexOf(trips[trip]) + 1) : stage.endSeconds,
    );
  });
  return activityStarts.map((seconds) => {
    const rank = uses.findIndex(({ stage }) => !goesFirst(stage) && stage.beginSeconds > seconds);
    // Activities between the same two stages keep the order of their starts.
    return (rank < 0 ? uses.length : rank) - 1 / (2 + Math.max(0, seconds));
  });
}

interface StageUse {
  route: ReadStage[];
  at: number;
}

/** With no following gap, two vehicles can drive abreast. The one that was or will be ahead on their shared road leads. */
function compareAlong(a: StageUse, b: StageUse, direction: number): number {
  for (let on = 0; ; on += direction) {
    const [one, other] = [a.route[a.at + on], b.route[b.at + on]] as (ReadStage | undefined)[];
    if (!one || one.way !== other?.way) return 0;
    const lead = direction < 0 ? one.beginSeconds - other.beginSeconds : one.endSeconds - other.endSeconds;
    if (lead !== 0) return lead;
  }
}
