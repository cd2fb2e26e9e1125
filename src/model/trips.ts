// Which trip each entry of a schedule stands for, and which vehicles may serve a demand.
import { indexById } from './collections';
import type { Demand, Scenario, Trip, Vehicle } from './scenario';
import { startSeconds, type Movement, type Schedule, type ScheduledTrip } from './schedule';

/** The node that it names, or else the only portal. */
export function homeOf(
  scenario: Pick<Scenario, 'nodes'>,
  vehicle: Pick<Vehicle, 'home'>,
): string | undefined {
  if (vehicle.home !== undefined) return vehicle.home;
  const portals = scenario.nodes.filter((node) => node.kind === 'portal');
  return portals.length === 1 ? portals[0].id : undefined;
}

/** One that the demand names, or of its kind where it names none. It needs a capacity too. */
export function mayServe(demand: Demand, vehicle: Vehicle): boolean {
  const isChosen = demand.vehicles ? demand.vehicles.includes(vehicle.id) : vehicle.kind === demand.kind;
  return isChosen && vehicle.capacity !== undefined;
}

/**
 * The trip that a vehicle would make for a demand, if it can. `from` is where its last trip for any demand ended; its
 * first starts at home.
 */
export function tripForDemand(
  scenario: Pick<Scenario, 'nodes'>,
  demand: Demand,
  vehicle: Vehicle,
  id: string,
  from?: string,
): Trip | undefined {
  const home = mayServe(demand, vehicle) ? homeOf(scenario, vehicle) : undefined;
  if (home === undefined) return undefined;
  const { site, dwellSeconds, earliestStartSeconds, turnaroundSeconds, loadedLeg, after, maxLoadedSeconds } =
    demand;
  const ends = { from: from ?? home, to: demand.to ?? home };
  if (ends.from === site || ends.to === site) return undefined;
  return {
    id,
    vehicle: vehicle.id,
    ...ends,
    ...{ site, dwellSeconds, earliestStartSeconds, turnaroundSeconds, loadedLeg },
    ...(after && { after }),
    ...(maxLoadedSeconds !== undefined && { maxLoadedSeconds }),
  };
}

// Decimal loads don't add up exactly: 0.1 + 0.7 is less than 0.8.
const QUANTITY_SLACK = 1e-9;

export function meetsDemand(demand: Demand, carried: number): boolean {
  return carried >= demand.quantity - QUANTITY_SLACK;
}

/** For each entry of a schedule, its trip: the listed one, or the one made for its demand. Absent where it has none. */
export function tripsOf(
  scenario: Pick<Scenario, 'nodes' | 'vehicles' | 'trips' | 'demands'>,
  schedule: Schedule,
): (Trip | undefined)[] {
  const listed = indexById(scenario.trips);
  const demands = indexById(scenario.demands);
  const vehicles = indexById(scenario.vehicles);
  const made = new Map<ScheduledTrip, Trip | undefined>();
  const lastEnds = new Map<Vehicle, string>();
  const unlisted = schedule.trips.filter(({ id }) => !listed.has(id));
  for (const entry of unlisted.sort((a, b) => startSeconds(a) - startSeconds(b))) {
    const demand = demands.get(entry.demand ?? '');
    const vehicle = vehicles.get(entry.vehicle ?? '');
    const trip =
      demand && vehicle && tripForDemand(scenario, demand, vehicle, entry.id, lastEnds.get(vehicle));
    if (trip) lastEnds.set(vehicle, trip.to);
    made.set(entry, trip);
  }
  return schedule.trips.map((entry) => listed.get(entry.id) ?? made.get(entry));
}

/** The entries of a schedule, each with its vehicle. One whose vehicle can't be told is left out. */
export function movementsOf(scenario: Pick<Scenario, 'trips'>, schedule: Schedule): Movement[] {
  const listed = indexById(scenario.trips);
  return schedule.trips.flatMap((entry) => {
    const vehicle = entry.vehicle ?? listed.get(entry.id)?.vehicle;
    // A spread would give each movement a hidden class of its own, which slows all that reads them.
    return vehicle === undefined ? [] : [Object.assign({}, entry, { vehicle })];
  });
}
