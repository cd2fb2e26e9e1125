// Reads timed visits as stages, in the order of use that their times show.
import type { Visit } from '../../../model/schedule';
import type { RankedStage } from './itinerary';
import { OUTBOUND, RETURN, type Job } from './jobs';
import { NO_RESOURCE, type WayGraph, type Way } from './way-graph';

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

/** Slots and ranks are left to `rankStages`. Gives nothing for a route that the roads don't have. */
export function readVisits(
  ways: WayGraph,
  job: Job,
  visits: readonly Visit[],
  from: ReadFrom = { visit: 0, hasDeparted: true },
): ReadStage[] | undefined {
  if (visits.length === 0) return undefined;
  const stages: ReadStage[] = [];
  const siteVisit = visits.findIndex(({ node }) => node === job.site.node);
  const add = (way: Way, visit: number, beginSeconds: number, endSeconds: number): void => {
    const leg = siteVisit >= 0 && visit >= siteVisit ? RETURN : OUTBOUND;
    const gate = stages.length > 0 || visit === 0 ? ways.gateOf(way, stages.at(-1)?.way) : NO_RESOURCE;
    stages.push({ way, leg, slot: NO_RESOURCE, gate, beginSeconds, rank: 0, endSeconds, visit });
  };
  for (let at = from.visit; ;) {
    const { node, arrive, depart } = visits[at];
    const vertex = ways.vertexAt.get(node);
    if (!vertex) return undefined;
    const isLast = at === visits.length - 1;
    const works = at === siteVisit && job.dwellSeconds > 0;
    const endsAtJunction = isLast && vertex === job.to && vertex.junction !== NO_RESOURCE;
    const isBehind = at === from.visit && from.hasDeparted;
    if (!isBehind && (works || endsAtJunction || depart > arrive || at === from.standsAt))
      add(vertex.stay, at, arrive, depart);
    if (isLast) return stages;
    // Of the ways along one road, a later one is quicker or wider, and opens later.
    const along = vertex.exits.filter(({ nodes }) => nodes.every((one, on) => one === visits[at + on]?.node));
    const way = along.findLast(({ opensAtSeconds }) => opensAtSeconds <= depart) ?? along.at(0);
    if (!way) return undefined;
    add(way, at, depart, visits[at + way.segments.length].arrive);
    at += way.segments.length;
  }
}

/** Ranks stages by their times, and gives each the slot that has been free the longest. */
export function rankStages(
  routes: ReadStage[][],
  goesFirst: (stage: ReadStage) => boolean = () => false,
): void {
  const uses = routes.flatMap((route) => route.map((stage, at) => ({ stage, route, at })));
  uses.sort(
    (a, b) =>
      Number(goesFirst(b.stage)) - Number(goesFirst(a.stage)) ||
      a.stage.beginSeconds - b.stage.beginSeconds ||
      compareAlong(a, b, -1) ||
      compareAlong(a, b, 1) ||
      a.stage.endSeconds - b.stage.endSeconds,
  );
  const freeAt = new Map<number, number>();
  uses.forEach(({ stage }, rank) => {
    stage.rank = rank;
    const { firstSlot, slotCount } = stage.way;
    if (slotCount === 0) return;
    stage.slot = firstSlot;
    for (let slot = firstSlot + 1; slot < firstSlot + slotCount; slot++)
      if ((freeAt.get(slot) ?? -1) < (freeAt.get(stage.slot) ?? -1)) stage.slot = slot;
    freeAt.set(stage.slot, stage.endSeconds);
  });
}

interface Use {
  route: ReadStage[];
  at: number;
}

/** With no following gap, two vehicles can drive abreast. The one that was or will be ahead on their shared road leads. */
function compareAlong(a: Use, b: Use, direction: number): number {
  for (let on = 0; ; on += direction) {
    const [one, other] = [a.route[a.at + on], b.route[b.at + on]] as (ReadStage | undefined)[];
    if (!one || one.way !== other?.way) return 0;
    const lead = direction < 0 ? one.beginSeconds - other.beginSeconds : one.endSeconds - other.endSeconds;
    if (lead !== 0) return lead;
  }
}
