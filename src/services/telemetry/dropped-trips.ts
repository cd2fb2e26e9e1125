// A trip that is added and then called off before it begins leaves the dispatcher without a trace but its id.
import type { Command, NewTrip } from '../../dispatch/inputs';
import { indexById } from '../../model/collections';
import type { Scenario } from '../../model/scenario';
import type { Movement } from '../../model/schedule';
import { homeOf } from '../../model/trips';
import { rebuildRevisedTrips } from '../../store/shifts/revisions';
import type { Database } from '../../store/store';

export interface DroppedTrip {
  tripId: string;
  vehicleId: string;
  from: string;
  stops: string[];
  to: string;
}

/** Each is pieced together from the last revision that had it, and the action or demand that it came from. */
export async function droppedTripsOf(
  database: Database,
  shiftId: string,
  scenario: Scenario,
  tripIds: string[],
): Promise<DroppedTrip[]> {
  if (tripIds.length === 0) return [];
  const movements = await lastMovementsOf(database, shiftId, tripIds);
  const actions = await database.prisma.shiftAction.findMany({
    where: { shiftId, status: 'DONE' },
    orderBy: { id: 'asc' },
  });
  const commands = actions.map(({ command }) => command as unknown as Command);
  const added = indexById(commands.flatMap((command) => (command.type === 'addTrip' ? command.trip : [])));
  const calls = indexById(
    commands.flatMap((command) =>
      command.type === 'call' && command.id ? { ...command, id: command.id } : [],
    ),
  );
  const [demands, vehicles] = [indexById(scenario.demands), indexById(scenario.vehicles)];

  return tripIds.flatMap((tripId): DroppedTrip[] => {
    const { vehicle, demand = '', visits = [] } = movements.get(tripId) ?? {};
    const given: Partial<NewTrip> = added.get(tripId) ?? calls.get(tripId) ?? demands.get(demand) ?? {};
    const vehicleId = vehicle ?? given.vehicle;
    if (vehicleId === undefined) return [];
    const route = visits.map(({ node }) => node);
    const from = given.from ?? route.at(0) ?? homeOf(scenario, vehicles.get(vehicleId) ?? {}) ?? '';
    const stops = given.site === undefined ? (given.stops ?? []).map(({ node }) => node) : [given.site];
    return [{ tripId, vehicleId, from, stops, to: given.to ?? route.at(-1) ?? from }];
  });
}

async function lastMovementsOf(
  database: Database,
  shiftId: string,
  tripIds: string[],
): Promise<Map<string, Movement>> {
  const removals = await database.prisma.revision.findMany({
    where: { shiftId, removedTripIds: { hasSome: tripIds } },
    select: { number: true, removedTripIds: true },
    orderBy: { number: 'asc' },
  });
  const movements = new Map<string, Movement>();
  for (const { number, removedTripIds } of removals) {
    const before = await rebuildRevisedTrips(database, shiftId, number - 1);
    for (const trip of before.filter(({ id }) => removedTripIds.includes(id))) movements.set(trip.id, trip);
  }
  return movements;
}
