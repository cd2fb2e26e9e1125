import { siteViewOf } from '../../model/stops';
import { currentJourney, type FleetVehicle } from '../fleet';
import {
  arrivalAt,
  departureFrom,
  isCutShort,
  isDeparture,
  isLoadedFrom,
  visitOf,
  workStops,
} from '../journey';
import type { Journey } from '../journey';
import { stopLineMetersOf } from '../order/limits';
import type { ExpectedStop, Hold, HoldReason, Instruction } from '../outputs';
import type { Obstacle } from '../permissions';
import type { Shift } from '../shift';
import { currentSegmentMeters, expectedUnhinderedSeconds, metersLeftToDrive } from '../timing';

/** This near to the end of its permission, a driver is told to wait. */
const WAITING_METERS = 15;

const OPEN_ENDED: readonly HoldReason[] = [
  'held',
  'allStopped',
  'outOfService',
  'trouble',
  'noWay',
  'reserved',
  'evacuation',
];

export function mustWait(shift: Shift, vehicle: FleetVehicle, journey: Journey): boolean {
  if (shift.directions.allStopped) return true;
  const nearMeters =
    Math.max(WAITING_METERS, stopLineMetersOf(shift.scenario.rules)) + (vehicle.aheadMeters ?? 0);
  return journey.seen === journey.permitted && metersLeftToDrive(shift, vehicle, journey) <= nearMeters;
}

export function instructionFor(
  shift: Shift,
  vehicle: FleetVehicle,
  obstacle: Obstacle | undefined,
  showsTimes: boolean,
): Instruction | undefined {
  const journey = currentJourney(vehicle);
  if (!journey) return undefined;
  const { trip, course, permitted } = journey;
  const { route, startsLoaded } = course;
  const stops = workStops(course);
  const { dwellSeconds, loadedLeg } = siteViewOf(trip);
  const dueSeconds =
    trip.dueSeconds ??
    shift.directions.demands.find(({ demand }) => demand.id === journey.demand)?.demand.dueSeconds;
  const instruction: Instruction = {
    vehicleId: vehicle.spec.id,
    tripId: trip.id,
    route,
    mayLeave: Math.min(Math.floor(permitted / 2) - 1, route.length - 2),
    mayReach: Math.max(Math.ceil(permitted / 2) - 1, 0),
    reachedIndex: visitOf(journey.seen - 1),
    mustWait: mustWait(shift, vehicle, journey),
    nextStops: showsTimes ? nextStopsOf(shift, journey) : [],
    stops,
    startsLoaded,
    purpose: journey.purpose === 'work' && isCutShort(journey) ? 'wayOut' : journey.purpose,
    stopLineMeters: stopLineOf(shift, vehicle, journey),
    mustConfirmStop: vehicle.reservation !== undefined,
    dwellSeconds,
    loadedLeg,
    speedLimits: speedLimitsOf(shift, vehicle, journey),
  };
  if (stops.length > 0) instruction.siteIndex = stops[0].index;
  if (journey.demand !== undefined) instruction.demandId = journey.demand;
  if (dueSeconds !== undefined) instruction.dueSeconds = dueSeconds;
  if (obstacle) instruction.hold = holdOf(shift, journey, obstacle, showsTimes);
  return instruction;
}

function speedLimitsOf(shift: Shift, { spec }: FleetVehicle, journey: Journey): Instruction['speedLimits'] {
  if (!shift.roadway.inForce.some(({ type }) => type === 'limitSpeed')) return [];
  return shift.pathOf(journey).flatMap(({ onward }, visit) => {
    if (!onward?.limit) return [];
    const { topSpeedKph } = shift.problem.profileOf(spec, isLoadedFrom(journey.course, visit));
    if (onward.limit.speedLimitKph >= topSpeedKph) return [];
    return [{ from: onward.from, to: onward.to, speedLimitKph: onward.limit.speedLimitKph }];
  });
}

/** On a short segment the line is nearer, so that the vehicle's tail is clear of the node behind. */
function stopLineOf(shift: Shift, { spec }: FleetVehicle, journey: Journey): number {
  const isOnSegment = journey.permitted < 2 * journey.course.route.length;
  const lengthMeters =
    isOnSegment && currentSegmentMeters(shift, { course: journey.course, seen: journey.permitted });
  return Math.max(
    0,
    Math.min(stopLineMetersOf(shift.scenario.rules), (lengthMeters || Infinity) - (spec.lengthMeters ?? 0)),
  );
}

function nextStopsOf(shift: Shift, journey: Journey): ExpectedStop[] {
  if (journey.halted) return [];
  const slots = shift.order.slotsOf(journey);
  const secondsAt = (event: number): number =>
    event < journey.seen ? shift.onStep(journey.happenedSeconds[event]) : slots[event]?.seconds;
  const { route } = journey.course;
  const stopIndexes = workStops(journey.course).map(({ index }) => index);
  const stops: ExpectedStop[] = [];
  for (let index = visitOf(journey.seen); index < route.length; index++) {
    const [arrival, departure] = [arrivalAt(index), departureFrom(index)];
    if (slots[arrival] === slots[departure] && !stopIndexes.includes(index) && index < route.length - 1)
      continue;
    stops.push({
      index,
      node: route[index],
      arriveSeconds: secondsAt(arrival),
      departSeconds: secondsAt(departure),
    });
  }
  return stops;
}

function holdOf(shift: Shift, journey: Journey, obstacle: Obstacle, showsTimes: boolean): Hold {
  const { reason, waitsFor, activityId } = obstacle;
  const slot = shift.order.slotsOf(journey).at(journey.permitted);

  const node = journey.course.route[visitOf(journey.permitted)];
  const where =
    journey.permitted === 0 && shift.roadway.isOutOfTheWay({ node })
      ? 'in the yard'
      : `${isDeparture(journey.permitted) || journey.permitted === 0 ? 'at' : 'before'} ${node}`;
  const hold: Hold = { reason, node, message: `Wait ${where}${why(journey, obstacle)}` };
  if (waitsFor !== undefined) hold.waitsFor = waitsFor;
  if (activityId !== undefined) hold.activityId = activityId;
  if (showsTimes && slot && !OPEN_ENDED.includes(reason)) {
    hold.expectedWaitSeconds = Math.max(0, slot.seconds - expectedUnhinderedSeconds(shift, slot));
    hold.expectedEndSeconds = slot.seconds;
  }
  return hold;
}

function why(
  { course, permitted, waiting }: Journey,
  { reason, waitsFor, activityId, job }: Obstacle,
): string {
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
      return permitted === 0 ? ': the trip is not yet due.' : ': it is not yet time to leave.';
    case 'held':
      return ': the controller holds this vehicle.';
    case 'allStopped':
      return ': the controller has stopped everyone.';
    case 'outOfService':
      return ': this vehicle is out of service.';
    case 'trouble':
      return ' until this vehicle is seen to be moving on the network, with no error.';
    case 'alone':
      return ` for vehicle ${waitsFor} to leave the road ahead: one of you drives alone.`;
    case 'after':
      return ` until ${job} is over.`;
    case 'activity':
      return ` until ${activityId} is over.`;
    case 'offDuty':
      return ": the trip starts after this vehicle's break.";
    case 'blocked':
      return waiting ? `. ${waiting.reason}` : `: vehicle ${waitsFor} stands in the way until its next trip.`;
    case 'evacuation':
    case 'noWay':
      return `. ${waiting?.reason}`;
  }
}
