// A slot is permitted once positions show that all which goes before it is done, and its clearances have run out.
import { currentJourney, isInTrouble, mayBeUnderWay, type FleetVehicle } from './fleet';
import { EVACUATION_CAUSE, isCleared, isDeparture, isSeen, visitOf, type Journey } from './journey';
import { Order } from './order/order';
import type { Resource } from './order/resources';
import type { Slot, Wait } from './order/slot';
import type { HoldReason } from './outputs';
import { clashes, release, resourcesOf, stretchOf, withdrawTo } from './reservations';
import { barredRoads } from './resting';
import type { Shift } from './shift';
import { isStoppedOnOpenRoad } from './stalls';
import { readySeconds } from './timing';

/** A slot is permitted this long before the vehicle can be there. All that is further ahead stays free for repair. */
const LOOKAHEAD_SECONDS = 30;

/** Loading may be quicker than planned by far more, and the vehicle should not have to wait for its permission then. */
const QUICK_LOADING = { share: 1 / 3, mostSeconds: 120 };
/** How much driving a vehicle is permitted beyond its last fix, unless it can't be left to wait sooner. */
const MOST_UNSEEN_DRIVING_SECONDS = 300;

const REASONS: Record<Resource['kind'], HoldReason> = {
  queue: 'following',
  side: 'oncoming',
  room: 'full',
  junction: 'junction',
  spot: 'blocked',
  alone: 'alone',
  zone: 'activity',
  after: 'after',
};

export interface Obstacle {
  reason: HoldReason;
  waitsFor?: string;
  activityId?: string;
  /** The trip or demand that has to be over. */
  job?: string;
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
    if (vehicle.reservation) reserved.push([vehicle, resourcesOf(shift, vehicle, vehicle.reservation)]);
  }
  for (const vehicle of shift.vehicles.values()) {
    const journey = currentJourney(vehicle);
    if (!journey) continue;
    const slots = shift.order.slotsOf(journey);
    while (journey.permitted < 2 * journey.course.route.length) {
      const slot = slots.at(journey.permitted);
      const obstacle =
        ownObstacle(shift, vehicle) ??
        (slot ? obstacleTo(shift, vehicle, runFrom(slots, slot), reserved) : haltOf(journey));
      const dueSeconds =
        obstacle || !slot ? (obstacle?.untilSeconds ?? Infinity) : neededSeconds(shift, vehicle, slot);
      if (obstacle) permissions.obstacles.set(vehicle, obstacle);
      if (!slot || onlyLook || dueSeconds > shift.wallSeconds) {
        permissions.nextSeconds = Math.min(permissions.nextSeconds, dueSeconds);
        break;
      }
      const { end } = runFrom(slots, slot).at(-1)!;
      const from = journey.permitted;
      permit(shift, journey, end, shift.wallSeconds);
      release(shift, vehicle, stretchOf(journey, from, end));
    }
  }
  return permissions;
}

/** A slot, and those that must be permitted with it. A driver keeps a stop's earliest departure among them by the clock. */
function runFrom(slots: readonly Slot[], first: Slot): Slot[] {
  const run = [first];
  for (let slot = first; !slot.mayEnd && slot.end < slots.length;) run.push((slot = slots[slot.end]));
  return run;
}

/** A vehicle that waits asks at every input. */
const runWaits = new WeakMap<Slot, Wait[]>();

function waitsOfRun(run: readonly Slot[]): Wait[] {
  let all = runWaits.get(run[0]);
  if (!all) runWaits.set(run[0], (all = run.flatMap(({ waits }) => waits)));
  return all;
}

export function permit(shift: Shift, journey: Journey, events: number, atSeconds: number): void {
  const vehicle = shift.vehicles.get(journey.trip.vehicle);
  if (vehicle && vehicle.journeys[0] !== journey) {
    const journeys = [journey, ...vehicle.journeys.filter((other) => other !== journey)];
    shift.updateVehicle(vehicle, { journeys });
  }
  if (events <= journey.permitted) return;
  const added = new Array<number>(events - journey.permitted).fill(atSeconds);
  const permittedSeconds = [...journey.permittedSeconds, ...added];
  shift.updateJourney(journey, { permitted: events, permittedSeconds });
}

/** Takes back each permission that the roads, or the places where vehicles were seen, no longer allow. */
export function withdrawUnsafe(shift: Shift, isInDoubt: (slot: Slot) => boolean = () => false): void {
  const barred = [...barredRoads(shift).keys()].map(({ queue }) => queue);
  for (const slot of new Order(shift, shift.committedMoves()).slots) {
    if (isSeen(slot)) continue;
    const isTaken =
      slot.obstructed ||
      awaited(shift, slot.waits) !== undefined ||
      clashes(slot.claims, barred) ||
      isInDoubt(slot);
    if (isTaken || slot.gate?.reason === 'closed')
      withdrawTo(shift, slot.journey, limitBefore(shift, slot, isTaken));
  }
}

/** The events that a vehicle keeps when a move is barred to it: up to the last place before it where it can wait. */
function limitBefore(shift: Shift, slot: Slot, isTaken: boolean): number {
  const { journey } = slot;
  const isInRun = ({ event, previous }: Slot): boolean => event > 0 && previous?.mayEnd === false;
  let first = slot;
  while (first.event > journey.seen && isInRun(first)) first = first.previous!;
  const ahead = shift.pathOf(journey).slice(Math.max(0, visitOf(journey.seen) - 1), visitOf(slot.event));
  if (!isInRun(first) || !ahead.some(({ onward }) => onward?.segment.noLink)) return first.event;
  // It is past the last such place. It is stopped where it can hear again, or wherever it would meet another vehicle.
  // One that hears at a hole's edge rolls on a little, so the road beyond must have a link.
  const canHear = ({ waypoint }: Slot): boolean => !waypoint.onward?.segment.noLink;
  let last = slot;
  while (last !== first && !canHear(last)) last = last.previous!;
  if (canHear(last)) return last.event;
  return isTaken ? slot.event : journey.permitted;
}

