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

export interface Schedule {
  trips: ScheduledTrip[];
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

export function makespanSeconds(schedule: Schedule): number {
  return schedule.trips.reduce((latest, trip) => Math.max(latest, endSeconds(trip)), 0);
}

export function totalTripSeconds(schedule: Schedule): number {
  return schedule.trips.reduce((sum, trip) => sum + endSeconds(trip) - startSeconds(trip), 0);
}
