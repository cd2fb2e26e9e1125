// A vehicle is always somewhere. With no trip under way it rests: in a yard, or underground, where it holds its place.
import type { Place } from '../model/place';
import { homeOf } from '../model/trips';
import { isUnderWay, type FleetVehicle } from './fleet';
import type { Road } from './order/roadway';
import type { Shift } from './shift';

/** The furthest that it may be, if it is underground and has no trip under way. */
export function restOf(vehicle: FleetVehicle): Place | undefined {
  return isUnderWay(vehicle) || !vehicle.place ? undefined : vehicle.restsAt;
}

/** The arcs that vehicles at rest on segments are in the way on. */
export function barredRoads(shift: Shift): Map<Road, FleetVehicle> {
  const barred = new Map<Road, FleetVehicle>();
  for (const vehicle of shift.vehicles.values()) {
    const place = restOf(vehicle);
    if (place) for (const road of shift.roadway.roadsBarredBy(place, vehicle.spec)) barred.set(road, vehicle);
  }
  return barred;
}

/** For a vehicle with no trip under way. */
export function rest(shift: Shift, vehicle: FleetVehicle, restsAt: Place | undefined): void {
  const place = restsAt && !shift.roadway.isOutOfTheWay(restsAt) ? restsAt : undefined;
  shift.updateVehicle(vehicle, { restsAt, place });
}

/** For a vehicle that is found where its moves did not take it. The order no longer fits after this. */
export function forgetMovesOf(shift: Shift, { spec }: FleetVehicle): void {
  shift.changePlan({ history: shift.history.filter(({ journey }) => journey.trip.vehicle !== spec.id) });
  shift.needsOrder = true;
}

/** Where the scenario has it before its first trip. */
export function firstPlaceOf({ scenario }: Shift, { spec, journeys }: FleetVehicle): Place | undefined {
  const node = journeys.at(0)?.course.route[0] ?? homeOf(scenario, spec);
  return node === undefined ? undefined : { node };
}
