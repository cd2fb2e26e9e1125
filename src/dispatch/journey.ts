// A trip as the dispatcher follows it. Its events are numbered along the route: arriving at visit i is 2i, and departing
// is 2i + 1. So a count of events is a place: 0 is before the start, an odd one is at a node, and an even one is on a segment.
import type { Activity, Trip } from '../model/scenario';
import type { Visit } from '../model/schedule';
import { startsLoaded, stopsOf } from '../model/stops';
import type { Purpose, RouteStop } from './outputs';

export const arrivalAt = (visit: number): number => 2 * visit;
export const departureFrom = (visit: number): number => 2 * visit + 1;
export const visitOf = (event: number): number => event >> 1;
export const isDeparture = (event: number): boolean => event % 2 === 1;

export interface CourseStop extends RouteStop {
  /** The trip's own start, which a vehicle that stood elsewhere has to drive to first. */
  isVia?: boolean;
}

/** A route and the times wanted on it. It is replaced, never changed. */
export interface Course {
  readonly route: string[];
  /** Those that it makes, from the first on. One that is turned back leaves the last ones out. */
  readonly stops: CourseStop[];
  readonly startsLoaded: boolean;
  /** By event. It sets who goes first when an order is made, and binds nobody. */
  readonly timetable: number[];
  /** The planned start, which the vehicle waits for. */
  readonly notBeforeSeconds: number;
}

export interface JourneyProgress {
  /** How many events positions have shown. */
  readonly seen: number;
  /** How many of those the vehicle's tail is past too. Only they free road. */
  readonly cleared: number;
  /** How many the driver may make; never fewer than `seen`. */
  readonly permitted: number;
  /** By event: when it was permitted. */
  readonly permittedSeconds: readonly number[];
  /** By event: when it most likely happened. */
  readonly happenedSeconds: readonly number[];
  /** By event: the time of the fix that showed it. Clearances run from this, as it is never too early. */
  readonly provenSeconds: readonly number[];
}

/** Why work waits. */
export interface Hindrance {
  reason: string;
  /** The same for all work that waits because of one thing. */
  cause: string;
  /** The vehicle that is that thing. */
  blocker?: string;
}

export const EVACUATION_CAUSE = 'evacuation';

/** Only its `Shift` changes it. */
export interface Journey extends JourneyProgress {
  readonly trip: Trip;
  /** What `after` calls it: its demand, or the trip whose work it does. */
  readonly job: string;
  readonly demand?: string;
  readonly purpose: Purpose;
  readonly course: Course;
  /** The vehicle that had it before being taken out of service. */
  readonly plannedVehicle?: string;
  readonly plannedEndSeconds?: number;
  /** It would run into its vehicle's break, so it starts after that. */
  readonly offDutyUntilSeconds?: number;
  /** The stops that its course leaves out are no longer to be made. */
  readonly cancelled: boolean;
  /** It can't go on, so the order holds no more of it than is permitted. */
  readonly halted: boolean;
  /** Why it is halted, or drives to its end with work undone. */
  readonly waiting?: Hindrance;
  /** In the order of use an activity is one more user: it arrives when it starts, and departs when it ends. */
  readonly activity?: Activity;
  /** The reason given for starting an activity that was not ready. */
  readonly overruled?: string;
}

/** What is permitted at once: an arrival, a departure, or both where the vehicle passes a node. */
export interface Move {
  journey: Journey;
  event: number;
  /** One past its last event. */
  end: number;
}

export const NO_PROGRESS: JourneyProgress = {
  seen: 0,
  cleared: 0,
  permitted: 0,
  permittedSeconds: [],
  happenedSeconds: [],
  provenSeconds: [],
};

export function newJourney(trip: Trip, course: Course, more: Partial<Journey> = {}): Journey {
  // With every field from the start, all journeys have one shape, which keeps the code that reads them quick.
  const journey: Journey = {
    trip,
    job: more.demand ?? trip.id,
    demand: undefined,
    purpose: 'work',
    course,
    plannedVehicle: undefined,
    plannedEndSeconds: undefined,
    offDutyUntilSeconds: undefined,
    cancelled: false,
    halted: false,
    waiting: undefined,
    activity: undefined,
    overruled: undefined,
    ...NO_PROGRESS,
  };
  return Object.assign(journey, more);
}

