// What each report from a vehicle changes.
import type { Place } from '../../model/place';
import {
  currentJourney,
  describePlace,
  isIdeal,
  isUnderWay,
  offsetMeters,
  type FleetVehicle,
} from '../fleet';
import type { Fix, Report, TroubleReport } from '../inputs';
import { eventCount, isDeparture, type Journey } from '../journey';
import { withdrawUnsafe } from '../permissions';
import { rearrange } from '../repair/rearrange';
import { endReservation, includesRoad } from '../reservations';
import { restOf } from '../resting';
import type { Shift } from '../shift';
import { noticeStop } from '../stalls';
import { metersLeftToDrive } from '../timing';
import { advance, noteSeen, type SeenAt } from './advance';
import { breakOff, placeByHand } from './by-hand';
import { isAtRest, isOnNetwork, locate, matchAhead, NOISE_METERS, yardAt } from './locate';
import {
  followOffRoute,
  followOutOfTurn,
  guideOut,
  journeyToFollow,
  nodesOf,
  permitIfInTurn,
  relocate,
} from './stray';
import { admitVisitor } from './visitors';

/** A vehicle is seen to have stopped when fixes this far apart show it in one place. */
const STILL_SECONDS = 3;
/** Or when a fix at its limit is followed by no other for this long, as some devices report only while they move. */
const QUIET_AT_LIMIT_SECONDS = 10;
/** By then a cab has heard of a withdrawal, or knows that it is out of touch. */
const HEARING_SECONDS = 15;
/** An older fix was kept back by a device that had no link. */
const FRESH_SECONDS = 5;
/** A vehicle that drives with no trip is given this much road before it: about 15 s of driving. */
const UNBIDDEN_METERS = 80;
/** The yard is off the network, so a vehicle that leaves the network this near to its trip's end has arrived. */
const YARD_GATE_METERS = 50;

type PlacedFix = Pick<Fix, 'aheadMeters' | 'standing'> & SeenAt;

/** Fixes older than a vehicle's latest change nothing. */
export function applyReports(shift: Shift, reports: readonly Report[]): void {
  // Once a vehicle is out of turn, its slots in the order don't hold until a new one is made.
  const outOfTurn = new Set<FleetVehicle>();
  for (const report of reports.toSorted((a, b) => a.atSeconds - b.atSeconds)) {
    const vehicle = shift.vehicles.get(report.vehicleId) ?? admitVisitor(shift, report);
    if (!vehicle) continue;
    if ('trouble' in report) noteTrouble(shift, vehicle, report);
    else if (report.byHand) applyWord(shift, vehicle, report, outOfTurn);
    else if (report.atSeconds >= (vehicle.lastFixSeconds ?? -Infinity))
      applyFix(shift, vehicle, report, outOfTurn);
  }
  renewOrder(shift);
}

/** After vehicles were found out of place. */
export function renewOrder(shift: Shift): void {
  if (!shift.needsOrder) return;
  withdrawUnsafe(shift);
  rearrange(shift, { quickly: true });
}

export function endQuietReservations(shift: Shift): void {
  for (const vehicle of shift.vehicles.values()) {
    const { reservation, place, aheadMeters, lastFixSeconds = -Infinity } = vehicle;
    if (!reservation || aheadMeters !== undefined || lastFixSeconds < reservation.sinceSeconds) continue;
    const journey = vehicle.journeys.at(0);
    if (!journey?.seen || !place || journey.seen < journey.permitted) continue;
    const isAtLimit =
      'node' in place
        ? isDeparture(journey.seen)
        : metersLeftToDrive(shift, vehicle, journey) <= NOISE_METERS;
    if (isAtLimit && shift.nowSeconds - lastFixSeconds >= QUIET_AT_LIMIT_SECONDS)
      endReservation(shift, vehicle);
  }
}

