// Changes that are made only where they win time. Each is judged on the shift as it is now, whatever it was made for.
import type { Schedule, ScheduledTrip } from '../../model/schedule';
import { arrivalAt, departureFrom, eventCount, fixedRoute, timetableOf, visitOf } from '../journey';
import type { Course, Journey } from '../journey';
import { Order } from '../order/order';
import type { Road } from '../order/roadway';
import type { Shift } from '../shift';
import { costOfOrder } from './cost';
import { retime, secondsOf, wantedSecondsOf } from '../timing';
import { arrange, everyStyle, wishesOf } from './arrange';
import { beginningOf, Router } from './router';
import { staysPut } from './routes-around';
import { areStartsJoined } from './starts';
import { takeOfferedVehicles } from './swaps';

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
  return adoptIfBetter(shift, false, () => {
    for (const [journey, course] of courses) shift.updateJourney(journey, { course });
    return true;
  });
}

/** Takes the routes and order of a background search. A trip that has since been permitted another way keeps its own. */
export function takeIfBetter(shift: Shift, { trips, activities = [] }: Schedule): boolean {
  const offered = new Map(trips.map((entry) => [entry.id, entry]));
  const router = routerNow(shift);
  return adoptIfBetter(shift, true, () => {
    const moved = takeOfferedVehicles(shift, offered);
    let count = 0;
    for (const journey of openJourneys(shift)) {
      const course = offeredCourse(journey, offered.get(journey.trip.id));
      if (course && fits(shift, router, journey, course)) shift.updateJourney(journey, { course });
      else if (moved.has(journey)) return false;
      count += Number(course === journey.course);
    }
    for (const { id, startSeconds } of activities) {
      const journey = shift.activities.find(({ trip, seen }) => trip.id === id && seen === 0);
      if (!journey?.activity || !Number.isFinite(startSeconds)) continue;
      const timetable = [startSeconds, startSeconds + journey.activity.durationSeconds];
      shift.updateJourney(journey, { course: { ...journey.course, timetable } });
    }
    return count > 0 && areStartsJoined(shift);
  });
}

function offeredCourse(journey: Journey, entry: ScheduledTrip | undefined): Course | undefined {
  if (!entry) return undefined;
  const route = entry.visits.map(({ node }) => node);
  const { route: fixed, stops } = beginningOf(journey);
  for (const stop of journey.course.stops.slice(stops.length)) {
    const index = route.indexOf(stop.node, Math.max(fixed.length, (stops.at(-1)?.index ?? 0) + 1));
    if (index < 0) return undefined;
    stops.push({ ...stop, index });
  }
  return { ...journey.course, route, stops, timetable: timetableOf(entry.visits), notBeforeSeconds: 0 };
}

export function openJourneys(shift: Shift): Journey[] {
  return [...shift.vehicles.values()].flatMap(({ journeys }) => journeys.filter(({ halted }) => !halted));
}

export function routerNow(shift: Shift): Router {
  return new Router(shift, [...shift.vehicles.values()].filter(staysPut));
}

/** `change` gives false where it turns out not to fit. */
function adoptIfBetter(shift: Shift, isExact: boolean, change: () => boolean): boolean {
  retime(shift, shift.order);
  shift.forgetOldHistory();
  const cost = costOfOrder(shift, shift.order);
  return shift.attempt(() => {
    if (!change()) return false;
    const wishes = wishesOf(shift, { ignoresClock: isExact });
    const order = arrange(shift, wishes, isExact ? undefined : everyStyle(wishes));
    const isBetter = order instanceof Order && costOfOrder(shift, order) <= cost - LEAST_GAIN_SECONDS;
    if (isBetter) shift.adopt(order);
    return isBetter;
  });
}

function fits(shift: Shift, router: Router, journey: Journey, course: Course): boolean {
  const { route } = course;
  const fixed = fixedRoute(journey);
  const last = fixed.length - 1;
  // One that stands in the middle of a block has kept it or left it, according to the way that it was to go on.
  const standsInBlock = journey.permitted === departureFrom(last) && shift.network.isThroughNode(fixed[last]);
  return (
    fixed.every((node, visit) => node === route[visit]) &&
    (!standsInBlock || route[last + 1] === journey.course.route[last + 1]) &&
    (journey.permitted < eventCount(journey) || route.length === fixed.length) &&
    route.at(-1) === journey.trip.to &&
    course.timetable.every(Number.isFinite) &&
    route.every((node, visit) => visit === 0 || shift.network.segmentBetween(route[visit - 1], node)) &&
    router.barrierTo(journey, course) === undefined
  );
}
