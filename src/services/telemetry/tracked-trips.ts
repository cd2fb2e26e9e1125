// A vehicle's trips as its stored track shows them, with the fixes that came too late for the dispatcher.
import type { Movement, Visit } from '../../model/schedule';
import type { Atlas } from '../../tracking/atlas';
import { seenMovementsOf, type VehicleTrack } from '../../tracking/movements';

/** A track may skip nodes of the route, but not at more than this many times the vehicle's speed. */
const MOST_HASTE = 2;

export interface DrivenTrip extends Movement {
  /** Whether it has come to the end of its route. */
  isOver: boolean;
}

/** A node of the vehicle's routes, laid end to end. One trip's end is the next one's start. */
interface Waypoint {
  node: string;
  meters: number;
  /** In seconds from the shift's start. */
  seen?: Pick<Visit, 'arrive' | 'depart'>;
}

/** `trips` are the vehicle's, in their order and with their last routes. Those that it has not begun are left out. */
export function trackedTrips(
  atlas: Atlas,
  trips: readonly Movement[],
  track: VehicleTrack,
  { startMs, sinceMs, untilMs }: { startMs: number; sinceMs: number; untilMs: number },
): DrivenTrip[] {
  const chain: Waypoint[] = [];
  const firsts = trips.map(({ visits }) => {
    const first = chain.length - Number(chain.at(-1)?.node === visits[0].node);
    for (const { node } of visits.slice(chain.length - first)) {
      const last = chain.at(-1);
      chain.push({
        node,
        meters: last ? last.meters + (atlas.network.segmentBetween(last.node, node)?.lengthMeters ?? 0) : 0,
      });
    }
    return first;
  });
  const seen = seenMovementsOf(atlas, track)
    .flatMap(({ visits, startsUnseen, endsUnseen }) =>
      visits.slice(Number(startsUnseen), endsUnseen ? -1 : undefined),
    )
    .filter(({ arrive, depart }) => depart >= sinceMs / 1000 && arrive <= untilMs / 1000)
    .map(({ node, arrive, depart }) => ({
      node,
      arrive: arrive - startMs / 1000,
      depart: Math.min(depart, untilMs / 1000) - startMs / 1000,
    }));
  const { speedKph, loadedSpeedKph } = atlas.vehicle(track.vehicle.id);
  const topSpeed = Math.max(speedKph, loadedSpeedKph) / 3.6;
  const reached = follow(chain, seen, MOST_HASTE * topSpeed);
  fillGaps(chain, topSpeed);

  return trips.flatMap((trip, at): DrivenTrip[] => {
    const own = chain.slice(firsts[at], Math.min(reached + 1, firsts[at] + trip.visits.length));
    if (own.length < 2) return [];
    const isOver = own.length === trip.visits.length;
    // Its time in the yard belongs to neither trip.
    const visits = own.map(({ node, seen: times }, index): Visit => {
      const [arrive, depart] = [Math.round(times!.arrive), Math.round(times!.depart)];
      return {
        node,
        arrive: index === 0 ? depart : arrive,
        depart: isOver && index === own.length - 1 ? arrive : depart,
      };
    });
    return [{ ...trip, visits, isOver }];
  });
}

/** Marks the waypoints that were seen, and gives the index of the last. What fits nowhere was off the route. */
function follow(chain: Waypoint[], seen: readonly Visit[], mostMetersPerSecond: number): number {
  let reached = -1;
  for (const { node, arrive, depart } of seen) {
    const last = reached < 0 ? undefined : chain[reached];
    if (last?.node === node) {
      last.seen!.depart = Math.max(last.seen!.depart, depart);
      continue;
    }
    const mostMeters = (last?.meters ?? 0) + (arrive - (last?.seen!.depart ?? 0)) * mostMetersPerSecond;
    for (
      let next = reached + 1;
      next < chain.length && (next === reached + 1 || chain[next].meters <= mostMeters);
      next++
    ) {
      if (chain[next].node !== node) continue;
      chain[next].seen = { arrive, depart };
      reached = next;
      break;
    }
  }
  return reached;
}

/** Between two sightings it drove at an even speed, and before the first at its own. */
function fillGaps(chain: Waypoint[], metersPerSecond: number): void {
  let before = -1;
  chain.forEach(({ seen, meters }, at) => {
    if (!seen) return;
    const last = before < 0 ? undefined : chain[before];
    const pace = last ? (seen.arrive - last.seen!.depart) / (meters - last.meters || 1) : 1 / metersPerSecond;
    for (const skipped of chain.slice(before + 1, at)) {
      const seconds = seen.arrive - (meters - skipped.meters) * pace;
      skipped.seen = { arrive: seconds, depart: seconds };
    }
    before = at;
  });
}
