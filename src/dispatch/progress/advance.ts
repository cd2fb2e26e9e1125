// Notes the events that a fix shows to have happened.
import type { Place } from '../../model/place';
import type { FleetVehicle } from '../fleet';
import { isCutShort, isDeparture, isFinished, visitOf, type Journey, type Move } from '../journey';
import type { Slot } from '../order/slot';
import { addRedo } from '../repair/work';
import { endReservation, shrinkReservation } from '../reservations';
import { rest } from '../resting';
import type { Shift } from '../shift';

export interface SeenAt {
  place: Place;
  atSeconds: number;
}

/** The moves must follow on from what was seen before, and be permitted. */
export function advance(shift: Shift, journey: Journey, moves: readonly Move[], sighting: SeenAt): void {
  const vehicle = shift.vehicleOf(journey);
  const from = journey.seen;
  const seen = moves[moves.length - 1].end;
  const isClear = !vehicle.spec.lengthMeters || seen === 2 * journey.course.route.length;
  const { happenedSeconds, provenSeconds } = estimateTimes(shift, vehicle, journey, seen, sighting);
  shift.updateJourney(journey, {
    seen,
    cleared: isClear ? seen : journey.cleared,
    happenedSeconds,
    provenSeconds,
  });
  shift.extendHistory(moves);
  shrinkReservation(shift, vehicle, journey, from);
  shift.timesAreStale = true;
  if (isFinished(journey)) finish(shift, vehicle, journey, sighting.atSeconds);
}

/** For a slot of the order that was made in its turn. */
export function noteSeen(shift: Shift, slot: Slot): void {
  shift.order.noteSeen(slot);
  const { event, leastSeconds } = slot;
  const { happenedSeconds, permittedSeconds } = slot.journey;
  if (event === 0 || leastSeconds === 0 || slot.waypoint.notBeforeSeconds) return;
  const dueSeconds = slot.unhinderedSeconds(happenedSeconds[event - 1]);
  if (permittedSeconds[event] < dueSeconds)
    shift.pace.note(
      dueSeconds - happenedSeconds[event - 1],
      happenedSeconds[event] - happenedSeconds[event - 1],
    );
}

/** Events between two fixes are put as late as the second allows, but never before they were permitted. */
function estimateTimes(
  shift: Shift,
  vehicle: FleetVehicle,
  journey: Journey,
  seen: number,
  { place, atSeconds }: SeenAt,
): Pick<Journey, 'happenedSeconds' | 'provenSeconds'> {
  const { seen: from, permittedSeconds } = journey;
  const [happenedSeconds, provenSeconds] = [[...journey.happenedSeconds], [...journey.provenSeconds]];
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
  return { happenedSeconds, provenSeconds };
}

function finish(shift: Shift, vehicle: FleetVehicle, journey: Journey, atSeconds: number): void {
  const freeSeconds = atSeconds + shift.problem.onStep(journey.trip.turnaroundSeconds);
  shift.updateVehicle(vehicle, { journeys: vehicle.journeys.slice(1), freeSeconds, strayed: undefined });
  rest(shift, vehicle, { node: journey.course.route[journey.course.route.length - 1] });
  endReservation(shift, vehicle);
  if (isCutShort(journey) && !journey.cancelled) {
    addRedo(shift, journey);
    shift.needsOrder = true;
  }
  shift.updateJourney(journey, { halted: false, waiting: undefined });
}
