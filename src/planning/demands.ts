// The first choice of vehicles for demands. The default solver improves on it as it searches.
import type { Problem } from '../model/problem/problem';
import { legSeconds, taskSeconds } from '../model/problem/tasks';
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
  /** For each vehicle that can serve it from where it will be. */
  carriers: Map<Vehicle, Carrier>;
  carried: number;
}

/** Trips that meet every demand. Each vehicle drives its own in this order, after its listed trips. */
export function assignDemands(problem: Problem): DemandTrip[] {
  if (problem.demands.length === 0) return [];
  const vehicleFreeAt = afterListedTrips(problem);
  const siteFreeAt = new Map<string, number>();
  const needs = problem.demands.map((demand): Need => ({ demand, carriers: new Map(), carried: 0 }));
  for (const vehicle of problem.vehicles) placeCarrier(problem, needs, vehicle);
  const startOf = ({ trip, outboundSeconds }: Carrier): number =>
    Math.max(
      trip.earliestStartSeconds,
      vehicleFreeAt.get(trip.vehicle) ?? 0,
      (siteFreeAt.get(trip.site!) ?? 0) - outboundSeconds,
    );

  const made: DemandTrip[] = [];
  for (;;) {
    const offers = needs
      .filter(({ demand, carriers, carried }) => carriers.size > 0 && !meetsDemand(demand, carried))
      .map((need) => ({
        need,
        carrier: least([...need.carriers.values()], (one) => startOf(one) + one.tripSeconds),
      }));
    if (offers.length === 0) return nameDemandTrips(problem, withoutSurplus(problem, made, needs));
    // The share that is done is under one second, so it only breaks ties: demands advance together.
    const { need, carrier } = least(
      offers,
      (offer) => startOf(offer.carrier) + offer.need.carried / offer.need.demand.quantity,
    );
    const { trip, vehicle, outboundSeconds, tripSeconds } = carrier;
    const { id, site, dwellSeconds } = need.demand;
    const startSeconds = startOf(carrier);
    vehicleFreeAt.set(vehicle.id, startSeconds + tripSeconds + trip.turnaroundSeconds);
    siteFreeAt.set(
      site,
      startSeconds + outboundSeconds + dwellSeconds / problem.network.standingCapacity(site),
    );
    need.carried += vehicle.capacity!;
    made.push({ ...trip, demand: id });
    if (trip.to !== trip.from) placeCarrier(problem, needs, vehicle, trip.to);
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

function placeCarrier(problem: Problem, needs: Need[], vehicle: Vehicle, from?: string): void {
  for (const { demand, carriers } of needs) {
    const trip = tripForDemand(problem, demand, vehicle, demand.id, from);
    const task = trip && problem.taskOf(trip);
    if (!task || taskSeconds(task) === Infinity) carriers.delete(vehicle);
    else
      carriers.set(vehicle, {
        vehicle,
        trip,
        outboundSeconds: legSeconds(task.legs[0]),
        tripSeconds: taskSeconds(task),
      });
  }
}

function afterListedTrips(problem: Problem): Map<string, number> {
  const freeAt = new Map<string, number>();
  for (const trip of problem.trips) {
    const startSeconds = Math.max(trip.earliestStartSeconds, freeAt.get(trip.vehicle) ?? 0);
    freeAt.set(trip.vehicle, startSeconds + taskSeconds(problem.taskOf(trip)) + trip.turnaroundSeconds);
  }
  return freeAt;
}

/** A large last load can make an earlier small one needless. A trip that takes its vehicle elsewhere has to stay. */
function withoutSurplus(problem: Problem, made: DemandTrip[], needs: Need[]): DemandTrip[] {
  const needOf = new Map(needs.map((need) => [need.demand.id, need]));
  const isNeeded = (trip: DemandTrip): boolean => {
    const need = needOf.get(trip.demand)!;
    const without = need.carried - problem.vehicle(trip.vehicle).capacity!;
    if (!meetsDemand(need.demand, without) || trip.from !== trip.to) return true;
    need.carried = without;
    return false;
  };
  return made.toReversed().filter(isNeeded).reverse();
}

function least<Item>(items: Item[], keyOf: (item: Item) => number): Item {
  return items.reduce((best, item) => (keyOf(item) < keyOf(best) ? item : best));
}
