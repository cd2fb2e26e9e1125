// What has been driven of a shift: as the dispatcher saw it, and put right by fixes that came too late for it.
import { groupBy, indexById } from '../../model/collections';
import { roundUpToStep } from '../../model/driving';
import { startSeconds } from '../../model/schedule';
import { loadShift, type StoredShift } from '../../store/shifts/shifts';
import type { Database } from '../../store/store';
import { vehiclesWithUnheardFixes } from '../../store/telemetry/positions';
import { readSteps } from '../../store/telemetry/tracks';
import { Atlas } from '../../tracking/atlas';
import { trackedTrips, type DrivenTrip } from '../telemetry/tracked-trips';
import { revisedSchedule, type ShiftSchedule } from './revised';

/** Only the visits that positions have shown. A stay that is not over ends at the vehicle's last fix. */
export async function drivenSchedule(
  database: Database,
  shift: StoredShift,
): Promise<ShiftSchedule & { trips: DrivenTrip[] }> {
  const revised = await revisedSchedule(database, shift);
  const tracked = indexById(await trackedTripsOf(database, shift));
  const vehicles = new Map(shift.situation.vehicles.map((vehicle) => [vehicle.vehicleId, vehicle]));
  const waitingIds = new Set(shift.situation.waitingTrips.map(({ tripId }) => tripId));
  const movements = indexById(revised.trips);
  const trips = revised.trips.flatMap((trip): DrivenTrip[] => {
    const {
      tripId: presentId,
      routeIndex = -1,
      lastFixSeconds = -Infinity,
    } = vehicles.get(trip.vehicle) ?? {};
    const present = presentId === undefined ? undefined : movements.get(presentId);
    // Not by the time of the last fix: a revision never drives faster than planned, though a driver may.
    const isPast = trip !== present && (!present || startSeconds(trip) < startSeconds(present));
    const seenUntil = roundUpToStep(lastFixSeconds, revised.scenario.rules.timeStepSeconds);
    const visits = isPast
      ? trip.visits
      : trip.visits
          .slice(0, trip === present ? routeIndex + 1 : 0)
          .map((visit, at) =>
            at < routeIndex
              ? visit
              : { ...visit, depart: Math.max(visit.arrive, Math.min(visit.depart, seenUntil)) },
          );
    const better = tracked.get(trip.id);
    const best =
      better && better.visits.length >= visits.length ? better : { ...trip, visits, isOver: isPast };
    return best.visits.length > 0 ? [{ ...best, isOver: best.isOver && !waitingIds.has(trip.id) }] : [];
  });
  return { ...revised, activities: undefined, trips };
}

export async function trackedTripsOf(database: Database, shift: StoredShift): Promise<DrivenTrip[]> {
  const { id: shiftId, networkId, startsAt, createdAt, endedAt } = shift;
  if (shift.rehearsalSpeed !== null) return [];
  const select = { heardSequence: true, trackedTrips: true };
  const stored = await database.prisma.shiftDispatch.findUniqueOrThrow({ where: { shiftId }, select });
  if (stored.trackedTrips !== null) return JSON.parse(stored.trackedTrips) as DrivenTrip[];

  const startMs = startsAt.getTime();
  const span = { sinceMs: Math.min(startMs, createdAt.getTime()), untilMs: endedAt?.getTime() ?? Date.now() };
  const heardSequence = endedAt ? Number(stored.heardSequence) : undefined;
  const vehicleIds = await vehiclesWithUnheardFixes(database, networkId, span, heardSequence);
  if (vehicleIds.length === 0) return [];
  const { scenario, trips } = await revisedSchedule(database, shift);
  const atlas = new Atlas(scenario);
  const inOrder = groupBy(
    trips.toSorted((a, b) => startSeconds(a) - startSeconds(b)),
    ({ vehicle }) => vehicle,
  );
  return (await readSteps(database, networkId, span, vehicleIds)).flatMap(({ vehicleId, steps, last }) => {
    const track = { vehicle: atlas.vehicle(vehicleId), steps, last };
    return trackedTrips(atlas, inOrder.get(vehicleId) ?? [], track, { startMs, ...span });
  });
}

/** Before a shift's positions expire, so that its history stays as they showed it. */
export async function keepTrackedTrips(database: Database, expiringBeforeMs: number): Promise<void> {
  const expiring = {
    startsAt: { lt: new Date(expiringBeforeMs) },
    status: { not: 'ACTIVE' },
    rehearsalSpeed: null,
  } as const;
  const { shiftDispatch } = database.prisma;
  for (const { shiftId } of await shiftDispatch.findMany({
    where: { trackedTrips: null, shift: expiring },
    select: { shiftId: true },
  })) {
    const shift = await loadShift(database, shiftId);
    const trips = await trackedTripsOf(database, shift);
    await shiftDispatch.updateMany({
      where: { shiftId, trackedTrips: null },
      data: { trackedTrips: JSON.stringify(trips) },
    });
  }
}
