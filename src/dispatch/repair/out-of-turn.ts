// The two cases in which a vehicle is permitted free road that the order does not give it next.
import { currentJourney, isInTrouble, type FleetVehicle } from '../fleet';
import type { Journey, Move } from '../journey';
import { straightMoves } from '../order/ground';
import { Order } from '../order/order';
import { awaited, permit, type Obstacle } from '../permissions';
import { clashes, pullInEvents, release, resourcesOf, stretchOf } from '../reservations';
import { barredRoads } from '../resting';
import type { Shift } from '../shift';
import { arrange, timedOrder, wishesOf } from './arrange';

/**
 * One that has no way to its trip's end is still let off a closed road, to the next place where it can stand. Gives
 * whether it was. The order no longer fits after that.
 */
export function pullIn(shift: Shift, vehicle: FleetVehicle): boolean {
  const journey = vehicle.journeys.at(0);
  if (!journey?.halted || journey.permitted > journey.seen) return false;
  // Only the closure may be what halts it.
  const mayDrive =
    vehicle.inService && !vehicle.held && !isInTrouble(vehicle) && !shift.directions.allStopped;
  const events =
    mayDrive && journey.waiting?.cause.startsWith('road ') ? pullInEvents(shift, journey) : undefined;
  if (events === undefined) return false;
  const moves = straightMoves(shift, journey, journey.seen, events);
  if (!areFree(shift, journey, moves)) return false;
  shift.adopt(timedOrder(shift, [...shift.committedMoves(), ...moves, ...shift.openMoves()]));
  give(shift, journey, events);
  return true;
}

/**
 * One that waits for a vehicle which waits for its reserved road would wait until somebody says where it is. So it gets
 * that road back, and goes first. Gives whether any did.
 */
export function giveBackReserved(shift: Shift, obstacles: ReadonlyMap<FleetVehicle, Obstacle>): boolean {
  return [...obstacles.keys()].some((vehicle) => {
    const { reservation } = vehicle;
    const journey = currentJourney(vehicle);
    if (!reservation || !journey || !waitsForItself(shift, vehicle, obstacles)) return false;
    const reserved = resourcesOf(shift, vehicle, reservation);
    const ahead = [...new Set(shift.order.slotsOf(journey).slice(journey.permitted))];
    const beyond = ahead.findIndex(
      ({ event, end }, at) =>
        (at === 0 || ahead[at - 1].mayEnd) &&
        !resourcesOf(shift, vehicle, stretchOf(journey, event, end)).every((one) => reserved.includes(one)),
    );
    const moves = beyond < 0 ? ahead : ahead.slice(0, beyond);
    if (moves.length === 0 || !areFree(shift, journey, moves)) return false;
    return shift.attempt(() => {
      give(shift, journey, moves[moves.length - 1].end);
      const order = arrange(shift, wishesOf(shift));
      if (order instanceof Order) shift.adopt(order);
      return order instanceof Order;
    });
  });
}

function waitsForItself(
  shift: Shift,
  vehicle: FleetVehicle,
  obstacles: ReadonlyMap<FleetVehicle, Obstacle>,
): boolean {
  const chain = new Set([vehicle]);
  for (const waiter of chain) {
    const obstacle = obstacles.get(waiter);
    const next = shift.vehicles.get(obstacle?.waitsFor ?? '');
    if (next === vehicle) return obstacle?.reason === 'reserved';
    if (next) chain.add(next);
  }
  return false;
}

/** Whether nothing that is seen, permitted or reserved is in the way of a trip's next moves. */
function areFree(shift: Shift, journey: Journey, moves: readonly Move[]): boolean {
  const vehicle = shift.vehicleOf(journey);
  const taken = [...shift.vehicles.values()]
    .flatMap((other) =>
      other !== vehicle && other.reservation ? resourcesOf(shift, other, other.reservation) : [],
    )
    .concat([...barredRoads(shift).keys()].map(({ queue }) => queue));
  return new Order(shift, [...shift.committedMoves(), ...moves])
    .slotsOf(journey)
    .slice(journey.permitted)
    .every(
      ({ obstructed, gate, waits, claims }) =>
        !obstructed &&
        (gate?.seconds ?? -Infinity) <= shift.wallSeconds &&
        !awaited(shift, waits) &&
        !clashes(claims, taken),
    );
}

function give(shift: Shift, journey: Journey, events: number): void {
  const stretch = stretchOf(journey, journey.permitted, events);
  permit(shift, journey, events, shift.wallSeconds);
  release(shift, shift.vehicleOf(journey), stretch);
}
