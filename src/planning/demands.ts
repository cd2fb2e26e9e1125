// The first choice of vehicles for demands. The default solver improves on it as it searches.
import { indexById } from '../model/collections';
import { Network } from '../model/network';
import { QuickestRoutes } from '../model/routes';
import type { Demand, Scenario, Trip, Vehicle } from '../model/scenario';
import { meetsDemand, tripForDemand } from '../model/trips';

export type DemandTrip = Trip & { demand: string };

interface Carrier {
  vehicle: Vehicle;
  trip: Trip;
  outboundSeconds: number;
  tripSeconds: number;
}

interface Need {
  demand: Demand;
  carriers: Carrier[];
  carried: number;
}

/** Trips that meet every demand. Each vehicle drives its own in this order, after its listed trips. */
export function assignDemands(scenario: Scenario): DemandTrip[] {
  if (scenario.demands.length === 0) return [];
  const network = new Network(scenario);
  const routes = new QuickestRoutes(network, scenario.rules.timeStepSeconds);
  const vehicleFreeAt = afterListedTrips(scenario, routes);
  const siteFreeAt = new Map<string, number>();
  const needs = scenario.demands.map((demand): Need => ({
    demand,
    carriers: carriersOf(scenario, routes, demand),
    carried: 0,
  }));
  const startOf = ({ trip, outboundSeconds }: Carrier): number =>
    Math.max(
      trip.earliestStartSeconds,
      vehicleFreeAt.get(trip.vehicle) ?? 0,
      (siteFreeAt.get(trip.site) ?? 0) - outboundSeconds,
    );

  const made: DemandTrip[] = [];
  for (;;) {
    const offers = needs
      .filter(({ demand, carriers, carried }) => carriers.length > 0 && !meetsDemand(demand, carried))
      .map((need) => ({ need, carrier: least(need.carriers, (one) => startOf(one) + one.tripSeconds) }));
    if (offers.length === 0) return nameDemandTrips(scenario, withoutSurplus(scenario, made, needs));
    // The share that is done is under one second, so it only breaks ties: demands advance together.
    const { need, carrier } = least(
      offers,
      (offer) => startOf(offer.carrier) + offer.need.carried / offer.need.demand.quantity,
    );
    const { trip, vehicle, outboundSeconds, tripSeconds } = carrier;
    const startSeconds = startOf(carrier);
    vehicleFreeAt.set(vehicle.id, startSeconds + tripSeconds + trip.turnaroundSeconds);
    const serviceSeconds = trip.dwellSeconds / network.standingCapacity(trip.site);
    siteFreeAt.set(trip.site, startSeconds + outboundSeconds + serviceSeconds);
    need.carried += vehicle.capacity!;
    made.push({ ...trip, demand: need.demand.id });
  }
}

/** Numbers each demand's trips in the order given, passing over ids that are taken. */
export function nameDemandTrips<Made extends { id: string; demand: string }>(
  scenario: Pick<Scenario, 'trips'>,
  made: readonly Made[],
): Made[] {
  const taken = new Set(scenario.trips.map(({ id }) => id));
  const lastNumbers = new Map<string, number>();
  return made.map((trip) => {
    let number = (lastNumbers.get(trip.demand) ?? 0) + 1;
    while (taken.has(`${trip.demand}/${number}`)) number++;
    lastNumbers.set(trip.demand, number);
    const id = `${trip.demand}/${number}`;
    taken.add(id);
    return { ...trip, id };
  });
}

function carriersOf(scenario: Scenario, routes: QuickestRoutes, demand: Demand): Carrier[] {
  return scenario.vehicles.flatMap((vehicle): Carrier[] => {
    const trip = tripForDemand(scenario, demand, vehicle, demand.id);
    if (!trip) return [];
    const tripSeconds = routes.tripSeconds(trip, vehicle);
    const outboundSeconds = routes.legSeconds(trip, vehicle, 'outbound');
    return tripSeconds < Infinity ? [{ vehicle, trip, outboundSeconds, tripSeconds }] : [];
  });
}

function afterListedTrips(scenario: Scenario, routes: QuickestRoutes): Map<string, number> {
  const vehicles = indexById(scenario.vehicles);
  const freeAt = new Map<string, number>();
  for (const trip of scenario.trips) {
    const startSeconds = Math.max(trip.earliestStartSeconds, freeAt.get(trip.vehicle) ?? 0);
    const tripSeconds = routes.tripSeconds(trip, vehicles.get(trip.vehicle)!);
    freeAt.set(trip.vehicle, startSeconds + tripSeconds + trip.turnaroundSeconds);
  }
  return freeAt;
}

/** A large last load can make an earlier small one needless. */
function withoutSurplus(scenario: Scenario, made: DemandTrip[], needs: Need[]): DemandTrip[] {
  const vehicles = indexById(scenario.vehicles);
  const needOf = new Map(needs.map((need) => [need.demand.id, need]));
  const isNeeded = (trip: DemandTrip): boolean => {
    const need = needOf.get(trip.demand)!;
    const without = need.carried - vehicles.get(trip.vehicle)!.capacity!;
    if (!meetsDemand(need.demand, without)) return true;
    need.carried = without;
    return false;
  };
  return made.toReversed().filter(isNeeded).reverse();
}

function least<Item>(items: Item[], keyOf: (item: Item) => number): Item {
  return items.reduce((best, item) => (keyOf(item) < keyOf(best) ? item : best));
}
