import { groupBy, indexById } from '../../model/collections';
import { startSeconds } from '../../model/schedule';
import { stopsOf } from '../../model/stops';
import { loadSchedule } from '../../store/schedules';
import type { StoredShift } from '../../store/shifts/shifts';
import type { Database } from '../../store/store';
import { revisedSchedule } from './revised';

export interface OpenShiftTrip {
  tripId: string;
  vehicleId: string;
  demandId?: string;
  from: string;
  stops: string[];
  to: string;
  isAdded: boolean;
  hasBegun: boolean;
  startSeconds?: number;
}

/** Vehicle by vehicle: its present trip, those that follow, and those that wait. */
export async function openTripsOf(database: Database, shift: StoredShift): Promise<OpenShiftTrip[]> {
  const { scenario, trips: revised } = await revisedSchedule(database, shift);
  const planned = indexById((await loadSchedule(database, shift.scheduleId)).schedule.trips);
  const [trips, movements] = [indexById(scenario.trips), indexById(revised)];
  const inOrder = groupBy(
    revised.toSorted((a, b) => startSeconds(a) - startSeconds(b)),
    ({ vehicle }) => vehicle,
  );
  const waiting = groupBy(shift.situation.waitingTrips, ({ vehicleId }) => vehicleId);

  return shift.situation.vehicles.flatMap(({ vehicleId, tripId: presentId, routeIndex }) => {
    const scheduledIds = inOrder.get(vehicleId)?.map(({ id }) => id) ?? [];
    const presentAt = presentId === undefined ? -1 : scheduledIds.indexOf(presentId);
    const comingIds = presentAt < 0 ? [] : scheduledIds.slice(presentAt);
    const waitingIds = waiting.get(vehicleId)?.map(({ tripId }) => tripId) ?? [];
    return [...new Set([...comingIds, ...waitingIds])].flatMap((tripId): OpenShiftTrip[] => {
      const [trip, movement] = [trips.get(tripId), movements.get(tripId)];
      if (!trip) return [];
      return [
        {
          ...{ tripId, vehicleId, demandId: (movement ?? planned.get(tripId))?.demand },
          ...{ from: trip.from, stops: stopsOf(trip).map(({ node }) => node), to: trip.to },
          isAdded: !planned.has(tripId),
          hasBegun: tripId === presentId && routeIndex !== undefined,
          startSeconds: movement && comingIds.includes(tripId) ? startSeconds(movement) : undefined,
        },
      ];
    });
  });
}
