// A trip as a list of stops, however it was written.
import type { Demand, LoadedLeg, Stop, Trip } from './scenario';

/** A trip, or a demand standing for each of its trips. */
type Written = Pick<Trip, 'site' | 'dwellSeconds' | 'loadedLeg' | 'startsLoaded' | 'stops'>;

export function startsLoaded(trip: Written): boolean {
  return trip.stops || trip.site === undefined ? (trip.startsLoaded ?? false) : trip.loadedLeg === 'outbound';
}

/** One for a trip with a site; none for a transfer. `stops` goes first, as the library gives such a trip a site too. */
export function stopsOf(trip: Written): (Stop & { leavesLoaded: boolean })[] {
  let loaded = startsLoaded(trip);
  if (!trip.stops && trip.site !== undefined) {
    return [{ node: trip.site, dwellSeconds: trip.dwellSeconds ?? 0, leavesLoaded: !loaded }];
  }
  return (trip.stops ?? []).map((stop) => ({
    ...stop,
    leavesLoaded: (loaded = stop.leavesLoaded ?? loaded),
  }));
}

/**
 * Where along a route each stop is made. No leg passes a node twice, so a stop is the first visit to its node after the
 * stop before. The list ends before the first stop that the route doesn't reach.
 */
export function stopIndexes(stops: readonly { node: string }[], route: readonly string[]): number[] {
  const indexes: number[] = [];
  for (const { node } of stops) {
    const index = route.indexOf(node, (indexes.at(-1) ?? 0) + 1);
    if (index < 0) break;
    indexes.push(index);
  }
  return indexes;
}

/** The leg that the segment out of a visit belongs to. */
export function legOutOf(stopAt: readonly number[], visit: number): number {
  let leg = 0;
  while (leg < stopAt.length && visit >= stopAt[leg]) leg++;
  return leg;
}

/** For programs that know only trips with one site: the first stop stands for it, or the end of a transfer. */
export function siteViewOf(
  trip: Written & Pick<Trip, 'to'>,
): Pick<Demand, 'site' | 'dwellSeconds' | 'loadedLeg'> {
  const [first] = stopsOf(trip);
  const loadedLeg: LoadedLeg = startsLoaded(trip) ? 'outbound' : 'return';
  return { site: first?.node ?? trip.to, dwellSeconds: first?.dwellSeconds ?? 0, loadedLeg };
}
