// A shift's schedules: as revised, and as far as it has been driven.
import { roundUpToStep } from '../../model/driving';
import type { Restriction } from '../../model/restriction';
import type { Scenario } from '../../model/scenario';
import type { Movement } from '../../model/schedule';
import { loadSchedule } from '../../store/schedules';
import { loadRevisedTrips } from '../../store/shifts/revisions';
import type { StoredShift } from '../../store/shifts/shifts';
import type { Database } from '../../store/store';

export interface ShiftSchedule {
  scenarioVersionId: string;
  /** With the trips that were added to the shift. */
  scenario: Scenario;
  trips: Movement[];
  restrictions: Restriction[];
}

export async function revisedSchedule(
  database: Database,
  shift: StoredShift,
  revision = shift.revision,
): Promise<ShiftSchedule> {
  const { scenario, versionId } = await loadSchedule(database, shift.scheduleId);
  const { addedTrips, restrictions } = shift.situation;
  return {
    scenarioVersionId: versionId,
    scenario: { ...scenario, trips: [...scenario.trips, ...addedTrips] },
    trips: await loadRevisedTrips(database, shift.id, revision),
    restrictions,
  };
}

/** Only the visits that positions have shown. A stay that is not over ends at the vehicle's last fix. */
export async function drivenSchedule(database: Database, shift: StoredShift): Promise<ShiftSchedule> {
  const revised = await revisedSchedule(database, shift);
  const vehicles = new Map(shift.situation.vehicles.map((vehicle) => [vehicle.vehicleId, vehicle]));
  const trips = revised.trips.flatMap((trip): Movement[] => {
    const { tripId, routeIndex = -1, lastFixSeconds } = vehicles.get(trip.vehicle) ?? {};
    if (lastFixSeconds === undefined) return [];
    const seenUntil = roundUpToStep(lastFixSeconds, revised.scenario.rules.timeStepSeconds);
    const visits = trip.visits
      .filter(({ arrive }, at) => (trip.id === tripId ? at <= routeIndex : arrive <= seenUntil))
      .map((visit) => ({ ...visit, depart: Math.max(visit.arrive, Math.min(visit.depart, seenUntil)) }));
    return visits.length > 0 ? [{ ...trip, visits }] : [];
  });
  return { ...revised, trips };
}
