// A step is permitted once positions show that all which goes before it is done, and its clearances have run out.
import { currentJourney, isInTrouble, type FleetVehicle } from './fleet';
import { isDeparture, isSeen, type Journey } from './journey';
import { Order } from './order/order';
import type { Resource } from './order/resources';
import type { Step } from './order/step';
import type { HoldReason } from './outputs';
import { clashes, resourcesOf, withdraw } from './reservations';
import type { Shift } from './shift';
import { isStoppedOnOpenRoad } from './stalls';
import { readySeconds } from './timing';

/** A step is permitted this long before the vehicle can be there. All that is further ahead stays free for repair. */
const LOOKAHEAD_SECONDS = 30;
/** How much driving a vehicle is permitted beyond its last fix, which sets how far apart readers may be. */
const MOST_UNSEEN_DRIVING_SECONDS = 300;

const REASONS: Record<Resource['kind'], HoldReason> = {
  lane: 'following',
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
    const steps = shift.order.stepsOf(journey);
    while (journey.permitted < 2 * journey.course.route.length) {
      const step = steps.at(journey.permitted);
      const obstacle = ownObstacle(shift, vehicle) ?? obstacleTo(shift, vehicle, step, reserved);
      const dueSeconds =
        obstacle || !step ? (obstacle?.untilSeconds ?? Infinity) : neededSeconds(shift, vehicle, step);
      if (obstacle) permissions.obstacles.set(vehicle, obstacle);
      if (!step || onlyLook || dueSeconds > shift.nowSeconds) {
        permissions.nextSeconds = Math.min(permissions.nextSeconds, dueSeconds);
        break;
      }
      permit(shift, journey, step.end, shift.nowSeconds);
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
export function withdrawUnsafe(shift: Shift, isInDoubt: (step: Step) => boolean = () => false): void {
  for (const step of new Order(shift, shift.committedMoves()).steps) {
    const isBarred = step.obstructed || step.gate?.reason === 'closed' || awaited(shift, step) !== undefined;
    if (!isSeen(step) && (isBarred || isInDoubt(step))) withdraw(shift, step.journey, step.event);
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
  step: Step | undefined,
  reserved: [FleetVehicle, Resource[]][],
): Obstacle | undefined {
  if (!step) return { reason: 'noWay' };
  const { gate } = step;
  const freeSeconds = step.event === 0 ? (vehicle.freeSeconds ?? -Infinity) : -Infinity;
  if (gate && gate.seconds > Math.max(shift.nowSeconds, freeSeconds)) {
    return { reason: gate.reason, untilSeconds: gate.seconds };
  }
  if (freeSeconds > shift.nowSeconds) return { reason: 'notDue', untilSeconds: freeSeconds };
  const turn = awaited(shift, step);
  if (turn) return turn;
  const holder = reserved.find(([other, used]) => other !== vehicle && clashes(step.claims, used));
  return holder && { reason: 'reserved', waitsFor: holder[0].spec.id };
}

/** Of the vehicles that go before a step and are not yet clear of it, the one that will be last. */
function awaited(shift: Shift, step: Step): Obstacle | undefined {
  let last: Step['waits'][number] | undefined;
  let lastSeconds = -Infinity;
  let untilSeconds = -Infinity;
  for (const wait of step.waits) {
    const { step: first, resource } = wait;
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
    last && { reason: REASONS[last.resource.kind], waitsFor: last.step.journey.trip.vehicle, untilSeconds }
  );
}

/** When a driver needs the permission for a step, reckoned from its last fix. */
function neededSeconds(shift: Shift, vehicle: FleetVehicle, step: Step): number {
  const { journey } = step;
  const isLoading = isDeparture(step.event) && step.leastSeconds > 0;
  if (step.event === journey.seen && !isLoading) return -Infinity;
  const steps = shift.order.stepsOf(journey);
  let next = steps[journey.seen];
  let seconds = readySeconds(shift, vehicle, next);
  let drivingSeconds = 0;
  while (next !== step) {
    if (!isDeparture(next.event) && next.event > journey.seen) drivingSeconds += next.leastSeconds;
    seconds = Math.max(seconds, journey.permittedSeconds[next.event]);
    next = steps[next.end];
    seconds = next.unhinderedSeconds(seconds);
  }
  return drivingSeconds > MOST_UNSEEN_DRIVING_SECONDS ? Infinity : seconds - LOOKAHEAD_SECONDS;
}
