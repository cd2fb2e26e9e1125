// Changes that are made only where they win time. Each is judged on the shift as it is now, whatever it was made for.
import type { ScheduledTrip } from '../../model/schedule';
import {
  arrivalAt,
  departureFrom,
  eventCount,
  fixedRoute,
  timetableOf,
  visitOf,
  type Course,
  type Journey,
} from '../journey';
import { Order } from '../order/order';
import type { Road } from '../order/roadway';
import type { Shift } from '../shift';
import { retime, secondsOf, wantedSecondsOf } from '../timing';
import { arrange, costOf, everyStyle, wishesOf } from './arrange';
import { beginningOf, Router } from './router';

/** Drivers' orders are not changed for less. As each change must lower the cost, none can undo the one before. */
const LEAST_GAIN_SECONDS = 20;

/** The times that were expected before something happened; they say who was to go first. */
export function expectations(shift: Shift): Map<Journey, number[]> {
  return new Map(openJourneys(shift).map((journey) => [journey, wantedSecondsOf(shift, journey)]));
}

/** A first answer to a closure or a stall, at once: detours, and others going ahead of those who can't. */
export function giveWay(shift: Shift, before: Map<Journey, number[]>): boolean {
  const courses = new Map<Journey, Course>();
  const router = routerNow(shift);
  for (const journey of openJourneys(shift)) {
    const course = { ...journey.course, timetable: before.get(journey) ?? secondsOf(shift, journey) };
    const isClosed = (road: Road | undefined, visit: number): boolean =>
      visit >= visitOf(journey.permitted) &&
      course.timetable[arrivalAt(visit)] < (road?.closedUntilSeconds ?? -Infinity);
    const meetsClosure = shift.pathOf(journey).some(({ onward }, visit) => isClosed(onward, visit));
    const detour = meetsClosure && router.detour({ ...journey, course }, isClosed);
    courses.set(journey, detour && fits(shift, router, journey, detour) ? detour : course);
  }
  return adoptIfBetter(shift, courses, false);
}

/** Takes the routes and order of a background search. A trip that has since been permitted another way keeps its own. */
export function takeIfBetter(shift: Shift, trips: readonly ScheduledTrip[]): boolean {
  const offered = new Map(trips.map(({ id, visits }) => [id, visits]));
  const courses = new Map<Journey, Course>();
  const router = routerNow(shift);
  for (const journey of openJourneys(shift)) {
    const visits = offered.get(journey.trip.id) ?? [];
    const route = visits.map(({ node }) => node);
    const beginning = beginningOf(journey);
    const serves = journey.course.siteIndex !== undefined;
    const siteIndex =
      beginning.siteIndex ?? (serves ? route.indexOf(journey.trip.site, beginning.route.length) : undefined);
    const course = { route, siteIndex, timetable: timetableOf(visits), notBeforeSeconds: 0 };
    if (fits(shift, router, journey, course)) courses.set(journey, course);
  }
  return courses.size > 0 && adoptIfBetter(shift, courses, true);
}

export function openJourneys(shift: Shift): Journey[] {
  return [...shift.vehicles.values()].flatMap(({ journeys }) => journeys.filter(({ halted }) => !halted));
}

export function routerNow(shift: Shift): Router {
  return new Router(
    shift,
    [...shift.vehicles.values()].filter(({ journeys: [first] }) => first?.halted && first.seen > 0),
  );
}

function adoptIfBetter(shift: Shift, courses: Map<Journey, Course>, isExact: boolean): boolean {
  retime(shift, shift.order);
  shift.forgetOldHistory();
  const old = new Map([...courses.keys()].map((journey) => [journey, journey.course]));
  for (const [journey, course] of courses) journey.course = course;
  const wishes = wishesOf(shift, { ignoresClock: isExact });
  const order = arrange(shift, wishes, isExact ? undefined : everyStyle(wishes));
  if (order instanceof Order && costOf(shift, order) <= costOf(shift, shift.order) - LEAST_GAIN_SECONDS) {
    shift.adopt(order);
    return true;
  }
  for (const [journey, course] of old) journey.course = course;
  return false;
}

function fits(shift: Shift, router: Router, journey: Journey, course: Course): boolean {
  const { route, siteIndex } = course;
  const fixed = fixedRoute(journey);
  const last = fixed.length - 1;
  // One that stands in the middle of a block has kept it or left it, according to the way that it was to go on.
  const standsInBlock = journey.permitted === departureFrom(last) && shift.network.isThroughNode(fixed[last]);
  return (
    fixed.every((node, visit) => node === route[visit]) &&
    (!standsInBlock || route[last + 1] === journey.course.route[last + 1]) &&
    (journey.permitted < eventCount(journey) || route.length === fixed.length) &&
    route.at(-1) === journey.trip.to &&
    siteIndex !== -1 &&
    course.timetable.every(Number.isFinite) &&
    route.every((node, visit) => visit === 0 || shift.network.segmentBetween(route[visit - 1], node)) &&
    router.barrierTo(journey, course) === undefined
  );
}