/** A vehicle whose route was cut short to the node where it stands has nothing left to report. */
export function finishArrived(shift: Shift): void {
  for (const vehicle of shift.vehicles.values()) {
    const { place, journeys } = vehicle;
    const journey = journeys.at(0);
    if (!place || !journey || journey.seen !== eventCount(journey) - 1) continue;
    followOutOfTurn(shift, journey, eventCount(journey), { place, atSeconds: shift.nowSeconds });
    rearrange(shift, { quickly: true });
  }
}

function noteTrouble(
  shift: Shift,
  vehicle: FleetVehicle,
  { trouble, active, detail = '' }: TroubleReport,
): void {
  if (trouble === 'connectionLost') shift.updateVehicle(vehicle, { connectionLost: active || undefined });
  else shift.updateVehicle(vehicle, { [trouble]: active ? detail : undefined });
}

function applyWord(
  shift: Shift,
  vehicle: FleetVehicle,
  { place, atSeconds }: Fix,
  outOfTurn: Set<FleetVehicle>,
): void {
  if (place === 'offNetwork' || !isOnNetwork(shift, place)) return;
  placeByHand(shift, vehicle, { place, atSeconds });
  outOfTurn.add(vehicle);
  shift.tell('outOfPlace', `Vehicle ${vehicle.spec.id} was placed ${describePlace(place)}.`);
}

function noteSource(shift: Shift, vehicle: FleetVehicle, { place, byReader = false, byTap }: Fix): void {
  if (byTap || (!byReader && place !== 'offNetwork' && 'to' in place))
    shift.updateVehicle(vehicle, { reportsOnRoads: true });
  const onlyRead = byReader && vehicle.onlyRead !== false;
  if (onlyRead === vehicle.onlyRead) return;
  const before = shift.isSeenByReaders(vehicle);
  shift.updateVehicle(vehicle, { onlyRead });
  if (shift.isSeenByReaders(vehicle) === before) return;
  shift.layRoadway();
  shift.needsOrder = true;
}

function applyFix(shift: Shift, vehicle: FleetVehicle, fix: Fix, outOfTurn: Set<FleetVehicle>): void {
  const { atSeconds, aheadMeters, standing } = fix;
  if (vehicle.connectionLost) shift.updateVehicle(vehicle, { connectionLost: undefined });
  noteSource(shift, vehicle, fix);
  const place =
    fix.place !== 'offNetwork' && isOnNetwork(shift, fix.place) ? fix.place : yardAhead(shift, vehicle);
  const journey = currentJourney(vehicle);
  const [seenBefore, restBefore] = [journey?.seen, vehicle.restsAt];
  const outcome = place
    ? follow(shift, vehicle, { place, atSeconds, aheadMeters, standing }, outOfTurn)
    : 'lost';
  const isLost = outcome === 'lost' && vehicle.place !== undefined;
  if (isLost || vehicle.offNetwork) shift.updateVehicle(vehicle, { offNetwork: isLost || undefined });
  if (isLost) return;

  shift.updateVehicle(vehicle, { lastFixSeconds: atSeconds, aheadMeters });
  if (outcome === 'placed' && isUnderWay(vehicle)) shift.updateVehicle(vehicle, { place });
  const hasAdvanced =
    journey !== currentJourney(vehicle) || journey?.seen !== seenBefore || vehicle.restsAt !== restBefore;
  const { still, reservation } = vehicle;
  if (reservation && reservation.firstFixSeconds === undefined && shift.isPlayedBack)
    shift.updateVehicle(vehicle, { reservation: { ...reservation, firstFixSeconds: atSeconds } });
  const stands = still && (standing ?? Math.abs(offsetMeters(vehicle) - still.offsetMeters) <= NOISE_METERS);
  if (hasAdvanced || !still || !stands) {
    shift.updateVehicle(vehicle, {
      still: { offsetMeters: offsetMeters(vehicle), sinceSeconds: atSeconds },
      stopped: undefined,
    });
    return;
  }
  if (!place || !hasSetOff(vehicle, place)) endIfStopped(shift, vehicle, fix, still.sinceSeconds);
  if (!outOfTurn.has(vehicle)) noticeStop(shift, vehicle);
  // It was offered a way out and has not taken it, so it is at work there.
  if (vehicle.stopped && journey?.purpose === 'wayOut') {
    breakOff(shift, vehicle, vehicle.place);
    outOfTurn.add(vehicle);
    shift.tell('outOfPlace', `Vehicle ${vehicle.spec.id} stays where it is.`);
  }
}

