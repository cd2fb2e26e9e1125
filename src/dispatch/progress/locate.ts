// Where on its route a fix puts a vehicle. Fixes are noisy, and a route passes most places twice.
import type { Network } from '../../model/network';
import type { Place } from '../../model/place';
import { offsetMeters, type FleetVehicle } from '../fleet';
import { arrivalAt, eventCount, isDeparture, visitOf, type Journey } from '../journey';
import type { Shift } from '../shift';

/** How far a fix may lie from where a standing vehicle is. */
export const NOISE_METERS = 3;
/** A fix this little behind a vehicle is noise, and no sign that it has turned. */
const SLACK_METERS = 15;

/** Where a fix could be read two ways, a vehicle is not believed to have been more than twice as quick as planned. */
const LEAST_SHARE_OF_PLANNED_TIME = 0.5;

/** A count of events seen; or no news; or a place that the route does not explain. */
export type Located = number | 'unmoved' | 'offRoute';

export function locate(
  shift: Shift,
  vehicle: FleetVehicle,
  journey: Journey,
  place: Place,
  atSeconds: number,
): Located {
  const { seen, permitted, course } = journey;
  const ahead = matchAhead(journey, place);
  if (ahead === seen) return seen;
  if ('node' in place && vehicle.place && 'node' in vehicle.place && place.node === vehicle.place.node) {
    return 'unmoved';
  }
  const isNear =
    seen === 0 ? isAtRest(shift, vehicle, place, course.route[0]) : isNoise(shift, vehicle, journey, place);
  if (ahead === undefined) return isNear ? 'unmoved' : 'offRoute';

  const elapsedSeconds = atSeconds - (vehicle.lastFixSeconds ?? -Infinity);
  const hadTime =
    elapsedSeconds >= LEAST_SHARE_OF_PLANNED_TIME * secondsTo(shift, vehicle, journey, ahead, place);
  if (isNear) {
    // A device that gives an offset of exactly 0 says that it is leaving; a metre or two may be noise.
    const isBarelyOff = 'to' in place && place.offsetMeters > 0 && place.offsetMeters <= NOISE_METERS;
    const isStanding = seen === 0 || isDeparture(seen);
    // From the yard, a fix at the yard is not the end of the trip that is still to be driven.
    const node = nodeWithin(shift.network, place, SLACK_METERS);
    const isYardAgain = seen === 0 && ahead > 2 && (node === course.route[0] || node === restNodeOf(vehicle));
    return ahead <= permitted && hadTime && !(isStanding && isBarelyOff) && !isYardAgain ? ahead : 'unmoved';
  }
  const skipsStop = course.stops.some(
    ({ index }) => seen <= arrivalAt(index) && ahead > arrivalAt(index) + 1,
  );
  return ahead > permitted && skipsStop && !hadTime ? 'offRoute' : ahead;
}

/** Whether a fix leaves a vehicle with no trip under way where it was. One yard is as good as another. */
export function isAtRest(shift: Shift, vehicle: FleetVehicle, place: Place, start?: string): boolean {
  const node = nodeWithin(shift.network, place, SLACK_METERS);
  if (node === undefined) return false;
  return (
    node === start ||
    node === restNodeOf(vehicle) ||
    (!vehicle.place && shift.roadway.isOutOfTheWay({ node }))
  );
}

/** The yard that a place is in or at the gate of. */
export function yardAt(shift: Shift, place: Place): { node: string } | undefined {
  const node = nodeWithin(shift.network, place, SLACK_METERS);
  return node !== undefined && shift.roadway.isOutOfTheWay({ node }) ? { node } : undefined;
}

function restNodeOf({ restsAt }: FleetVehicle): string | undefined {
  return restsAt && 'node' in restsAt ? restsAt.node : undefined;
}

/** The network may have been edited since the shift was planned. */
export function isOnNetwork({ network }: Shift, place: Place): boolean {
  return 'node' in place
    ? network.hasNode(place.node)
    : network.segmentBetween(place.from, place.to) !== undefined;
}

/** The first point of the route, from where the vehicle was, that fits a place. At a node it is the arrival. */
export function matchAhead(journey: Journey, place: Place): number | undefined {
  const { route } = journey.course;
  if ('node' in place) {
    const visit = route.indexOf(place.node, Math.max(journey.seen === 0 ? 1 : 0, visitOf(journey.seen)));
    if (visit < 0) return undefined;
    return visit === route.length - 1 ? eventCount(journey) : arrivalAt(visit) + 1;
  }
  for (let visit = Math.max(1, Math.ceil(journey.seen / 2)); visit < route.length; visit++) {
    if (route[visit - 1] === place.from && route[visit] === place.to) return arrivalAt(visit);
  }
  return undefined;
}

function isNoise({ network }: Shift, vehicle: FleetVehicle, journey: Journey, place: Place): boolean {
  const { seen, course } = journey;
  const node = course.route[visitOf(seen)];
  if (isDeparture(seen)) return nodeWithin(network, place, SLACK_METERS) === node;
  const behind = course.route[visitOf(seen) - 1];
  const lengthMeters = network.segmentBetween(behind, node)?.lengthMeters ?? 0;
  const backMeters = offsetMeters(vehicle) - Math.min(SLACK_METERS, lengthMeters / 3);
  if (backMeters <= 0 && nodeWithin(network, place, SLACK_METERS) === behind) return true;
  if ('node' in place) return false;
  return facesBack(journey, place)
    ? lengthMeters - place.offsetMeters >= backMeters
    : nodeWithin(network, place, NOISE_METERS) === node;
}

function nodeWithin(network: Network, place: Place, meters: number): string | undefined {
  if ('node' in place) return place.node;
  const lengthMeters = network.segmentBetween(place.from, place.to)?.lengthMeters ?? 0;
  const reachMeters = Math.min(meters, lengthMeters / 3);
  if (place.offsetMeters <= reachMeters) return place.from;
  return lengthMeters - place.offsetMeters <= reachMeters ? place.to : undefined;
}

/** As planned, from where the vehicle was. Nothing for a place that it reaches with its next move. */
function secondsTo(
  shift: Shift,
  vehicle: FleetVehicle,
  journey: Journey,
  events: number,
  place: Place,
): number {
  const { seen } = journey;
  if (visitOf(events - 1) === visitOf(seen) && !facesBack(journey, place)) return 0;
  const path = shift.pathOf(journey);
  const share = (visit: number, meters: number): number =>
    (path[visit].driveSeconds * meters) / (path[visit - 1].onward?.segment.lengthMeters ?? Infinity);
  let seconds = seen > 0 && !isDeparture(seen) ? -share(visitOf(seen), offsetMeters(vehicle)) : 0;
  for (let event = isDeparture(seen) ? seen + 1 : seen; event < events; event++) {
    seconds += isDeparture(event) ? path[visitOf(event)].dwellSeconds : path[visitOf(event)].driveSeconds;
  }
  return 'node' in place ? seconds : seconds + share(visitOf(events), place.offsetMeters);
}

/** Whether a place is on the vehicle's own segment, going the other way. */
function facesBack({ seen, course: { route } }: Journey, place: Place): boolean {
  return (
    !isDeparture(seen) &&
    'to' in place &&
    place.from === route[visitOf(seen)] &&
    place.to === route[visitOf(seen) - 1]
  );
}
