import { legSpeedKph } from '../../model/driving';

import { currentJourney, type FleetVehicle } from '../fleet';
import { arrivalAt, departureFrom, isDeparture, legFrom, visitOf, type Journey } from '../journey';
import type { ExpectedStop, Hold, HoldReason, Instruction } from '../outputs';
import type { Obstacle } from '../permissions';
import type { Shift } from '../shift';
import { expectedUnhinderedSeconds, metersLeftToDrive, secondsOf } from '../timing';

/** This near to the end of its permission, a driver is told to wait. */
const WAITING_METERS = 15;

const OPEN_ENDED: readonly HoldReason[] = [
  'held',
  'allStopped',
  'outOfService',
  'trouble',
  'noWay',
  'reserved',
];

export function mustWait(shift: Shift, vehicle: FleetVehicle, journey: Journey): boolean {
  return journey.seen === journey.permitted && metersLeftToDrive(shift, vehicle, journey) <= WAITING_METERS;
}

export function instructionFor(
  shift: Shift,
  vehicle: FleetVehicle,
  obstacle?: Obstacle,
): Instruction | undefined {
  const journey = currentJourney(vehicle);
  if (!journey) return undefined;
  const { trip, course, permitted } = journey;
  const { route, siteIndex } = course;
  return {
    vehicleId: vehicle.spec.id,
    tripId: trip.id,
    route,
    mayLeave: Math.min(Math.floor(permitted / 2) - 1, route.length - 2),
    mayReach: Math.max(Math.ceil(permitted / 2) - 1, 0),
    reachedIndex: visitOf(journey.seen - 1),
    mustWait: mustWait(shift, vehicle, journey),
    ...(obstacle && { hold: holdOf(shift, journey, obstacle) }),
    nextStops: nextStopsOf(shift, journey),
    stops:
      siteIndex === undefined
        ? []
        : [
            {
              index: siteIndex,
              node: route[siteIndex],
              dwellSeconds: trip.dwellSeconds,
              leavesLoaded: trip.loadedLeg === 'return',
            },
          ],
    startsLoaded: trip.loadedLeg === 'outbound',
    purpose: siteIndex === undefined ? 'wayOut' : 'work',
    stopLineMeters: 0,
    mustConfirmStop: vehicle.reservation !== undefined,
    ...(siteIndex !== undefined && { siteIndex }),
    dwellSeconds: trip.dwellSeconds,
    loadedLeg: trip.loadedLeg,
    speedLimits: shift.pathOf(journey).flatMap(({ onward }, visit) => {
      const speedKph = legSpeedKph(vehicle.spec, trip, legFrom(course, visit));
      if (!onward?.limit || onward.limit.speedLimitKph >= speedKph) return [];
      return [{ from: onward.from, to: onward.to, speedLimitKph: onward.limit.speedLimitKph }];
    }),
  };
}

function nextStopsOf(shift: Shift, journey: Journey): ExpectedStop[] {
  if (journey.halted) return [];
  const slots = shift.order.slotsOf(journey);
  const seconds = secondsOf(shift, journey);
  const { route, siteIndex } = journey.course;
  const stops: ExpectedStop[] = [];
  for (let index = visitOf(journey.seen); index < route.length; index++) {
    const [arrival, departure] = [arrivalAt(index), departureFrom(index)];
    if (slots[arrival] === slots[departure] && index !== siteIndex && index < route.length - 1) continue;
    stops.push({
      index,
      node: route[index],
      arriveSeconds: seconds[arrival],
      departSeconds: seconds[departure],
    });
  }
  return stops;
}

function holdOf(shift: Shift, journey: Journey, obstacle: Obstacle): Hold {
  const { reason, waitsFor } = obstacle;
  const slot = shift.order.slotsOf(journey).at(journey.permitted);
  const times = slot &&
    !OPEN_ENDED.includes(reason) && {
      expectedWaitSeconds: Math.max(0, slot.seconds - expectedUnhinderedSeconds(shift, slot)),
      expectedEndSeconds: slot.seconds,
    };
  const node = journey.course.route[visitOf(journey.permitted)];
  const where =
    journey.permitted === 0 ? 'in the yard' : `${isDeparture(journey.permitted) ? 'at' : 'before'} ${node}`;
  const message = `Wait ${where}${why(journey, obstacle)}`;
  return { reason, node, ...(waitsFor !== undefined && { waitsFor }), ...times, message };
}

function why({ course, permitted, waitingReason }: Journey, { reason, waitsFor }: Obstacle): string {
  const [node, next] = course.route.slice(visitOf(permitted));
  switch (reason) {
    case 'oncoming':
      return ` for vehicle ${waitsFor} to come out of the single lane.`;
    case 'junction':
      return ` for vehicle ${waitsFor} to cross the junction.`;
    case 'following':
      return ` for vehicle ${waitsFor} to go ahead.`;
    case 'full':
      return ` for vehicle ${waitsFor} to make room.`;
    case 'reserved':
      return ` until vehicle ${waitsFor} is seen to have stopped.`;
    case 'closed':
      return `: ${node} → ${next} is closed.`;
    case 'narrowed':
      return ' until the road ahead has two lanes again.';
    case 'notDue':
      return ': the trip is not yet due.';
    case 'held':
      return ': the controller holds this vehicle.';
    case 'allStopped':
      return ': the controller has stopped everyone.';
    case 'outOfService':
      return ': this vehicle is out of service.';
    case 'trouble':
      return ' until this vehicle is seen to be moving on the network, with no error.';
    default:
      return `. ${waitingReason}`;
  }
}
