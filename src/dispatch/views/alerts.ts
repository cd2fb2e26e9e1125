// Alerts follow from the state of the shift, so each clears by itself when its cause is gone.
import { groupBy } from '../../model/collections';
import type { Zone } from '../../model/problem/zones';
import { duration } from '../../model/words';
import { describePlace, isUnderWay, type FleetVehicle } from '../fleet';
import { EVACUATION_CAUSE, isDeparture, type Journey } from '../journey';
import { isInZone } from '../order/roadway';
import type { Alert, AlertKind, HoldReason, WaitingTrip } from '../outputs';
import type { Obstacle } from '../permissions';
import { restOf } from '../resting';
import type { Shift } from '../shift';
import { isReady } from './activities';

const SILENT_AFTER_SECONDS = 120;
/** A tracked vehicle has been seen to stop by then. */
const UNCONFIRMED_AFTER_SECONDS = 45;
/** Out of sight, a vehicle is given this many times as long as planned before it is missed. */
const SLOWEST_UNSEEN = 1.5;

export function waitingTrips(shift: Shift): WaitingTrip[] {
  return shift.journeys.flatMap(({ trip, waiting }) =>
    waiting ? { tripId: trip.id, vehicleId: trip.vehicle, reason: waiting.reason } : [],
  );
}

export function alertsOf(shift: Shift, obstacles: ReadonlyMap<FleetVehicle, Obstacle>): Alert[] {
  const alerts = waitingAlerts(shift);
  const holdsUp = (id: string, reason: HoldReason): boolean => {
    for (const obstacle of obstacles.values())
      if (obstacle.reason === reason && obstacle.waitsFor === id) return true;
    return false;
  };
  const closures = closuresOf(shift);
  for (const vehicle of shift.vehicles.values()) {
    const { spec, place, reservation, journeys } = vehicle;
    const raise = (kind: AlertKind, words: string): void => {
      const where = place ? ` It was last seen ${describePlace(place)}.` : '';
      const trip = journeys.length > 0 && { tripId: journeys[0].trip.id };
      alerts.push({
        key: `${kind}:${spec.id}`,
        kind,
        vehicleId: spec.id,
        ...trip,
        message: `Vehicle ${spec.id} ${words}.${where}`,
      });
    };
    raiseTroubles(shift, vehicle, raise);
    const closure = place && closures.find(({ zone }) => isInZone(zone, shift.network, place));
    if (closure) raise('inClosure', `is ${closure.words}`);
    const isUnconfirmed =
      reservation && shift.wallSeconds - reservation.sinceSeconds >= UNCONFIRMED_AFTER_SECONDS;
    if (isUnconfirmed && holdsUp(spec.id, 'reserved'))
      raise('unconfirmedStop', 'was told to stop, and others wait until it is known where it has');
    const isNamed = (): boolean => alerts.some(({ key }) => key === `tripWaiting:vehicle ${spec.id}`);
    if (restOf(vehicle) && (isUnplanned(shift, vehicle) || holdsUp(spec.id, 'blocked')) && !isNamed())
      raise('unplanned', 'stands underground with no trip under way, and holds its place');
  }
  for (const journey of shift.activities) {
    const alert = activityAlert(shift, journey);
    if (alert) alerts.push(alert);
  }
  return alerts;
}

/** One for each cause, however much work waits. An evacuation is the controller's own doing, and needs none. */
function waitingAlerts(shift: Shift): Alert[] {
  const waiting = shift.journeys.filter(({ waiting }) => waiting && waiting.cause !== EVACUATION_CAUSE);
  if (waiting.length === 0) return [];
  return [...groupBy(waiting, (journey) => journey.waiting!.cause)].map(([cause, journeys]) => {
    const isOwn = ({ trip, waiting }: Journey): boolean => trip.vehicle === waiting?.blocker;
    const { trip, waiting } = journeys.find(isOwn) ?? journeys[0];
    const who = journeys.length > 1 ? `Trip ${trip.id} and others wait` : `Trip ${trip.id} waits`;
    const vehicleId = waiting?.blocker ?? trip.vehicle;
    return {
      key: `tripWaiting:${cause}`,
      kind: 'tripWaiting',
      vehicleId,
      tripId: trip.id,
      message: `${who}. ${waiting?.reason}`,
    };
  });
}

function closuresOf({ roadway, activities }: Shift): { zone: Zone; words: string }[] {
  const closures: { zone: Zone; words: string }[] = [];
  for (const { seen, trip } of activities)
    if (seen === 1) closures.push({ zone: roadway.zones.get(trip.id)!, words: `in the zone of ${trip.id}` });
  if (roadway.closed) closures.push({ zone: roadway.closed, words: 'on a closed road' });
  return closures;
}

