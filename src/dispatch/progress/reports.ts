// What each report from a vehicle changes.
import type { Place } from '../../model/place';
import { currentJourney, isUnderground, offsetMeters, type FleetVehicle } from '../fleet';
import type { Fix, Report, TroubleReport } from '../inputs';
import { eventCount, isDeparture, type Journey } from '../journey';
import { withdrawUnsafe } from '../permissions';
import { rearrange } from '../repair/rearrange';
import { endReservation } from '../reservations';
import type { Shift } from '../shift';
import { noticeStop } from '../stalls';
import { metersLeftToDrive } from '../timing';
import { advance, type Sighting } from './advance';
import { isInYard, locate, NOISE_METERS } from './locate';
import { followOffRoute, followOutOfTurn, permitIfInTurn } from './stray';

/** A vehicle is seen to have stopped when fixes this far apart show it in one place. */
const STILL_SECONDS = 3;
/** Or when a fix at its stop line is followed by no other for this long, as some devices report only while they move. */
const QUIET_AT_STOP_LINE_SECONDS = 10;
/** The yard is off the network, so a vehicle that leaves the network this near to its trip's end has arrived. */
const YARD_GATE_METERS = 50;

/** Reports from vehicles that are not in the shift, and fixes older than a vehicle's latest, change nothing. */
export function applyReports(shift: Shift, reports: readonly Report[]): void {
  // Once a vehicle is out of turn, its slots in the order don't hold until a new one is made.
  const outOfTurn = new Set<FleetVehicle>();
  for (const report of reports.toSorted((a, b) => a.atSeconds - b.atSeconds)) {
    const vehicle = shift.vehicles.get(report.vehicleId);
    if (!vehicle) continue;
    if ('trouble' in report) noteTrouble(shift, vehicle, report);
    else if (report.atSeconds >= (vehicle.lastFixSeconds ?? -Infinity))
      applyFix(shift, vehicle, report, outOfTurn);
  }
  if (outOfTurn.size === 0) return;
  withdrawUnsafe(shift);
  rearrange(shift, { quickly: true });
}

export function endQuietReservations(shift: Shift): void {
  for (const vehicle of shift.vehicles.values()) {
    const { reservation, place, lastFixSeconds = -Infinity } = vehicle;
    if (!reservation || !place || 'node' in place || lastFixSeconds < reservation.sinceSeconds) continue;
    const [journey] = vehicle.journeys;
    const isAtLimit =
      journey.seen === journey.permitted && metersLeftToDrive(shift, vehicle, journey) <= NOISE_METERS;
    if (isAtLimit && shift.nowSeconds - lastFixSeconds >= QUIET_AT_STOP_LINE_SECONDS)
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
    vehicle.place = undefined;
    rearrange(shift, { quickly: true });
  }
}

function noteTrouble(
  shift: Shift,
  vehicle: FleetVehicle,
  { trouble, active, detail = '' }: TroubleReport,
): void {
  if (trouble === 'error') set(shift, vehicle, 'error', active ? detail : undefined);
  else set(shift, vehicle, 'connectionLost', active || undefined);
}

function applyFix(shift: Shift, vehicle: FleetVehicle, fix: Fix, outOfTurn: Set<FleetVehicle>): void {
  const { atSeconds } = fix;
  if (vehicle.lastFixSeconds === undefined) shift.unsavedVehicles.add(vehicle);
  set(shift, vehicle, 'connectionLost', undefined);
  const place =
    fix.place !== 'offNetwork' && isOnNetwork(shift, fix.place) ? fix.place : yardAhead(shift, vehicle);
  const journey = currentJourney(vehicle);
  const seenBefore = journey?.seen;
  const outcome = place ? follow(shift, vehicle, { place, atSeconds }, outOfTurn) : 'lost';
  set(shift, vehicle, 'offNetwork', (outcome === 'lost' && isUnderground(vehicle)) || undefined);
  if (outcome === 'lost' && isUnderground(vehicle)) return;

  vehicle.lastFixSeconds = atSeconds;
  if (outcome === 'placed') vehicle.place = isUnderground(vehicle) ? place : undefined;
  const hasAdvanced = journey !== currentJourney(vehicle) || journey?.seen !== seenBefore;
  const { still, reservation } = vehicle;
  if (hasAdvanced || !still || Math.abs(offsetMeters(vehicle) - still.offsetMeters) > NOISE_METERS) {
    vehicle.still = { offsetMeters: offsetMeters(vehicle), sinceSeconds: atSeconds };
    set(shift, vehicle, 'stopped', undefined);
    return;
  }
  if (reservation && atSeconds - Math.max(still.sinceSeconds, reservation.sinceSeconds) >= STILL_SECONDS) {
    endReservation(shift, vehicle);
  }
  if (!outOfTurn.has(vehicle)) noticeStop(shift, vehicle);
}

