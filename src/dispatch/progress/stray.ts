// Vehicles that are found where their instruction does not take them. They are believed, and planned from there.
import type { Place } from '../../model/place';
import { homeOf } from '../../model/trips';
import { currentJourney, isUnderWay, offsetMeters, type FleetVehicle } from '../fleet';
import { arrivalAt, eventCount, isDeparture, isSeen, reachedStops, visitOf, type Journey } from '../journey';
import { straightMoves } from '../order/ground';
import { permit } from '../permissions';
import { anyWay, Router } from '../repair/router';
import { addErrand } from '../repair/work';
import { clashes, resourcesOf, stretchOf, withdrawTo } from '../reservations';
import { forgetMovesOf, rest } from '../resting';
import type { Shift } from '../shift';
import { wantedSecondsOf } from '../timing';
import { advance, type SeenAt } from './advance';

/** Permits what a vehicle has driven without leave, if it was nobody else's turn first. */
export function permitIfInTurn(shift: Shift, journey: Journey, events: number): boolean {
  const slots = shift.order.slotsOf(journey).slice(journey.permitted, events);
  const isInTurn =
    journey.permitted + slots.length === events &&
    slots.every(({ waits, obstructed }) => !obstructed && waits.every(({ slot }) => isSeen(slot)));
  if (!isInTurn) return false;
  const { end } = slots[slots.length - 1];
  if (end > events && end < eventCount(journey) && !isWayOnFree(shift, journey, events)) return false;
  permit(shift, journey, end, Number.MIN_SAFE_INTEGER);
  return true;
}

/** The order no longer fits after this. */
export function followOutOfTurn(shift: Shift, journey: Journey, events: number, sighting: SeenAt): void {
  const wanted = wantedSecondsOf(shift, journey);
  const path = shift.pathOf(journey);
  const goesOn =
    isDeparture(events) &&
    events > 1 &&
    !path[visitOf(events)].canStand &&
    isWayOnFree(shift, journey, events);
  const seen = goesOn ? events + 1 : events;
  const moves = straightMoves(shift, journey, journey.seen, seen);
  withdrawTo(shift, journey, seen);
  permit(shift, journey, seen, Number.MIN_SAFE_INTEGER);
  advance(shift, journey, moves, sighting);
  // It is ahead of its times, and should not wait for those that it has passed.
  const leadSeconds = Math.max(0, wanted[seen - 1] - shift.onStep(journey.happenedSeconds[seen - 1]));
  const timetable = wanted.map((seconds) => seconds - leadSeconds);
  shift.updateJourney(journey, { course: { ...journey.course, timetable } });
  requeue(shift, shift.vehicleOf(journey), sighting.place);
  shift.needsOrder = true;
}

/** One that turns up on a segment may be ahead of those that were there before it. */
export function requeue(shift: Shift, vehicle: FleetVehicle, place: Place): void {
  if ('node' in place) return;
  const behind = [...shift.vehicles.values()].filter((other) => {
    if (other === vehicle || !isUnderWay(other) || offsetMeters(other) >= place.offsetMeters) return false;
    const [{ seen, course }] = other.journeys;
    return (
      !isDeparture(seen) &&
      course.route[visitOf(seen) - 1] === place.from &&
      course.route[visitOf(seen)] === place.to
    );
  });
  const entries = shift.history.filter(({ journey, end }) =>
    behind.some(({ journeys }) => journeys[0] === journey && end === journey.seen),
  );
  if (entries.length > 0)
    shift.changePlan({ history: [...shift.history.filter((move) => !entries.includes(move)), ...entries] });
}

/** The trip that a vehicle found underground is taken to be on. */
export function journeyToFollow(vehicle: FleetVehicle): Journey | undefined {
  const current = currentJourney(vehicle);
  return current && (isUnderWay(vehicle) || (vehicle.inService && !current.halted)) ? current : undefined;
}

/**
 * Gives a trip a route that leads through the place where its vehicle was found. The order no longer fits after this.
 * False where no road joins that place to the trip.
 */
