// Expected times: where positions meet the order.
import type { Visit } from '../model/schedule';
import { offsetMeters, type FleetVehicle } from './fleet';
import { arrivalAt, departureFrom, isDeparture, isSeen, visitOf, type Journey } from './journey';
import type { Order } from './order/order';
import type { Slot } from './order/slot';
import type { Shift } from './shift';

/** An activity that overruns is taken to need this much more, again and again. */
const OVERRUN_GUESS_SECONDS = 300;

/** The earliest that a vehicle can make its next slot, by its last position alone. */
export function readySeconds(shift: Shift, vehicle: FleetVehicle, slot: Slot): number {
  const { journey, event } = slot;
  if (event === 0) return vehicle.freeSeconds ?? -Infinity;
  const sinceLastEvent = shift.onStep(journey.happenedSeconds[event - 1]) + slot.leastSeconds;
  const byLastFix = (vehicle.lastFixSeconds ?? -Infinity) + secondsLeftToDrive(shift, vehicle, slot);
  return Math.max(sinceLastEvent, byLastFix);
}

/** As `readySeconds`, on the time step, and with the guess at when a stalled vehicle will move again. */
export function expectedReadySeconds(shift: Shift, vehicle: FleetVehicle, slot: Slot): number {
  const { stall } = vehicle;
  const resumed = stall ? stall.resumeSeconds + secondsLeftToDrive(shift, vehicle, slot) : -Infinity;
  return shift.onStep(Math.max(readySeconds(shift, vehicle, slot), resumed, shift.nowSeconds));
}

export function metersLeftToDrive(shift: Shift, vehicle: FleetVehicle, journey: Journey): number {
  const lengthMeters = currentSegmentMeters(shift, journey);
  return Math.max(0, lengthMeters - offsetMeters(vehicle));
}

/** 0 where the vehicle is not on a segment. */
export function currentSegmentMeters(
  shift: Shift,
  { seen, course }: Pick<Journey, 'seen' | 'course'>,
): number {
  if (seen === 0 || isDeparture(seen)) return 0;
  return shift.roadway.between(course.route[visitOf(seen) - 1], course.route[visitOf(seen)]).segment
    .lengthMeters;
}

/** Of the drive to its next slot. */
function secondsLeftToDrive(shift: Shift, vehicle: FleetVehicle, slot: Slot): number {
  const lengthMeters =
    slot.event > 0 && !isDeparture(slot.event) && slot.waypoint.inward?.segment.lengthMeters;
  if (!lengthMeters) return 0;
  const driveSeconds = slot.unhinderedSeconds(shift.nowSeconds) - shift.nowSeconds;
  return driveSeconds * Math.max(0, 1 - offsetMeters(vehicle) / lengthMeters);
}

/** The earliest that an activity's next move is expected: its start, or once it runs, its end. */
export function expectedActivitySeconds(shift: Shift, { activity, seen, happenedSeconds }: Journey): number {
  if (seen === 0) return shift.onStep(shift.nowSeconds);
  const endSeconds = happenedSeconds[0] + (activity?.durationSeconds ?? 0);
  const guesses = Math.max(0, Math.ceil((shift.nowSeconds - endSeconds) / OVERRUN_GUESS_SECONDS));
  return shift.onStep(endSeconds + guesses * OVERRUN_GUESS_SECONDS);
}

/** Retimes an order from the latest positions. Unless `always`, it does so only if one of them makes a difference. */
export function retime(shift: Shift, order: Order, always = true): boolean {
  let differs = always;
  for (const vehicle of shift.vehicles.values()) {
    for (const journey of vehicle.journeys) {
      const slot = order.slotsOf(journey).at(journey.seen);
      if (!slot) continue;
      if (order.timeline.setReady(slot, expectedReadySeconds(shift, vehicle, slot))) differs = true;
      break;
    }
  }
  for (const journey of shift.activities) {
    const slot = order.slotsOf(journey).at(journey.seen);
    if (slot && order.timeline.setReady(slot, expectedActivitySeconds(shift, journey))) differs = true;
  }
  if (differs) order.timeline.retime(shift.onStep(shift.nowSeconds));
  return differs;
}

/** By event, on the time step: as reported, and then as expected. It ends early for a trip that is halted. */
export function secondsOf(shift: Shift, journey: Journey, order = shift.order): number[] {
  const slots = order.slotsOf(journey);
  const seconds = [];
  for (let event = 0; event < journey.seen; event++)
    seconds.push(shift.onStep(journey.happenedSeconds[event]));
  for (let event = journey.seen; event < slots.length; event++) seconds.push(slots[event].seconds);
  return seconds;
}

/** The times by which a trip keeps its turns in a new order. */
export function wantedSecondsOf(shift: Shift, journey: Journey): number[] {
  return shift.order.completes(journey) ? secondsOf(shift, journey) : journey.course.timetable;
}

/** When a slot that is still to come is expected to be possible, were nobody else in its way. */
export function expectedUnhinderedSeconds(shift: Shift, slot: Slot): number {
  return slot.previous && !isSeen(slot.previous)
    ? slot.unhinderedSeconds(slot.previous.seconds)
    : expectedReadySeconds(shift, shift.vehicleOf(slot.journey), slot);
}

export function visitsOf(shift: Shift, journey: Journey): Visit[] {
  const seconds = secondsOf(shift, journey);
  return journey.course.route.slice(0, Math.ceil(seconds.length / 2)).map((node, visit) => {
    const arrive = seconds[arrivalAt(visit)];
    return { node, arrive, depart: seconds[departureFrom(visit)] ?? arrive };
  });
}
