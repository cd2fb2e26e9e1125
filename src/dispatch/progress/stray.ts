// Vehicles that are found where their instruction does not take them. They are believed, and planned from there.
import { routeFrom, routesTo } from '../../model/routes';
import { homeOf } from '../../model/trips';
import { currentJourney, isUnderground, type FleetVehicle } from '../fleet';
import { arrivalAt, eventCount, hasReachedSite, isDeparture, isSeen, newJourney, visitOf } from '../journey';
import type { Journey } from '../journey';
import { straightMoves } from '../order/sequencer';
import { permit } from '../permissions';
import { Router, twoWay } from '../repair/router';
import { clashes, resourcesOf, stretchOf, withdraw } from '../reservations';
import type { Shift } from '../shift';
import { wantedSecondsOf } from '../timing';
import { advance, type Sighting } from './advance';

/** Permits what a vehicle has driven without leave, if it was nobody else's turn first. */
export function permitIfInTurn(shift: Shift, journey: Journey, events: number): boolean {
  const slots = shift.order.slotsOf(journey).slice(journey.permitted, events);
  const isInTurn =
    journey.permitted + slots.length === events &&
    slots.every(({ waits, obstructed }) => !obstructed && waits.every(({ slot }) => isSeen(slot)));
  if (!isInTurn) return false;
  const { end } = slots[slots.length - 1];
  if (end > events && !isWayOnFree(shift, journey, events)) return false;
  permit(shift, journey, end, Number.MIN_SAFE_INTEGER);
  return true;
}

/** The order no longer fits after this. */
export function followOutOfTurn(shift: Shift, journey: Journey, events: number, sighting: Sighting): void {
  const wanted = wantedSecondsOf(shift, journey);
  const path = shift.pathOf(journey);
  const goesOn =
    isDeparture(events) &&
    events > 1 &&
    !path[visitOf(events)].canStand &&
    isWayOnFree(shift, journey, events);
  const seen = goesOn ? events + 1 : events;
  const moves = straightMoves(shift, journey, journey.seen, seen);
  permit(shift, journey, seen, Number.MIN_SAFE_INTEGER);
  advance(shift, journey, moves, sighting);
  // It is ahead of its times, and should not wait for those that it has passed.
  const leadSeconds = Math.max(0, wanted[seen - 1] - shift.onStep(journey.happenedSeconds[seen - 1]));
  journey.course = { ...journey.course, timetable: wanted.map((seconds) => seconds - leadSeconds) };
}

/**
 * Gives a vehicle a route that leads through the place where it was found. The order no longer fits after this. False
 * where no road joins that place to its trip.
 */
export function followOffRoute(shift: Shift, vehicle: FleetVehicle, sighting: Sighting): boolean {
  const { place } = sighting;
  const [node, ...onward] = 'node' in place ? [place.node] : [place.from, place.to];
  const current = currentJourney(vehicle);
  const canDriveIt = current && (isUnderground(vehicle) || (vehicle.inService && !current.halted));
  const journey = canDriveIt ? current : wayHome(shift, vehicle, node);
  if (!journey) return false;

  const known = journey.course.route.slice(0, visitOf(journey.seen) + 1);
  const tree = routesTo(twoWay(shift.network), node, ({ segment }) => segment.lengthMeters);
  const link = routeFrom(tree, known[known.length - 1]);
  if (!link) return false;
  const driven = [...known, ...link.slice(1), ...onward];
  const siteIndex = hasReachedSite(journey) ? journey.course.siteIndex : undefined;
  const isTowedOut = !vehicle.inService && 'node' in place && shift.network.node(node).kind === 'portal';
  const course = isTowedOut
    ? { ...journey.course, route: driven, siteIndex, timetable: driven.flatMap(() => [0, 0]) }
    : new Router(shift).anyCourse(journey, { route: driven, siteIndex });
  if (!course || course.route.length < 2) return false;

  if (current) withdraw(shift, current);
  if (journey !== current) shift.journeys.push(journey);
  journey.course = course;
  const isOver = 'node' in place && course.route.length === driven.length;
  const events = isOver ? eventCount(journey) : arrivalAt(driven.length - 1) + ('node' in place ? 1 : 0);
  followOutOfTurn(shift, journey, events, sighting);
  return true;
}

/** For a vehicle that is found underground with no trip to drive. */
function wayHome(shift: Shift, vehicle: FleetVehicle, from: string): Journey | undefined {
  const { id } = vehicle.spec;
  const to =
    vehicle.yardNode ??
    homeOf(shift.scenario, vehicle.spec) ??
    vehicle.journeys.at(0)?.trip.from ??
    shift.network.nodes.find(({ kind }) => kind === 'portal')?.id;
  if (to === undefined) return undefined;
  const work = {
    dwellSeconds: 0,
    earliestStartSeconds: 0,
    turnaroundSeconds: 0,
    loadedLeg: 'return',
  } as const;
  const trip = { id: shift.freeTripId(`${id} to the yard`), vehicle: id, from, site: from, to, ...work };
  const course = { route: [from], timetable: [shift.nowSeconds, shift.nowSeconds], notBeforeSeconds: 0 };
  return { ...newJourney(trip, course), cancelled: true };
}

/** A vehicle at a node where none may stand is taken to drive on, unless somebody may be in its way. */
function isWayOnFree(shift: Shift, journey: Journey, departure: number): boolean {
  const { turn, onward } = shift.pathOf(journey)[visitOf(departure)];
  if (!onward || onward.closedUntilSeconds > -Infinity) return false;
  const self = shift.vehicleOf(journey);
  if (shift.allStopped || self.held || !self.inService) return false;
  const takes = turn.pass.takes.filter(({ kind }) => kind !== 'queue');
  return [...shift.vehicles.values()].every((other) => {
    const [its] = other.journeys;
    if (other === self || !its || other.lastFixSeconds === undefined) return true;
    const used = resourcesOf(shift, stretchOf(its, Math.max(0, its.seen - 1), its.permitted));
    if (other.reservation) used.push(...resourcesOf(shift, other.reservation));
    return !clashes({ ...turn.pass, takes }, used);
  });
}