export function followOffRoute(shift: Shift, journey: Journey, sighting: SeenAt): boolean {
  const { place } = sighting;
  const [node, ...onward] = nodesOf(place);
  const known = journey.course.route.slice(0, visitOf(journey.seen) + 1);
  const link = anyWay(shift.network, known[known.length - 1], node);
  if (!link) return false;
  const driven = [...known, ...link.slice(1), ...onward];
  const stops = reachedStops(journey);
  const isTowedOut = !shift.vehicleOf(journey).inService && shift.roadway.isOutOfTheWay(place);
  const course = isTowedOut
    ? { ...journey.course, route: driven, stops, timetable: driven.flatMap(() => [0, 0]) }
    : new Router(shift).anyCourse(journey, { route: driven, stops });
  if (!course || course.route.length < 2) return false;

  withdrawTo(shift, journey, journey.seen);
  shift.updateJourney(journey, { course });
  const isOver = 'node' in place && course.route.length === driven.length;
  const events = isOver ? eventCount(journey) : arrivalAt(driven.length - 1) + ('node' in place ? 1 : 0);
  if (events > journey.seen) followOutOfTurn(shift, journey, events, sighting);
  shift.needsOrder = true;
  return true;
}

/** Begins a trip from where its vehicle is, which need not be its start. False where no road leads on from there. */
export function launch(shift: Shift, journey: Journey, sighting: SeenAt): boolean {
  const { place } = sighting;
  const route = nodesOf(place);
  if (journey.purpose !== 'work') shift.updateJourney(journey, { trip: { ...journey.trip, from: route[0] } });
  const course = new Router(shift).anyCourse(journey, { route, stops: [] });
  if (!course || course.route.length < 2) return false;
  const vehicle = shift.vehicleOf(journey);
  for (const own of vehicle.journeys) withdrawTo(shift, own, 0);
  forgetMovesOf(shift, vehicle);
  shift.updateJourney(journey, { course });
  followOutOfTurn(shift, journey, route.length, sighting);
  shift.updateVehicle(vehicle, { place });
  return true;
}

/** For a vehicle with no trip under way that is found somewhere new. The order no longer fits after this. */
export function relocate(shift: Shift, vehicle: FleetVehicle, place: Place | undefined): void {
  for (const journey of vehicle.journeys) withdrawTo(shift, journey, 0);
  forgetMovesOf(shift, vehicle);
  rest(shift, vehicle, place);
}

export function isAtWorkOrParked({ network }: Shift, place: Place): boolean {
  return 'node' in place && ['site', 'parking'].includes(network.node(place.node).kind);
}

/** One of the fleet that has left the yard with no trip is shown the way back, unless it has come to work or to park. */
export function guideOut(shift: Shift, vehicle: FleetVehicle, sighting: SeenAt): boolean {
  const { place } = sighting;
  if (vehicle.place || vehicle.visitor || !vehicle.inService || isAtWorkOrParked(shift, place)) return false;
  const to = yardOf(shift, vehicle);
  const [from] = nodesOf(place);
  const journey =
    to !== undefined &&
    anyWay(shift.network, from, to) &&
    addErrand(shift, vehicle, { from, to, purpose: 'wayOut' });
  return journey ? launch(shift, journey, sighting) : false;
}

/** The yard that it came from, or else its own, or else any. */
export function yardOf(shift: Shift, { restsAt, spec, journeys }: FleetVehicle): string | undefined {
  const known = [restsAt && nodesOf(restsAt)[0], homeOf(shift.scenario, spec), journeys.at(0)?.trip.from];
  return [...known, ...shift.network.nodes.map(({ id }) => id)].find(
    (node) => node !== undefined && shift.roadway.isOutOfTheWay({ node }),
  );
}

export function nodesOf(place: Place): string[] {
  return 'node' in place ? [place.node] : [place.from, place.to];
}

/** A vehicle at a node where none may stand is taken to drive on, unless somebody may be in its way. */
export function isWayOnFree(shift: Shift, journey: Journey, departure: number): boolean {
  const { turn, onward } = shift.pathOf(journey)[visitOf(departure)];
  if (!onward || onward.closedUntilSeconds > -Infinity) return false;
  const self = shift.vehicleOf(journey);
  if (shift.directions.allStopped || self.held || !self.inService) return false;
  const claims = { ...turn.pass, takes: turn.pass.takes.filter(({ kind }) => kind !== 'queue') };
  const running = shift.activities.filter(({ seen }) => seen === 1);
  if (
    clashes(
      claims,
      running.flatMap(({ trip }) => shift.roadway.zones.get(trip.id)?.work ?? []),
    )
  )
    return false;
  const atRest = shift.heldAtRest();
  return [...shift.vehicles.values()].every((other) => {
    if (other === self) return true;
    const its = other.journeys.at(0);
    const used = [
      ...(atRest.get(other.spec.id) ?? []),
      ...(its ? resourcesOf(shift, other, stretchOf(its, Math.max(0, its.cleared - 1), its.permitted)) : []),
      ...(other.reservation ? resourcesOf(shift, other, other.reservation) : []),
    ];
    return !clashes(claims, used);
  });
}
