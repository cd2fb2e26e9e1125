// Plan against actual, trip by trip.
import { indexById } from '../../model/collections';
import type { Problem } from '../../model/problem/problem';
import type { Trip } from '../../model/scenario';
import { endSeconds, startSeconds, type Movement } from '../../model/schedule';
import { waitsAtStopLines } from '../../model/stop-lines';
import { stopIndexes, stopsOf } from '../../model/stops';
import { movementsOf, tripsOf } from '../../model/trips';
import { loadSchedule } from '../../store/schedules';
import { loadShift, type StoredShift } from '../../store/shifts/shifts';
import type { Database } from '../../store/store';
import type { Core } from '../core';
import { problemOf } from '../scenarios/problem-of';
import { drivenSchedule } from '../shifts/driven';
import { droppedTripsOf } from './dropped-trips';

export interface TripTimes {
  startSeconds: number;
  /** Absent, like `cycleSeconds`, unless the trip is done. */
  endSeconds?: number;
  cycleSeconds?: number;
  /** All time beyond driving and its dwells. */
  waitingSeconds: number;
}

export type TripStatus = 'planned' | 'underWay' | 'done' | 'cancelled' | 'unfinished';

export interface TripOutcome {
  tripId: string;
  /** The one that drove it, or else the one that was to. */
  vehicleId: string;
  status: TripStatus;
  from: string;
  stops: string[];
  to: string;
  planned?: TripTimes;
  actual?: TripTimes;
  latenessSeconds?: number;
}

/** The planned trips come first, in their order, then those that were added. */
export async function tripOutcomesOf({ store }: Core, shiftId: string): Promise<TripOutcome[]> {
  const shift = await loadShift(store, shiftId);
  const first = await loadSchedule(store, shift.scheduleId);
  const { scenario, trips: driven } = await drivenSchedule(store, shift);
  const problem = problemOf(scenario);
  const [plans, drives] = [indexById(movementsOf(first.scenario, first.schedule)), indexById(driven)];
  const cancelledIds = await cancelledTripIdsOf(store, shift);
  const plannedTrips = tripsOf(first.scenario, first.schedule).filter((trip) => trip !== undefined);
  const standingIds = new Set(scenario.trips.map(({ id }) => id));

  const known = indexById([...plannedTrips, ...scenario.trips]);
  const droppedIds = [...cancelledIds].filter((id) => !known.has(id));
  const dropped = await droppedTripsOf(store, shiftId, scenario, droppedIds);

  const outcomes = [...known.values()].map((trip): TripOutcome => {
    const [plan, drive] = [plans.get(trip.id), drives.get(trip.id)];
    const stops = stopsOf(trip);
    const madeAllStops = drive && stopIndexes(stops, routeOf(drive)).length === stops.length;
    const isCancelled = cancelledIds.has(trip.id) || !standingIds.has(trip.id);
    const isDone = !isCancelled && drive?.isOver === true && madeAllStops === true;
    const openStatus =
      shift.status !== 'ACTIVE' || drive?.isOver ? 'unfinished' : drive ? 'underWay' : 'planned';
    return {
      tripId: trip.id,
      vehicleId: (drive ?? trip).vehicle,
      status: isCancelled ? 'cancelled' : isDone ? 'done' : openStatus,
      ...{ from: trip.from, stops: stops.map(({ node }) => node), to: trip.to },
      planned: plan && timesOf(problem, trip, plan, true),
      actual: drive && timesOf(problem, trip, drive, isDone),
      latenessSeconds: plan && isDone ? endSeconds(drive) - endSeconds(plan) : undefined,
    };
  });
  return [...outcomes, ...dropped.map((trip): TripOutcome => ({ ...trip, status: 'cancelled' }))];
}

/** A shift of release 0.1.0 has only its actions to tell. */
async function cancelledTripIdsOf(
  { prisma }: Database,
  { id: shiftId, situation }: StoredShift,
): Promise<Set<string>> {
  const where = { shiftId, status: 'DONE' as const, command: { path: ['type'], equals: 'cancelTrip' } };
  const actions = await prisma.shiftAction.findMany({ where });
  return new Set([
    ...situation.cancelledTripIds,
    ...actions.map(({ command }) => (command as { tripId: string }).tripId),
  ]);
}

const routeOf = ({ visits }: Movement): string[] => visits.map(({ node }) => node);

function timesOf(problem: Problem, trip: Trip, movement: Movement, isDone: boolean): TripTimes {
  const { visits, vehicle } = movement;
  const stops = stopsOf(trip);
  const stopAt = stopIndexes(stops, routeOf(movement));
  const task = problem.hasVehicle(vehicle) ? problem.taskOf(trip, problem.vehicle(vehicle)) : undefined;
  const waits = [
    ...(task ? waitsAtStopLines(problem.network, task, visits) : []),
    ...visits.map(({ arrive, depart }, at) =>
      Math.max(0, depart - arrive - problem.onStep(stops[stopAt.indexOf(at)]?.dwellSeconds ?? 0)),
    ),
  ];
  const [start, end] = [startSeconds(movement), endSeconds(movement)];
  return {
    startSeconds: start,
    waitingSeconds: waits.reduce((sum, seconds) => sum + seconds, 0),
    ...(isDone && { endSeconds: end, cycleSeconds: end - start }),
  };
}
