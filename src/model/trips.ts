// Which trip each entry of a schedule stands for, and which vehicles may serve a demand.
import { indexById } from './collections';
import type { Demand, Scenario, Trip, Vehicle } from './scenario';
import type { Movement, Schedule } from './schedule';

/** A vehicle's portal: the one it names, or else the only one. */
export function homeOf(
  scenario: Pick<Scenario, 'nodes'>,
  vehicle: Pick<Vehicle, 'home'>,
): string | undefined {
  if (vehicle.home !== undefined) return vehicle.home;
  const portals = scenario.nodes.filter((node) => node.kind === 'portal');
  return portals.length === 1 ? portals[0].id : undefined;
}

/** The trip that a vehicle would make for a demand, or nothing where it is of another kind or has no capacity or home. */
export function tripForDemand(
  scenario: Scenario,
  demand: Demand,
  vehicle: Vehicle,
  id: string,
): Trip | undefined {
  if (vehicle.kind !== demand.kind || vehicle.capacity === undefined) return undefined;
  const home = homeOf(scenario, vehicle);
  if (home === undefined || home === demand.site) return undefined;
  const { site, dwellSeconds, earliestStartSeconds, turnaroundSeconds, loadedLeg } = demand;
  const work = { site, dwellSeconds, earliestStartSeconds, turnaroundSeconds, loadedLeg };
  return { id, vehicle: vehicle.id, from: home, to: home, ...work };
}

// Decimal loads don't add up exactly: 0.1 + 0.7 is less than 0.8.
const QUANTITY_SLACK = 1e-9;

export function meetsDemand(demand: Demand, carried: number): boolean {
  return carried >= demand.quantity - QUANTITY_SLACK;
}

/** For each entry of a schedule, its trip: the listed one, or the one made for its demand. Absent where it has none. */
export function tripsOf(scenario: Scenario, schedule: Schedule): (Trip | undefined)[] {
  const listed = indexById(scenario.trips);
  const demands = indexById(scenario.demands);
  const vehicles = indexById(scenario.vehicles);
  return schedule.trips.map((entry) => {
    if (listed.has(entry.id)) return listed.get(entry.id);
    const demand = demands.get(entry.demand ?? '');
    const vehicle = vehicles.get(entry.vehicle ?? '');
    return demand && vehicle && tripForDemand(scenario, demand, vehicle, entry.id);
  });
}

/** The entries of a schedule, each with its vehicle. One whose vehicle can't be told is left out. */
export function movementsOf(scenario: Pick<Scenario, 'trips'>, schedule: Schedule): Movement[] {
  const listed = indexById(scenario.trips);
  return schedule.trips.flatMap((entry) => {
    const vehicle = entry.vehicle ?? listed.get(entry.id)?.vehicle;
    return vehicle === undefined ? [] : [{ ...entry, vehicle }];
  });
}
