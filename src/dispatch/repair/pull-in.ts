// A vehicle that has no way to its trip's end is still let off a closed road, to the next place where it can stand.
import { isInTrouble, type FleetVehicle } from '../fleet';
import { straightMoves } from '../order/ground';
import { Order } from '../order/order';
import { awaited, permit } from '../permissions';
import { clashes, pullInEvents, release, resourcesOf, stretchOf } from '../reservations';
import { barredRoads } from '../resting';
import type { Shift } from '../shift';
import { timedOrder } from './arrange';

/** Gives whether it was permitted there. The order no longer fits after that. */
export function pullIn(shift: Shift, vehicle: FleetVehicle): boolean {
  const journey = vehicle.journeys.at(0);
  if (!journey?.halted || journey.permitted > journey.seen) return false;
  // Only the closure may be what halts it.
  const mayDrive =
    vehicle.inService && !vehicle.held && !isInTrouble(vehicle) && !shift.directions.allStopped;
  if (!mayDrive || !journey.waiting?.cause.startsWith('road ')) return false;
  const events = pullInEvents(shift, journey);
  if (events === undefined) return false;

  const moves = [...shift.committedMoves(), ...straightMoves(shift, journey, journey.seen, events)];
  const taken = [...shift.vehicles.values()]
    .flatMap((other) =>
      other !== vehicle && other.reservation ? resourcesOf(shift, other, other.reservation) : [],
    )
    .concat([...barredRoads(shift).keys()].map(({ queue }) => queue));
  const isFree = new Order(shift, moves)
    .slotsOf(journey)
    .slice(journey.seen)
    .every(
      ({ obstructed, gate, waits, claims }) =>
        !obstructed && !gate && !awaited(shift, waits) && !clashes(claims, taken),
    );
  if (!isFree) return false;
  shift.adopt(timedOrder(shift, [...moves, ...shift.openMoves()]));
  permit(shift, journey, events, shift.nowSeconds);
  release(shift, vehicle, stretchOf(journey, journey.seen, journey.permitted));
  return true;
}