/** The course of a trip that has no route yet. */
export function courseAt(node: string, startSeconds: number): Course {
  const timetable = [startSeconds, startSeconds];
  return { route: [node], stops: [], startsLoaded: false, timetable, notBeforeSeconds: 0 };
}

export function activityJourney(activity: Activity, startSeconds: number): Journey {
  const { id, after, durationSeconds } = activity;
  const earliestStartSeconds = activity.startSeconds ?? activity.earliestStartSeconds ?? 0;
  // No vehicle's id can hold a control character.
  const user = { vehicle: `\0${id}`, from: '', to: '' };
  const trip = { id, ...user, stops: [], after, earliestStartSeconds, turnaroundSeconds: 0 };
  const course = { ...courseAt('', startSeconds), timetable: [startSeconds, startSeconds + durationSeconds] };
  return newJourney(trip, course, { activity });
}

export function timetableOf(visits: readonly Visit[]): number[] {
  return visits.flatMap(({ arrive, depart }) => [arrive, depart]);
}

export const eventCount = (journey: Pick<Journey, 'course'>): number => 2 * journey.course.route.length;
export const isFinished = (journey: Pick<Journey, 'course' | 'seen'>): boolean =>
  journey.seen === eventCount(journey);
export const isSeen = (move: Move): boolean => move.end <= move.journey.seen;
export const isCleared = (move: Move): boolean => move.end <= move.journey.cleared;
export const isPermitted = (move: Move): boolean => move.end <= move.journey.permitted;

/** On the segment that leads out of a visit. */
export function isLoadedFrom(course: Pick<Course, 'stops' | 'startsLoaded'>, visit: number): boolean {
  let isLoaded = course.startsLoaded;
  for (const { index, leavesLoaded } of course.stops) if (index <= visit) isLoaded = leavesLoaded;
  return isLoaded;
}

/** What a trip has to call at when it sets off from a node. */
export function itineraryOf(trip: Trip, start: string): Omit<CourseStop, 'index'>[] {
  const via = { node: trip.from, dwellSeconds: 0, leavesLoaded: startsLoaded(trip), isVia: true };
  return start === trip.from ? stopsOf(trip) : [via, ...stopsOf(trip)];
}

export function workStops({ stops }: Pick<Course, 'stops'>): CourseStop[] {
  return stops.filter(({ isVia }) => !isVia);
}

/** Whether its course leaves out stops of its trip. */
export function isCutShort({ course, trip }: Journey): boolean {
  return workStops(course).length < stopsOf(trip).length;
}

/** The stops that it was seen to reach. */
export function reachedStops({ course, seen }: Journey): CourseStop[] {
  return course.stops.filter(({ index }) => seen > arrivalAt(index));
}

/** Whether all that is left of it is the drive from its last stop to its end. */
export function hasReachedLastStop(journey: Journey): boolean {
  const count = stopsOf(journey.trip).length;
  return count > 0 && workStops({ stops: reachedStops(journey) }).length === count;
}

/** The event that has to wait for the jobs in its `after`; nothing where its course has none of its work. */
export function beginEvent(journey: Journey): number | undefined {
  const [first] = workStops(journey.course);
  return first ? arrivalAt(first.index) : isCutShort(journey) ? undefined : 0;
}

/** The event that others wait for; nothing where its course leaves work undone. */
export function overEvent(journey: Journey): number | undefined {
  const last = workStops(journey.course).at(-1);
  return isCutShort(journey) ? undefined : last ? departureFrom(last.index) : eventCount(journey) - 1;
}

export const isOver = (journey: Journey): boolean => journey.seen > (overEvent(journey) ?? Infinity);

/** The nodes that a driver has been promised. The way onward from the last one is free. */
export function fixedRoute({ course, permitted }: Journey): string[] {
  return course.route.slice(0, visitOf(permitted) + 1);
}
