import { indexById } from './collections';
import type { Activity } from './scenario';

export interface Visit {
  node: string;
  arrive: number;
  depart: number;
}

export interface ScheduledTrip {
  id: string;
  /** Needed for a trip that is made for a demand, or driven by another vehicle than the listed one. */
  vehicle?: string;
  demand?: string;
  visits: Visit[];
}

export interface ScheduledActivity {
  id: string;
  startSeconds: number;
}

export interface Schedule {
  trips: ScheduledTrip[];
  activities?: ScheduledActivity[];
}

/** A trip, or a part of one, whose vehicle is known. */
export interface Movement extends ScheduledTrip {
  vehicle: string;
}

export const TIME_OBJECTIVES = ['makespan', 'totalTripTime'] as const;
export type TimeObjective = (typeof TIME_OBJECTIVES)[number];

export function startSeconds(trip: ScheduledTrip): number {
  return trip.visits[0]?.depart ?? 0;
}

export function endSeconds(trip: ScheduledTrip): number {
  return trip.visits.at(-1)?.arrive ?? 0;
}

/** The last arrival, or the end of one of the scenario's `activities` with no fixed start if that is later. */
export function makespanSeconds(schedule: Schedule, activities: readonly Activity[] = []): number {
  const free = indexById(activities.filter(({ startSeconds }) => startSeconds === undefined));
  const activityEnds = (schedule.activities ?? []).map(
    ({ id, startSeconds }) => startSeconds + (free.get(id)?.durationSeconds ?? -Infinity),
  );
  return [...schedule.trips.map(endSeconds), ...activityEnds].reduce(
    (latest, end) => Math.max(latest, end),
    0,
  );
}

export function totalTripSeconds(schedule: Schedule): number {
  return schedule.trips.reduce((sum, trip) => sum + endSeconds(trip) - startSeconds(trip), 0);
}