function follow(
  shift: Shift,
  vehicle: FleetVehicle,
  sighting: Sighting,
  outOfTurn: Set<FleetVehicle>,
): 'placed' | 'unmoved' | 'lost' {
  const { place, atSeconds } = sighting;
  const journey = currentJourney(vehicle);
  const whenIdle = isInYard(shift.network, vehicle, place) ? 'unmoved' : 'offRoute';
  const located = journey ? locate(shift, vehicle, journey, place, atSeconds) : whenIdle;
  if (located === 'unmoved') {
    if (journey && !outOfTurn.has(vehicle)) keepJunction(shift, journey, sighting);
    return 'unmoved';
  }
  if (located === journey?.seen) return 'placed';

  const stray = (how: 'offRoute' | 'beyondPermission', words: string): void => {
    outOfTurn.add(vehicle);
    if (isUnderground(vehicle)) vehicle.strayed = how;
    shift.tell('outOfPlace', `Vehicle ${vehicle.spec.id} was ${words}, ${describePlace(place)}.`);
  };
  if (!journey || located === 'offRoute') {
    if (!followOffRoute(shift, vehicle, sighting)) return 'lost';
    stray('offRoute', 'off its route');
    return 'placed';
  }
  const wasPermitted = located <= journey.permitted;
  if (!wasPermitted && (outOfTurn.has(vehicle) || !permitIfInTurn(shift, journey, located))) {
    followOutOfTurn(shift, journey, located, sighting);
    stray('beyondPermission', 'ahead of its turn');
    return 'placed';
  }
  vehicle.strayed = wasPermitted ? undefined : 'beyondPermission';
  const slots = shift.openPermits(journey).filter(({ event }) => event < located);
  const tripCount = shift.journeys.length;
  advance(shift, journey, slots, sighting);
  for (const slot of slots) shift.order.noteSeen(slot);
  // A trip that was turned back leaves its work as a new one, which needs a place in the order.
  if (shift.journeys.length > tripCount) outOfTurn.add(vehicle);
  return 'placed';
}

/** A vehicle that is reported again at a junction which it was to pass has not cleared it yet. */
function keepJunction(shift: Shift, journey: Journey, { place, atSeconds }: Sighting): void {
  const slot = journey.seen > 0 ? shift.order.slotsOf(journey)[journey.seen - 1] : undefined;
  if (!slot?.claims.crosses || !('node' in place) || journey.provenSeconds[slot.event] === atSeconds) return;
  journey.provenSeconds[slot.event] = atSeconds;
  shift.order.noteSeen(slot);
  shift.timesAreStale = true;
}

function yardAhead(shift: Shift, vehicle: FleetVehicle): Place | undefined {
  const journey = vehicle.journeys.at(0);
  if (!journey || journey.permitted < eventCount(journey) || isDeparture(journey.seen)) return undefined;
  const isAtGate =
    journey.seen === eventCount(journey) - 2 &&
    metersLeftToDrive(shift, vehicle, journey) <= YARD_GATE_METERS;
  return isAtGate ? { node: journey.course.route[journey.course.route.length - 1] } : undefined;
}

/** The site's network may have been edited since the shift was planned. */
export function isOnNetwork({ network }: Shift, place: Place): boolean {
  return 'node' in place
    ? network.hasNode(place.node)
    : network.segmentBetween(place.from, place.to) !== undefined;
}

export function describePlace(place: Place): string {
  return 'node' in place ? `at ${place.node}` : `on ${place.from} → ${place.to}`;
}

function set<Field extends keyof FleetVehicle>(
  shift: Shift,
  vehicle: FleetVehicle,
  field: Field,
  value: FleetVehicle[Field],
): void {
  if (vehicle[field] === value) return;
  vehicle[field] = value;
  shift.unsavedVehicles.add(vehicle);
}
