// Reads timed visits as steps, in the order of use that their times show.
import type { Visit } from '../../../model/schedule';
import type { RankedStep } from './itinerary';
import { OUTBOUND, RETURN, type Job } from './jobs';
import { NO_RESOURCE, type Roads, type Way } from './roads';

export interface ReadStep extends RankedStep {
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

/** Slots and ranks are left to `rankSteps`. Gives nothing for a route that the roads don't have. */
export function readVisits(
  roads: Roads,
  job: Job,
  visits: readonly Visit[],
  from: ReadFrom = { visit: 0, hasDeparted: true },
): ReadStep[] | undefined {
  if (visits.length === 0) return undefined;
  const steps: ReadStep[] = [];
  const siteVisit = visits.findIndex(({ node }) => node === job.site.node);
  const add = (way: Way, visit: number, beginSeconds: number, endSeconds: number): void => {
    const leg = siteVisit >= 0 && visit >= siteVisit ? RETURN : OUTBOUND;
    const gate = steps.length > 0 || visit === 0 ? roads.gateOf(way, steps.at(-1)?.way) : NO_RESOURCE;
    steps.push({ way, leg, slot: NO_RESOURCE, gate, beginSeconds, rank: 0, endSeconds, visit });
  };
  for (let at = from.visit; ;) {
    const { node, arrive, depart } = visits[at];
    const stop = roads.stopAt.get(node);
    if (!stop) return undefined;
    const isLast = at === visits.length - 1;
    const works = at === siteVisit && job.dwellSeconds > 0;
    const endsAtJunction = isLast && stop === job.to && stop.junction !== NO_RESOURCE;
    const isBehind = at === from.visit && from.hasDeparted;
    if (!isBehind && (works || endsAtJunction || depart > arrive || at === from.standsAt))
      add(stop.stay, at, arrive, depart);
    if (isLast) return steps;
    // Of the ways along one road, a later one is quicker or wider, and opens later.
    const ways = stop.exits.filter(({ nodes }) => nodes.every((one, on) => one === visits[at + on]?.node));
    const way = ways.findLast(({ opensAtSeconds }) => opensAtSeconds <= depart) ?? ways.at(0);
    if (!way) return undefined;
    add(way, at, depart, visits[at + way.segments.length].arrive);
    at += way.segments.length;
  }
}

/** Ranks steps by their times, and gives each the slot that has been free the longest. */
export function rankSteps(routes: ReadStep[][], goesFirst: (step: ReadStep) => boolean = () => false): void {
  const uses = routes.flatMap((route) => route.map((step, at) => ({ step, route, at })));
  uses.sort(
    (a, b) =>
      Number(goesFirst(b.step)) - Number(goesFirst(a.step)) ||
      a.step.beginSeconds - b.step.beginSeconds ||
      compareAlong(a, b, -1) ||
      compareAlong(a, b, 1) ||
      a.step.endSeconds - b.step.endSeconds,
  );
  const freeAt = new Map<number, number>();
  uses.forEach(({ step }, rank) => {
    step.rank = rank;
    const { firstSlot, slotCount } = step.way;
    if (slotCount === 0) return;
    step.slot = firstSlot;
    for (let slot = firstSlot + 1; slot < firstSlot + slotCount; slot++)
      if ((freeAt.get(slot) ?? -1) < (freeAt.get(step.slot) ?? -1)) step.slot = slot;
    freeAt.set(step.slot, step.endSeconds);
  });
}

interface Use {
  route: ReadStep[];
  at: number;
}

/** With no following gap, two vehicles can drive abreast. The one that was or will be ahead on their shared road leads. */
function compareAlong(a: Use, b: Use, direction: number): number {
  for (let on = 0; ; on += direction) {
    const [one, other] = [a.route[a.at + on], b.route[b.at + on]] as (ReadStep | undefined)[];
    if (!one || one.way !== other?.way) return 0;
    const lead = direction < 0 ? one.beginSeconds - other.beginSeconds : one.endSeconds - other.endSeconds;
    if (lead !== 0) return lead;
  }
}
