// Vehicles that won't move for a time that nobody knows: held, in trouble, or seen to stand although they may drive.
import { currentJourney, isInTrouble, type FleetVehicle } from './fleet';
import { isDeparture } from './journey';
import { withdraw } from './reservations';
import type { Shift } from './shift';
import { metersLeftToDrive } from './timing';

const STOPPED_AFTER_SECONDS = 40;
/** Loading counts as a stop only when it has taken this many times as long as planned. */
const SLOWEST_LOADING = 1.5;
/** A vehicle this near to the end of its segment may be at the stop line. */
const STOP_LINE_METERS = 50;
/** A stall is taken to last this long, and then twice as long each time that the guess runs out. */
const FIRST_GUESS_SECONDS = 300;

/** It has road before it that is its own, so it needs no more in order to show that it can move again. */
export function isStoppedOnOpenRoad(shift: Shift, vehicle: FleetVehicle): boolean {
  return (
    vehicle.stopped === true &&
    vehicle.journeys.length > 0 &&
    metersLeftToDrive(shift, vehicle, vehicle.journeys[0]) > STOP_LINE_METERS
  );
}

/** Call it after a fix that shows a vehicle where it was before. */
export function noticeStop(shift: Shift, vehicle: FleetVehicle): void {
  const { still, place, lastFixSeconds = -Infinity } = vehicle;
  const slot = shift.nextSlot(vehicle);
  if (vehicle.stopped || !still || !slot || slot.end > slot.journey.permitted) return;
  const { journey, event } = slot;
  // Some devices repeat the last node that they passed until they reach the next.
  if (!isDeparture(event) && place && 'node' in place) return;
  const loadedSeconds = isDeparture(event)
    ? Math.max(
        journey.happenedSeconds[event - 1] + SLOWEST_LOADING * slot.leastSeconds,
        slot.waypoint.notBeforeSeconds ?? -Infinity,
      )
    : -Infinity;
  const sinceSeconds = Math.max(still.sinceSeconds, journey.permittedSeconds[event], loadedSeconds);
  if (lastFixSeconds - sinceSeconds < STOPPED_AFTER_SECONDS) return;
  shift.updateVehicle(vehicle, { stopped: true });
  if (shift.policy === 'repair' && isStoppedOnOpenRoad(shift, vehicle)) withdraw(shift, journey);
}

/** Brings the guesses up to date, and gives the vehicles whose guess is new. */
export function updateStalls(shift: Shift): FleetVehicle[] {
  const { nowSeconds } = shift;
  const guessed: FleetVehicle[] = [];
  for (const vehicle of shift.vehicles.values()) {
    const { stall } = vehicle;
    const isStalled = (vehicle.held || vehicle.stopped || isInTrouble(vehicle)) && currentJourney(vehicle);
    if (isStalled ? stall && nowSeconds < stall.resumeSeconds : !stall) continue;
    const sinceSeconds = stall?.sinceSeconds ?? nowSeconds;
    const resumeSeconds = nowSeconds + Math.max(FIRST_GUESS_SECONDS, nowSeconds - sinceSeconds);
    shift.updateVehicle(vehicle, { stall: isStalled ? { sinceSeconds, resumeSeconds } : undefined });
    if (isStalled) guessed.push(vehicle);
    shift.disturbed = true;
  }
  return guessed;
}