function ownObstacle(shift: Shift, vehicle: FleetVehicle): Obstacle | undefined {
  if (shift.directions.allStopped) return { reason: 'allStopped' };
  if (!vehicle.inService) return { reason: 'outOfService' };
  if (vehicle.held) return { reason: 'held' };
  return isInTrouble(vehicle) || isStoppedOnOpenRoad(shift, vehicle) ? { reason: 'trouble' } : undefined;
}

function haltOf({ waiting, trip }: Journey): Obstacle {
  if (waiting?.cause === EVACUATION_CAUSE) return { reason: 'evacuation' };
  const isBlocked = waiting?.blocker !== undefined && waiting.blocker !== trip.vehicle;
  return isBlocked ? { reason: 'blocked', waitsFor: waiting.blocker } : { reason: 'noWay' };
}

function obstacleTo(
  shift: Shift,
  vehicle: FleetVehicle,
  run: Slot[],
  reserved: [FleetVehicle, Resource[]][],
): Obstacle | undefined {
  const [slot] = run;
  const { gate } = slot;
  const freeSeconds = slot.event === 0 ? (vehicle.freeSeconds ?? -Infinity) : -Infinity;
  if (gate && gate.seconds > Math.max(shift.wallSeconds, freeSeconds)) {
    return { reason: gate.reason, untilSeconds: gate.seconds };
  }
  if (freeSeconds > shift.wallSeconds) return { reason: 'notDue', untilSeconds: freeSeconds };
  const turn = awaited(shift, run.length > 1 ? waitsOfRun(run) : slot.waits);
  if (turn) {
    const other = shift.vehicles.get(turn.waitsFor ?? '');
    const place = other && !mayBeUnderWay(other) ? other.place : undefined;
    if (!other || !place) return turn;
    const held = shift.roadway.heldAtRest(place, other.spec);
    return run.some(({ claims }) => clashes(claims, held)) ? { ...turn, reason: 'blocked' } : turn;
  }
  const holder = reserved.find(
    ([other, used]) => other !== vehicle && run.some(({ claims }) => clashes(claims, used)),
  );
  return holder && { reason: 'reserved', waitsFor: holder[0].spec.id };
}

/** When a slot has nothing more to wait for from one that goes before it; Infinity until that one is done. */
function clearSecondsOf({ slot: first, resource: { kind, clearanceSeconds } }: Wait): number {
  // Drivers keep their distance by sight, so only a queue is content with the front of the vehicle before.
  const isDone = kind === 'queue' || kind === 'after' ? isSeen(first) : isCleared(first);
  if (!isDone) return Infinity;
  // A fix may be dated a little ahead of the dispatcher's clock; with no clearance to keep, that is no reason to wait.
  return clearanceSeconds === 0 ? -Infinity : first.journey.provenSeconds[first.event] + clearanceSeconds;
}

/** Of the vehicles that go before a slot and are not yet clear of it, the one that will be last. */
export function awaited(shift: Shift, waits: readonly Wait[]): Obstacle | undefined {
  let last: Wait | undefined;
  let untilSeconds = shift.wallSeconds;
  for (const wait of waits) {
    const clearSeconds = clearSecondsOf(wait);
    if (clearSeconds < untilSeconds) continue;
    if (clearSeconds > untilSeconds || (last && isLater(wait, last))) last = wait;
    untilSeconds = clearSeconds;
  }
  if (!last) return undefined;
  const { trip, activity, job } = last.slot.journey;
  if (activity) return { reason: 'activity', activityId: activity.id, untilSeconds };
  return { reason: REASONS[last.resource.kind], waitsFor: trip.vehicle, job, untilSeconds };
}

/** By the order, and not by expected times: for a trip that is hours away, those take a pass over the whole shift. */
function isLater(a: Wait, b: Wait): boolean {
  return (a.slot.index - b.slot.index || a.resource.clearanceSeconds - b.resource.clearanceSeconds) > 0;
}

/** When a driver needs the permission for a slot, reckoned from its last fix. */
function neededSeconds(shift: Shift, vehicle: FleetVehicle, slot: Slot): number {
  const { journey } = slot;
  const isLoading = isDeparture(slot.event) && slot.leastSeconds > 0;
  if (slot.event === journey.seen && !isLoading) return -Infinity;
  const slots = shift.order.slotsOf(journey);
  let next = slots[journey.seen];
  let seconds = readySeconds(shift, vehicle, next);
  let unseenSeconds = 0;
  while (next !== slot) {
    if (!isDeparture(next.event) && next.event > journey.seen) unseenSeconds += next.leastSeconds;
    seconds = Math.max(seconds, journey.permittedSeconds[next.event]);
    next = slots[next.end];
    seconds = next.unhinderedSeconds(seconds);
  }
  if (unseenSeconds > MOST_UNSEEN_DRIVING_SECONDS) return Infinity;
  const earlySeconds = isLoading
    ? Math.min(QUICK_LOADING.mostSeconds, Math.floor(QUICK_LOADING.share * slot.leastSeconds))
    : 0;
  return seconds - Math.max(LOOKAHEAD_SECONDS, earlySeconds);
}
