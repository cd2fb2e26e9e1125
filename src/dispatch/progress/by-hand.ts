// A person's word on where a vehicle is. It overrules the fixes, so it can also put a vehicle back.
import type { Place } from '../../model/place';
import { isUnderWay, type FleetVehicle } from '../fleet';
import {
  arrivalAt,
  eventCount,
  hasReachedLastStop,
  isDeparture,
  isFinished,
  reachedStops,
  visitOf,
} from '../journey';
import type { Journey } from '../journey';
import { straightMoves } from '../order/ground';
import { addRedo, dequeue } from '../repair/work';
import { withdrawTo } from '../reservations';
import { forgetMovesOf } from '../resting';
import type { Shift } from '../shift';
import type { SeenAt } from './advance';
import { matchAhead } from './locate';
import { followOffRoute, followOutOfTurn, isWayOnFree, relocate, requeue } from './stray';

/** For so long after a trip's end, a place on its last leg means that it had not ended. */
const REOPENING_SECONDS = 300;

/** The order no longer fits after this. With `drivesOn`, a place that the route passes twice is the one ahead. */
export function placeByHand(shift: Shift, vehicle: FleetVehicle, sighting: SeenAt, drivesOn = false): void {
  const { place, atSeconds } = sighting;
  const journey = journeyMeant(shift, vehicle, place, drivesOn);
  const events =
    journey && ((drivesOn ? matchAhead(journey, place) : undefined) ?? nearestMatch(journey, place));
  if (journey && events !== undefined) {
    if (events < journey.seen) rewind(shift, journey, events, place);
    else if (events > journey.seen) followOutOfTurn(shift, journey, events, sighting);
    else requeue(shift, vehicle, place);
  } else if (!journey || shift.roadway.isOutOfTheWay(place) || !followOffRoute(shift, journey, sighting)) {
    breakOff(shift, vehicle, place);
  }
  shift.updateVehicle(vehicle, {
    ...(isUnderWay(vehicle) && { place }),
    lastFixSeconds: Math.max(atSeconds, vehicle.lastFixSeconds ?? -Infinity),
    ...{
      aheadMeters: undefined,
      still: undefined,
      stopped: undefined,
      strayed: undefined,
      offNetwork: undefined,
    },
  });
  shift.needsOrder = true;
}

function journeyMeant(
  shift: Shift,
  vehicle: FleetVehicle,
  place: Place,
  drivesOn: boolean,
): Journey | undefined {
  const next = vehicle.journeys.at(0);
  if (isUnderWay(vehicle)) return next;
  const last = drivesOn
    ? undefined
    : shift.journeys.findLast(
        (one) =>
          one.trip.vehicle === vehicle.spec.id &&
          isFinished(one) &&
          one.happenedSeconds[one.seen - 1] > shift.nowSeconds - REOPENING_SECONDS,
      );
  const events = last && nearestMatch(last, place);
  const isOnLastLeg =
    last && events && events < last.seen && events > arrivalAt(last.course.stops.at(-1)?.index ?? 0);
  if (isOnLastLeg) return last;
  const mayHaveLeft = next && (next.permitted > 0 || vehicle.reservation);
  return mayHaveLeft && nearestMatch(next, place) ? next : undefined;
}

/** Of the points of a route that fit a place, the one nearest to where the vehicle was thought to be. */
function nearestMatch({ course: { route }, seen }: Journey, place: Place): number | undefined {
  const matches = route.flatMap((node, visit) => {
    if ('to' in place) return route[visit - 1] === place.from && node === place.to ? arrivalAt(visit) : [];
    if (node !== place.node) return [];
    return visit === 0 ? 0 : arrivalAt(visit) + (visit === route.length - 1 ? 2 : 1);
  });
  return matches.sort((a, b) => Math.abs(a - seen) - Math.abs(b - seen)).at(0);
}

function rewind(shift: Shift, journey: Journey, events: number, place: Place): void {
  const vehicle = shift.vehicleOf(journey);
  const { reservation } = vehicle;
  for (const other of vehicle.journeys) if (other !== journey) withdrawTo(shift, other, 0);
  // Of all that it was permitted, it can use only what leads on from where it really is.
  shift.updateVehicle(vehicle, { reservation });
  const goesOn = isDeparture(events) && !shift.pathOf(journey)[visitOf(events)].canStand;
  const seen = goesOn && isWayOnFree(shift, journey, events) ? events + 1 : events;
  const happenedSeconds = journey.happenedSeconds.slice(0, seen);
  const { timetable } = journey.course;
  const course = {
    ...journey.course,
    timetable: timetable.length > 0 ? timetable : [...journey.happenedSeconds],
  };
  shift.updateJourney(journey, {
    ...{ course, seen, happenedSeconds, provenSeconds: happenedSeconds },
    cleared: vehicle.spec.lengthMeters ? Math.max(0, seen - 2) : seen,
    permittedSeconds: Array.from(
      { length: journey.permitted },
      (_, at) => journey.permittedSeconds[at] ?? Number.MIN_SAFE_INTEGER,
    ),
  });
  shift.updateVehicle(vehicle, {
    journeys: [journey, ...vehicle.journeys.filter((other) => other !== journey)],
  });
  withdrawTo(shift, journey, seen);
  if (seen === 0) return relocate(shift, vehicle, place);
  forgetMovesOf(shift, vehicle);
  shift.changePlan({ history: [...shift.history, ...straightMoves(shift, journey, 0, seen)] });
  requeue(shift, vehicle, place);
}

/** Ends the trip under way where it was last seen, and leaves its work as a new trip. The vehicle then rests at a place. */
export function breakOff(shift: Shift, vehicle: FleetVehicle, place: Place | undefined): void {
  const [journey] = vehicle.journeys;
  if (isUnderWay(vehicle)) {
    withdrawTo(shift, journey, journey.seen);
    const isWorkLeft = journey.purpose === 'work' && !journey.cancelled && !hasReachedLastStop(journey);
    const route = journey.course.route.slice(0, visitOf(journey.seen - 1) + 1);
    const course = { ...journey.course, route, stops: reachedStops(journey) };
    const seen = eventCount({ ...journey, course });
    const padded = (seconds: readonly number[]): number[] => [...seconds, shift.nowSeconds].slice(0, seen);
    dequeue(shift, journey);
    shift.updateJourney(journey, {
      ...{ course, seen, cleared: seen, permitted: seen, halted: false, waiting: undefined },
      permittedSeconds: padded(journey.permittedSeconds),
      happenedSeconds: padded(journey.happenedSeconds),
      provenSeconds: padded(journey.provenSeconds),
    });
    if (isWorkLeft) addRedo(shift, journey);
  }
  relocate(shift, vehicle, place);
  shift.updateVehicle(vehicle, { stopped: undefined, strayed: undefined });
}