function endIfStopped(
  shift: Shift,
  vehicle: FleetVehicle,
  { atSeconds, standing }: Fix,
  stillSeconds: number,
): void {
  const { reservation } = vehicle;
  if (!reservation) return;
  const playsBack = shift.isPlayedBack;
  const sinceSeconds = (playsBack ? reservation.firstFixSeconds : undefined) ?? reservation.sinceSeconds;
  if (atSeconds - Math.max(stillSeconds, sinceSeconds) < STILL_SECONDS) return;
  const isFresh = playsBack || shift.nowSeconds - atSeconds <= FRESH_SECONDS;
  const hasHeard = isFresh && atSeconds >= sinceSeconds + HEARING_SECONDS;
  if (hasHeard || (isIdeal(vehicle) && standing === undefined)) endReservation(shift, vehicle);
}

function follow(
  shift: Shift,
  vehicle: FleetVehicle,
  sighting: PlacedFix,
  outOfTurn: Set<FleetVehicle>,
): 'placed' | 'unmoved' | 'lost' {
  const { place, atSeconds } = sighting;
  const journey = journeyToFollow(vehicle);
  if (!journey) return followAtRest(shift, vehicle, sighting, outOfTurn);
  const found = locate(shift, vehicle, journey, place, atSeconds);
  const located =
    found === 'unmoved' && hasSetOff(vehicle, place) ? (nextRoadAt(journey, place) ?? 'offRoute') : found;
  if (located === 'unmoved') {
    if (!outOfTurn.has(vehicle)) keepJunction(shift, journey, sighting);
    return 'unmoved';
  }
  if (located === journey.seen) return 'placed';
  const wasPermitted = located !== 'offRoute' && located <= journey.permitted;
  if (!wasPermitted && journey.seen === 0 && vehicle.place && yardAt(shift, place))
    return followAtRest(shift, vehicle, sighting, outOfTurn);

  // On road that was withdrawn from it, it has done nothing wrong.
  const isExcused = isReserved(vehicle, place);
  const stray = (how: 'offRoute' | 'beyondPermission', words: string): 'placed' => {
    outOfTurn.add(vehicle);
    if (isUnderWay(vehicle) && !isExcused) shift.updateVehicle(vehicle, { strayed: how });
    shift.tell('outOfPlace', `Vehicle ${vehicle.spec.id} was ${words}, ${describePlace(place)}.`);
    return 'placed';
  };
  if (located === 'offRoute')
    return followOffRoute(shift, journey, sighting) ? stray('offRoute', 'off its route') : 'lost';
  if (!wasPermitted && (outOfTurn.has(vehicle) || !permitIfInTurn(shift, journey, located))) {
    followOutOfTurn(shift, journey, located, sighting);
    return stray('beyondPermission', 'ahead of its turn');
  }
  shift.updateVehicle(vehicle, { strayed: wasPermitted || isExcused ? undefined : 'beyondPermission' });
  const slots = shift.openPermits(journey).filter(({ event }) => event < located);
  const tripCount = shift.journeys.length;
  advance(shift, journey, slots, sighting);
  for (const slot of slots) noteSeen(shift, slot);
  // A trip that was turned back leaves its work as a new one, which needs a place in the order.
  if (shift.journeys.length > tripCount) outOfTurn.add(vehicle);
  return 'placed';
}

