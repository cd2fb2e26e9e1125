// A fix shows a vehicle's front. What it has left is free only once all of its length is past.
import { isUnderWay, offsetMeters, type FleetVehicle } from '../fleet';
import { isDeparture, visitOf, type Journey } from '../journey';
import type { Shift } from '../shift';

/** Where no further fix can come, a vehicle is taken to be at its stop line after this many times its driving time. */
const SLOWEST_DRIVING = 2;

export function updateTails(shift: Shift): void {
  for (const vehicle of shift.vehicles.values()) {
    const journey = isUnderWay(vehicle) ? vehicle.journeys[0] : undefined;
    if (!journey || journey.cleared === journey.seen) continue;
    const cleared = clearedEvents(shift, vehicle, journey);
    if (cleared > journey.cleared) shift.updateJourney(journey, { cleared });
  }
}

function clearedEvents(shift: Shift, vehicle: FleetVehicle, journey: Journey): number {
  const { seen, permitted } = journey;
  const path = shift.pathOf(journey);
  // At a node it is off the road only if it has to stand there. If it may go on, it may be driving straight through.
  const isAtNode = isDeparture(seen);
  if (isAtNode && (permitted === seen || path[visitOf(seen)].dwellSeconds > 0)) return seen;
  const { place, lastFixSeconds = Infinity, spec, reportsOnRoads } = vehicle;
  // One that is seen only at nodes, and may not reach the next, would otherwise hold what is behind it for good.
  // The silence of any other may be a breakdown on the node.
  const isUnseen = !reportsOnRoads && place !== undefined && 'node' in place && permitted === seen;
  if (isUnseen && shift.nowSeconds >= lastFixSeconds + SLOWEST_DRIVING * path[visitOf(seen)].driveSeconds)
    return seen;

  let visit = visitOf(seen - 1);
  for (let meters = isAtNode ? 0 : offsetMeters(vehicle); meters < (spec.lengthMeters ?? 0); visit--) {
    if (visit === 0) return 0;
    meters += path[visit - 1].onward?.segment.lengthMeters ?? Infinity;
  }
  return 2 * (visit + 1);
}