/** It is in a road, or nobody planned for it to be underground at all. */
function isUnplanned({ roadway }: Shift, { place, visitor }: FleetVehicle): boolean {
  if (!place || visitor || !('node' in place)) return true;
  const kind = roadway.resources.at(place.node)?.kind;
  return kind === 'junction' || kind === 'spot';
}

function raiseTroubles(
  shift: Shift,
  vehicle: FleetVehicle,
  raise: (kind: AlertKind, words: string) => void,
): void {
  const { error, doubt, strayed } = vehicle;
  const journey = vehicle.journeys.at(0);
  if (error !== undefined) raise('error', error ? `reports an error: ${error}` : 'reports an error');
  if (doubt !== undefined)
    raise('doubt', `gives positions that can't be believed${doubt && `: ${doubt.replace(/\.$/, '')}`}`);
  if (vehicle.connectionLost) raise('connectionLost', 'has lost its connection');
  if (vehicle.offNetwork) raise('offNetwork', 'is off the network');
  if (strayed)
    raise(strayed, strayed === 'offRoute' ? 'has left its route' : 'has gone beyond its permission');
  // The controller who took it out of service knows that it stands, and may have switched it off.
  if (!vehicle.inService) return;
  if (vehicle.stopped && journey) raise('stopped', 'stands although it may drive');
  if (!journey?.permitted || vehicle.offNetwork || vehicle.connectionLost || doubt !== undefined) return;

  const leaveSeconds = isUnderWay(vehicle) ? -Infinity : journey.permittedSeconds[0];
  const sinceSeconds = Math.max((vehicle.lastFixSeconds ?? -Infinity) + shift.behindSeconds, leaveSeconds);
  if (shift.wallSeconds - sinceSeconds < SILENT_AFTER_SECONDS) return;
  if (shift.wallSeconds < backInSightSeconds(shift, journey) + SILENT_AFTER_SECONDS) return;
  const told = isUnderWay(vehicle) ? '' : 'was told to leave, and ';
  raise('silent', `${told}has not reported for over ${duration(SILENT_AFTER_SECONDS)}`);
}

/** A driver who taps, and many a program, report only on coming to a place, and not while they wait there. */
function reportsOnlyAtPlaces(shift: Shift, vehicle: FleetVehicle): boolean {
  const { place, aheadMeters } = vehicle;
  if (shift.isSeenByReaders(vehicle) || shift.behindSeconds > 0) return true;
  if (aheadMeters !== undefined) return false;
  if (!place || 'node' in place) return true;
  return place.offsetMeters >= shift.roadway.between(place.from, place.to).segment.lengthMeters;
}

/** When a vehicle that has no link, or is between two places, should next be heard of. */
function backInSightSeconds(shift: Shift, journey: Journey): number {
  const slots = shift.openPermits(journey);
  const atPlaces = reportsOnlyAtPlaces(shift, shift.vehicleOf(journey));
  if (atPlaces && slots.length === 0) return Infinity;
  const path = shift.pathOf(journey).slice(Math.max(0, (journey.seen >> 1) - 1), journey.permitted >> 1);
  if (!atPlaces && !path.some(({ onward }) => onward?.segment.noLink)) return -Infinity;
  const lastSeconds = journey.happenedSeconds.at(-1) ?? -Infinity;
  return slots.reduce(
    (seconds, { event, end, leastSeconds, waypoint }) =>
      Math.max(
        seconds,
        journey.permittedSeconds[event],
        (isDeparture(end - 1) && waypoint.notBeforeSeconds) || -Infinity,
      ) +
      SLOWEST_UNSEEN * (event === 0 ? 0 : leastSeconds),
    lastSeconds,
  );
}

function activityAlert(shift: Shift, journey: Journey): Alert | undefined {
  const { id, durationSeconds, startSeconds = Infinity } = journey.activity!;
  const raise = (stage: string, message: string): Alert => ({
    key: `activityDue:${stage}:${id}`,
    kind: 'activityDue',
    vehicleId: '',
    activityId: id,
    message,
  });
  if (journey.seen === 1 && shift.nowSeconds > journey.happenedSeconds[0] + durationSeconds)
    return raise('end', `The planned time of ${id} is up. It holds what waits for it until it is ended.`);
  if (journey.seen > 0 || journey.waiting?.cause === EVACUATION_CAUSE) return undefined;
  if (journey.waiting && !shift.awaitedBy(journey).length)
    return raise('halted', `${id} waits. ${journey.waiting.reason}`);
  if (isReady(shift, journey))
    return raise('start', `${id} can be started. Its roads are kept clear until it has ended.`);
  return shift.nowSeconds > startSeconds
    ? raise('late', `${id} is due, but can't be started yet.`)
    : undefined;
}
