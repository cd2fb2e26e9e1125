// A scenario as the library's users see it, in which every trip has a site, as programs may rely on.
import type * as model from './model/scenario';
import { siteViewOf } from './model/stops';

/** For a trip with `stops`, `site`, `dwellSeconds` and `loadedLeg` describe the first stop, or the end of a transfer. */
export type Trip = model.Trip & Required<Pick<model.Trip, 'site' | 'dwellSeconds' | 'loadedLeg'>>;

export interface Scenario extends model.Scenario {
  trips: Trip[];
}

/** The fields that are added are not enumerable, so the scenario still prints as a valid file. */
export function withSiteViews(scenario: model.Scenario): Scenario {
  const trips = scenario.trips.map((trip) => {
    if (!trip.stops) return trip as Trip;
    const fields = Object.entries(siteViewOf(trip)).map(([name, value]) => [name, { value, writable: true }]);
    return Object.defineProperties({ ...trip }, Object.fromEntries(fields) as PropertyDescriptorMap) as Trip;
  });
  return { ...scenario, trips };
}

export function withoutSiteViews(scenario: model.Scenario): model.Scenario {
  const plain = (trip: model.Trip): model.Trip =>
    trip.stops ? { ...trip, site: undefined, dwellSeconds: undefined, loadedLeg: undefined } : trip;
  return { ...scenario, trips: scenario.trips.map(plain) };
}
