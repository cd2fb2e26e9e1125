// A slot is permitted once positions show that all which goes before it is done, and its clearances have run out.
import { currentJourney, isInTrouble, type FleetVehicle } from './fleet';
import { isDeparture, isSeen, type Journey } from './journey';
import { Order } from './order/order';
import type { Resource } from './order/resources';
import type { Slot } from './order/slot';
import type { HoldReason } from './outputs';
import { clashes, resourcesOf, withdraw } from './reservations';
import type { Shift } from './shift';
import { isStoppedOnOpenRoad } from './stalls';
import { readySeconds } from './timing';

/** A slot is permitted this long before the vehicle can be there. All that is further ahead stays free for repair. */
const LOOKAHEAD_SECONDS = 30;
/** How much driving a vehicle is permitted beyond its last fix, which sets how far apart readers may be. */
const MOST_UNSEEN_DRIVING_SECONDS = 300;

const REASONS: Record<Resource['kind'], HoldReason> = {
  queue: 'following',
  side: 'oncoming',
  room: 'full',
  junction: 'junction',
};

export interface Obstacle {
  reason: HoldReason;
  waitsFor?: string;
  /** Where nothing but the clock is missing. */
  untilSeconds?: number;
}

export interface Permissions {
  obstacles: Map<FleetVehicle, Obstacle>;
  /** When the clock alone will next permit something. */
  nextSeconds: number;
}

export function grantPermissions(shift: Shift, { onlyLook = false } = {}): Permissions {
  const permissions: Permissions = { obstacles: new Map(), nextSeconds: Infinity };
  const reserved: [FleetVehicle, Resource[]][] = [];
  for (const vehicle of shift.vehicles.values()) {
    if (vehicle.reservation) reserved.push([vehicle, resourcesOf(shift, vehicle.reservation)]);
  }
  for (const vehicle of shift.vehicles.values()) {
    const journey = currentJourney(vehicle);
    if (!journey) continue;
    const slots = shift.order.slotsOf(journey);
    while (journey.permitted < 2 * journey.course.route.length) {
      const slot = slots.at(journey.permitted);
      const obstacle = ownObstacle(shift, vehicle) ?? obstacleTo(shift, vehicle, slot, reserved);
      const dueSeconds =
        obstacle || !slot ? (obstacle?.untilSeconds ?? Infinity) : neededSeconds(shift, vehicle, slot);
      if (obstacle) permissions.obstacles.set(vehicle, obstacle);
      if (!slot || onlyLook || dueSeconds > shift.nowSeconds) {
        permissions.nextSeconds = Math.min(permissions.nextSeconds, dueSeconds);
        break;
      }
      permit(shift, journey, slot.end, shift.nowSeconds);
    }
  }
  return permissions;
}

export function permit(shift: Shift, journey: Journey, events: number, atSeconds: number): void {
  const vehicle = shift.vehicleOf(journey);
  if (vehicle.journeys[0] !== journey) {
    vehicle.journeys = [journey, ...vehicle.journeys.filter((other) => other !== journey)];
  }
  while (journey.permitted < events) journey.permittedSeconds[journey.permitted++] = atSeconds;
  shift.unsavedVehicles.add(vehicle);
}

/** Takes back each permission that the roads, or the places where vehicles were seen, no longer allow. */
export function withdrawUnsafe(shift: Shift, isInDoubt: (slot: Slot) => boolean = () => false): void {
  for (const slot of new Order(shift, shift.committedMoves()).slots) {
    const isBarred = slot.obstructed || slot.gate?.reason === 'closed' || awaited(shift, slot) !== undefined;
    if (!isSeen(slot) && (isBarred || isInDoubt(slot))) withdraw(shift, slot.journey, slot.event);
  }
}

function ownObstacle(shift: Shift, vehicle: FleetVehicle): Obstacle | undefined {
  if (shift.allStopped) return { reason: 'allStopped' };
  if (!vehicle.inService) return { reason: 'outOfService' };
  if (vehicle.held) return { reason: 'held' };
  return isInTrouble(vehicle) || isStoppedOnOpenRoad(shift, vehicle) ? { reason: 'trouble' } : undefined;
}

function obstacleTo(
  shift: Shift,
  vehicle: FleetVehicle,
  slot: Slot | undefined,
  reserved: [FleetVehicle, Resource[]][],
): Obstacle | undefined {
  if (!slot) return { reason: 'noWay' };
  const { gate } = slot;
  const freeSeconds = slot.event === 0 ? (vehicle.freeSeconds ?? -Infinity) : -Infinity;
  if (gate && gate.seconds > Math.max(shift.nowSeconds, freeSeconds)) {
    return { reason: gate.reason, untilSeconds: gate.seconds };
  }
  if (freeSeconds > shift.nowSeconds) return { reason: 'notDue', untilSeconds: freeSeconds };
  const turn = awaited(shift, slot);
  if (turn) return turn;
  const holder = reserved.find(([other, used]) => other !== vehicle && clashes(slot.claims, used));
  return holder && { reason: 'reserved', waitsFor: holder[0].spec.id };
}

/** Of the vehicles that go before a slot and are not yet clear of it, the one that will be last. */
function awaited(shift: Shift, slot: Slot): Obstacle | undefined {
  let last: Slot['waits'][number] | undefined;
  let lastSeconds = -Infinity;
  let untilSeconds = -Infinity;
  for (const wait of slot.waits) {
    const { slot: first, resource } = wait;
    const clearSeconds = isSeen(first)
      ? first.journey.provenSeconds[first.event] + resource.clearanceSeconds
      : Infinity;
    // A fix may be dated a little ahead of the dispatcher's clock; with no clearance to keep, that is no reason to wait.
    if (clearSeconds <= shift.nowSeconds || (isSeen(first) && resource.clearanceSeconds === 0)) continue;
    untilSeconds = Math.max(untilSeconds, clearSeconds);
    const expectedSeconds = first.seconds + resource.clearanceSeconds;
    if (expectedSeconds > lastSeconds) [last, lastSeconds] = [wait, expectedSeconds];
  }
  return (
    last && { reason: REASONS[last.resource.kind], waitsFor: last.slot.journey.trip.vehicle, untilSeconds }
  );
}

/** When a driver needs the permission for a slot, reckoned from its last fix. */
function neededSeconds(shift: Shift, vehicle: FleetVehicle, slot: Slot): number {
  const { journey } = slot;
  const isLoading = isDeparture(slot.event) && slot.leastSeconds > 0;
  if (slot.event === journey.seen && !isLoading) return -Infinity;
  const slots = shift.order.slotsOf(journey);
  let next = slots[journey.seen];
  let seconds = readySeconds(shift, vehicle, next);
  let drivingSeconds = 0;
  while (next !== slot) {
    if (!isDeparture(next.event) && next.event > journey.seen) drivingSeconds += next.leastSeconds;
    seconds = Math.max(seconds, journey.permittedSeconds[next.event]);
    next = slots[next.end];
    seconds = next.unhinderedSeconds(seconds);
  }
  return drivingSeconds > MOST_UNSEEN_DRIVING_SECONDS ? Infinity : seconds - LOOKAHEAD_SECONDS;
}