function followAtRest(
  shift: Shift,
  vehicle: FleetVehicle,
  sighting: PlacedFix,
  outOfTurn: Set<FleetVehicle>,
): 'placed' | 'unmoved' {
  const { place } = sighting;
  const [before, { spec }] = [restOf(vehicle), vehicle];
  if (isAtRest(shift, vehicle, place)) return 'unmoved';
  const yard = yardAt(shift, place);
  const furthest = furthestOf(shift, vehicle, sighting);
  const claimOf = (at: Place): string =>
    JSON.stringify([nodesOf(at), shift.roadway.nodesCoveredBy(at, spec)]);
  if (!yard && before && claimOf(before) === claimOf(furthest)) {
    shift.updateVehicle(vehicle, { place });
    return 'placed';
  }
  if (yard) relocate(shift, vehicle, yard);
  else if (guideOut(shift, vehicle, sighting)) shift.updateVehicle(vehicle, { strayed: 'offRoute' });
  else {
    relocate(shift, vehicle, furthest);
    shift.updateVehicle(vehicle, { place });
  }
  outOfTurn.add(vehicle);
  shift.tell('outOfPlace', `Vehicle ${spec.id} was seen ${describePlace(place)}, with no trip to drive.`);
  return 'placed';
}

/** No permission bounds it, so one that drives near the end of its segment is taken to be there. */
function furthestOf(
  { roadway }: Shift,
  vehicle: FleetVehicle,
  { place, aheadMeters = 0, standing }: PlacedFix,
): Place {
  if ('node' in place) return place;
  const last = vehicle.place;
  const hasMoved =
    last !== undefined &&
    ('node' in last || last.to !== place.to || Math.abs(last.offsetMeters - place.offsetMeters) > 1);
  const drives = standing === undefined ? hasMoved : !standing;
  const { lengthMeters } = roadway.between(place.from, place.to).segment;
  const mayBeAtEnd = place.offsetMeters + aheadMeters + (drives ? UNBIDDEN_METERS : 0) >= lengthMeters;
  const isTailClear = place.offsetMeters >= (vehicle.spec.lengthMeters ?? 0);
  return mayBeAtEnd && isTailClear ? { ...place, offsetMeters: lengthMeters } : place;
}

/** Near a node, a fix is no noise if it lies on road that the vehicle had been told to take. */
function hasSetOff(vehicle: FleetVehicle, place: Place): boolean {
  const leastMeters = vehicle.place ? 0 : NOISE_METERS;
  return 'to' in place && place.offsetMeters > leastMeters && isReserved(vehicle, place);
}

/** The events seen, if a place is on the segment that leads on from where a trip stands. */
function nextRoadAt(journey: Journey, place: Place): number | undefined {
  const events = matchAhead(journey, place);
  return events !== undefined && events <= journey.seen + 2 ? events : undefined;
}

function isReserved({ reservation }: FleetVehicle, place: Place): boolean {
  if (!reservation) return false;
  return 'node' in place ? reservation.nodes.includes(place.node) : includesRoad(reservation.roads, place);
}

/** A vehicle that is reported again at a junction which it was to pass has not cleared it yet. */
function keepJunction(shift: Shift, journey: Journey, { place, atSeconds }: SeenAt): void {
  const slot = journey.seen > 0 ? shift.order.slotsOf(journey)[journey.seen - 1] : undefined;
  if (slot?.claims.crosses?.kind !== 'junction' || !('node' in place)) return;
  if (journey.provenSeconds[slot.event] === atSeconds) return;
  shift.updateJourney(journey, { provenSeconds: journey.provenSeconds.with(slot.event, atSeconds) });
  shift.order.noteSeen(slot);
  shift.timesAreStale = true;
}

function yardAhead(shift: Shift, vehicle: FleetVehicle): Place | undefined {
  const journey = vehicle.journeys.at(0);
  if (!journey || journey.permitted < eventCount(journey) || journey.seen !== eventCount(journey) - 2)
    return undefined;
  const end = { node: journey.course.route[journey.course.route.length - 1] };
  return shift.roadway.isOutOfTheWay(end) && metersLeftToDrive(shift, vehicle, journey) <= YARD_GATE_METERS
    ? end
    : undefined;
}
