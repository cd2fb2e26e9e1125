// Sends a vehicle to a node from wherever it is, before all its other work. The order no longer fits after this.
import { stopsOf } from '../../model/stops';
import { mayBeUnderWay, type FleetVehicle } from '../fleet';
import { isDeparture, isOver, visitOf, workStops, type Journey } from '../journey';
import type { Purpose } from '../outputs';
import { nodesOf, yardOf } from '../progress/stray';
import { withdraw } from '../reservations';
import type { Shift } from '../shift';
import { addErrand, addRedo, doneStops, dropErrands, dropWork } from './work';

export interface Sending {
  to: string;
  purpose: Purpose;
  /** What its trip leaves undone becomes a new trip. */
  keepsWork: boolean;
}

export function sendTo(shift: Shift, vehicle: FleetVehicle, { to, purpose, keepsWork }: Sending): void {
  if (vehicle.journeys.length > 0) withdraw(shift, vehicle.journeys[0]);
  dropErrands(shift, vehicle);
  if (!mayBeUnderWay(vehicle)) {
    const { place } = vehicle;
    const from = place ? nodesOf(place)[0] : yardOf(shift, vehicle);
    const isThere = from === to && !(place && 'to' in place);
    if (from !== undefined && !isThere) addErrand(shift, vehicle, { from, to, purpose });
    return;
  }
  const [journey] = vehicle.journeys;
  const made = doneStops(shift, journey);
  const stopCount = stopsOf(journey.trip).length;
  const isWorkLeft = stopCount === 0 ? journey.trip.to !== to : workStops({ stops: made }).length < stopCount;
  if (keepsWork && isWorkLeft && journey.purpose === 'work' && !journey.cancelled && !isOver(journey))
    addRedo(shift, journey, made);
  dropWork(shift, journey, { made, to });
  shift.updateJourney(journey, { purpose });
  hurry(shift, journey);
}

/** It wants to drive on at once, and keeps none of its old turns. */
function hurry(shift: Shift, journey: Journey): void {
  const timetable = journey.happenedSeconds.map((seconds) => shift.onStep(seconds));
  const path = shift.pathOf(journey);
  let seconds = shift.onStep(shift.nowSeconds);
  for (let event = journey.seen; event < 2 * path.length; event++) {
    if (!isDeparture(event)) seconds += path[visitOf(event)].driveSeconds / (event === journey.seen ? 2 : 1);
    timetable[event] = shift.onStep(seconds);
  }
  const stops = journey.course.stops.map((stop) => ({ ...stop, notBeforeSeconds: undefined }));
  shift.updateJourney(journey, { course: { ...journey.course, stops, timetable } });
}
