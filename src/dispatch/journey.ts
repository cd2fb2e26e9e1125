// A trip as the dispatcher follows it. Its events are numbered along the route: arriving at visit i is 2i, and departing
// is 2i + 1. So a count of events is a place: 0 is the yard, an odd one is at a node, and an even one is on a segment.
import type { Leg, Trip } from '../model/scenario';
import type { Visit } from '../model/schedule';

export const arrivalAt = (visit: number): number => 2 * visit;
export const departureFrom = (visit: number): number => 2 * visit + 1;
export const visitOf = (event: number): number => event >> 1;
export const isDeparture = (event: number): boolean => event % 2 === 1;

/** A route and the times wanted on it. It is replaced, never changed. */
export interface Course {
  route: string[];
  /** Absent where the vehicle only drives back to the yard. */
  siteIndex?: number;
  /** By event. It sets who goes first when an order is made, and binds nobody. */
  timetable: number[];
  /** The planned start, which the vehicle waits for. */
  notBeforeSeconds: number;
}

export interface Progress {
  /** How many events positions have shown. */
  seen: number;
  /** How many the driver may make; never fewer than `seen`. */
  permitted: number;
  /** By event: when it was permitted. */
  permittedSeconds: number[];
  /** By event: when it most likely happened. */
  happenedSeconds: number[];
  /** By event: the time of the fix that showed it. Clearances run from this, as it is never too early. */
  provenSeconds: number[];
}

export interface Journey extends Progress {
  trip: Trip;
  demand?: string;
  course: Course;
  /** The vehicle that had it before being taken out of service. */
  plannedVehicle?: string;
  plannedEndSeconds?: number;
  /** Its site is no longer to be served. */
  cancelled: boolean;
  /** It can't go on, so the order holds no more of it than is permitted. */
  halted: boolean;
  /** Why it is halted, or drives home with its work undone. */
  waitingReason?: string;
}

/** What is permitted at once: an arrival, a departure, or both where the vehicle passes a node. */
export interface Move {
  journey: Journey;
  event: number;
  /** One past its last event. */
  end: number;
}

export function noProgress(): Progress {
  return { seen: 0, permitted: 0, permittedSeconds: [], happenedSeconds: [], provenSeconds: [] };
}

export function newJourney(trip: Trip, course: Course, demand?: string): Journey {
  return { trip, demand, course, cancelled: false, halted: false, ...noProgress() };
}

export function timetableOf(visits: readonly Visit[]): number[] {
  return visits.flatMap(({ arrive, depart }) => [arrive, depart]);
}

export const eventCount = (journey: Journey): number => 2 * journey.course.route.length;
export const isFinished = (journey: Journey): boolean => journey.seen === eventCount(journey);
export const isSeen = (move: Move): boolean => move.end <= move.journey.seen;
export const isPermitted = (move: Move): boolean => move.end <= move.journey.permitted;

/** The leg of the segment that leads out of a visit. */
export function legFrom({ siteIndex = Infinity }: Pick<Course, 'siteIndex'>, visit: number): Leg {
  return visit < siteIndex ? 'outbound' : 'return';
}

export function hasReachedSite({ course, seen }: Journey): boolean {
  return course.siteIndex !== undefined && seen > arrivalAt(course.siteIndex);
}

/** The nodes that a driver has been promised. The way onward from the last one is free. */
export function fixedRoute({ course, permitted }: Journey): string[] {
  return course.route.slice(0, visitOf(permitted) + 1);
}
