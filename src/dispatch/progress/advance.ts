// Notes the events that a fix shows to have happened.
import { roundUpToStep } from '../../model/driving';
import type { Place } from '../../model/place';
import type { FleetVehicle } from '../fleet';
import { isDeparture, isFinished, visitOf, type Journey, type Move } from '../journey';
import { addRedo } from '../repair/work';
import { endReservation, shrinkReservation } from '../reservations';
import type { Shift } from '../shift';

export interface Sighting {
  place: Place;
  atSeconds: number;
}

/** The moves must follow on from what was seen before, and be permitted. */
export function advance(shift: Shift, journey: Journey, moves: readonly Move[], sighting: Sighting): void {
  const vehicle = shift.vehicleOf(journey);
  const from = journey.seen;
  journey.seen = moves[moves.length - 1].end;
  estimateTimes(shift, vehicle, journey, from, sighting);
  for (const { event, end } of moves) shift.history.push({ journey, event, end });
  shrinkReservation(shift, vehicle, journey, from);
  shift.unsavedVehicles.add(vehicle);
  shift.timesAreStale = true;
  if (isFinished(journey)) finish(shift, vehicle, journey, sighting.atSeconds);
}

/** Events between two fixes are put as late as the second allows, but never before they were permitted. */
function estimateTimes(
  shift: Shift,
  vehicle: FleetVehicle,
  journey: Journey,
  from: number,
  { place, atSeconds }: Sighting,
): void {
  const { seen, happenedSeconds, provenSeconds, permittedSeconds } = journey;
  const path = shift.pathOf(journey);
  let seconds = atSeconds;
  const road = path[visitOf(seen - 1)].onward;
  if ('to' in place && road) {
    seconds -= path[visitOf(seen)].driveSeconds * Math.min(1, place.offsetMeters / road.segment.lengthMeters);
  }
  const latest: number[] = [];
  for (let event = seen - 1; event >= from; event--) {
    latest[event - from] = seconds;
    seconds -= isDeparture(event) ? path[visitOf(event)].dwellSeconds : path[visitOf(event)].driveSeconds;
  }
  seconds = Math.min(vehicle.lastFixSeconds ?? -Infinity, atSeconds);
  for (let event = from; event < seen; event++) {
    const permitted = permittedSeconds[event] <= atSeconds ? permittedSeconds[event] : -Infinity;
    happenedSeconds[event] = seconds = Math.max(seconds, permitted, latest[event - from]);
    provenSeconds[event] = atSeconds;
  }
}

function finish(shift: Shift, vehicle: FleetVehicle, journey: Journey, atSeconds: number): void {
  vehicle.journeys.shift();
  vehicle.freeSeconds = atSeconds + roundUpToStep(journey.trip.turnaroundSeconds, shift.timeStepSeconds);
  vehicle.yardNode = journey.course.route.at(-1);
  vehicle.strayed = undefined;
  endReservation(shift, vehicle);
  shift.planChanged = true;
  if (journey.course.siteIndex === undefined && !journey.cancelled) addRedo(shift, journey);
  journey.halted = false;
  journey.waitingReason = undefined;
}
