// Makes a new order when the old one can't be kept. It always ends with one: what can't be done waits, with its reason.
import { listed } from '../../model/words';
import { isUnderground, type FleetVehicle } from '../fleet';
import { eventCount, type Course, type Journey } from '../journey';
import { Order } from '../order/order';
import type { Road } from '../order/roadway';
import type { Wish } from '../order/runner';
import { sequence, straightMoves } from '../order/sequencer';
import { withdraw } from '../reservations';
import type { Shift } from '../shift';
import { arrange, everyStyle, timedOrder, wishesOf, type WishOptions } from './arrange';
import { facingPairs } from './facing';
import { beginningOf, Router } from './router';
import { underWay, Untangler } from './untangle';

/** Vehicles that stay where they are until something changes, each with the reason. */
type Standstills = Map<FleetVehicle, string>;

export interface RearrangeOptions extends Pick<WishOptions, 'ignoresClock'> {
  /** Keep to the wanted times, and compare no other ways of settling who goes first. */
  quickly?: boolean;
}

export function rearrange(shift: Shift, { quickly, ignoresClock }: RearrangeOptions = {}): void {
  shift.forgetOldHistory();
  shift.disturbed = true;
  const standstills = givenStandstills(shift);
  const untangler = new Untangler(shift, standstills);
  // Each round uses up one of the untangler's few remedies, or adds a standstill.
  for (;;) {
    routeAround(shift, standstills);
    const wishes = wishesOf(shift, { ignoresClock, waitingOutNarrowings: untangler.waitingOutNarrowings });
    let result = arrange(shift, wishes, quickly ? undefined : everyStyle(wishes));
    if (!(result instanceof Order)) {
      // Letting others go ahead of the late ones may be what made it hard; the old order is nearer to one that works.
      const asBefore = wishes.map((wish) => ({ ...wish, notBeforeSeconds: -Infinity }));
      result = arrange(shift, asBefore);
      if (!(result instanceof Order)) result = oneTripAfterAnother(shift, asBefore);
    }
    if (result instanceof Order) return shift.adopt(result);

    const ids = new Set(result.stuck);
    const stuck = [...shift.vehicles.values()].filter(({ spec }) => ids.has(spec.id));
    if (untangler.untangle(stuck)) continue;
    const reason =
      stuck.length > 1
        ? `Vehicles ${listed([...ids])} are in one another's way, and none can turn back.`
        : `Vehicle ${result.stuck[0]} is held up by a vehicle that can't move.`;
    for (const vehicle of stuck) standstills.set(vehicle, reason);
  }
}

/** The last resort: those underground come out, and then each trip has all its turns before the next has any. */
function oneTripAfterAnother(shift: Shift, wishes: readonly Wish[]): Order | { stuck: string[] } {
  const committed = shift.committedMoves();
  const first = sequence(shift, committed, underWay(wishes));
  if ('stuck' in first) return first;
  const fromYard = wishes.flatMap(({ journeys }) => {
    let startSeconds = -Infinity;
    return journeys
      .filter(({ journey }) => journey.permitted === 0)
      .map(({ journey, seconds }) => ({
        journey,
        startSeconds: (startSeconds = Math.max(startSeconds, seconds[0])),
      }));
  });
  const rest = fromYard
    .sort((a, b) => a.startSeconds - b.startSeconds)
    .flatMap(({ journey }) => straightMoves(shift, journey, 0, eventCount(journey)));
  return timedOrder(shift, [...committed, ...first.moves, ...rest]);
}

function givenStandstills(shift: Shift): Standstills {
  const standstills: Standstills = new Map();
  for (const { vehicles, where } of facingPairs(shift)) {
    const ids = listed(vehicles.map(({ spec }) => spec.id));
    const reason = `Vehicles ${ids} face each other in the single lane ${where}. One must back out.`;
    for (const vehicle of vehicles) standstills.set(vehicle, reason);
  }
  for (const vehicle of shift.vehicles.values()) {
    if (!vehicle.inService) standstills.set(vehicle, `Vehicle ${vehicle.spec.id} is out of service.`);
  }
  return standstills;
}

/** Gives each trip a route that can be driven, or halts it. A vehicle that is halted underground is in others' way. */
function routeAround(shift: Shift, standstills: Standstills): void {
  for (let count = -1; count < standstills.size;) {
    count = standstills.size;
    for (const [vehicle, reason] of standstills) {
      for (const journey of vehicle.journeys) halt(shift, journey, reason);
    }
    const router = new Router(shift, [...standstills.keys()].filter(isUnderground));
    for (const vehicle of shift.vehicles.values()) {
      for (const journey of standstills.has(vehicle) ? [] : vehicle.journeys) {
        const reason = mendRoute(shift, router, journey);
        if (reason === undefined) continue;
        halt(shift, journey, reason);
        if (journey.seen > 0) standstills.set(vehicle, reason);
      }
    }
  }
}

function halt(shift: Shift, journey: Journey, reason: string): void {
  withdraw(shift, journey);
  journey.halted = true;
  journey.waitingReason = reason;
}

/** Gives the reason where there is no way. */
function mendRoute(shift: Shift, router: Router, journey: Journey): string | undefined {
  const { trip, cancelled } = journey;
  const take = (course: Course | undefined): boolean => {
    if (!course || router.barrierTo(journey, course)) return false;
    journey.course = course;
    if (cancelled || course.siteIndex !== undefined) journey.waitingReason = undefined;
    return true;
  };
  journey.halted = false;
  const isTurnedBack = !cancelled && journey.course.siteIndex === undefined;
  const canChange = journey.permitted < eventCount(journey);
  if (isTurnedBack && canChange && take(router.course(journey, beginningOf(journey)))) return undefined;
  const isBarred = (road: Road): boolean => router.barrierOn(road) !== undefined;
  if (take(journey.course) || take(router.detour(journey, isBarred))) return undefined;
  if (take(router.course(journey, beginningOf(journey)))) return undefined;

  withdraw(shift, journey);
  if (take(router.course(journey, beginningOf(journey)))) return undefined;
  const barrier = router.barrierTo(journey);
  const noWayToWork = `No open way leads to ${trip.site} and back: ${barrier}.`;
  if (journey.seen === 0) return noWayToWork;
  const { route, siteIndex } = beginningOf(journey);
  const isPastSite = siteIndex !== undefined && journey.seen > 2 * siteIndex;
  if (isPastSite || !take(router.course(journey, { route }, false))) {
    return `Vehicle ${trip.vehicle} has no open way back to ${trip.to}: ${barrier}.`;
  }
  if (!cancelled) journey.waitingReason = noWayToWork;
  return undefined;
}
