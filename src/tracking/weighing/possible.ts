// Whether a vehicle can have got to where a fix puts it.
import type { Place } from '../../model/place';
import type { Atlas } from '../atlas';
import { findWay, isOnNetwork } from '../ways';
import { offsetOf } from './claim';
import type { RouteProgress } from './route-progress';

/** No driver is taken to go more than twice as fast as the vehicle's stated top speed. */
export const MOST_SPEED_FACTOR = 2;
/** For rounded times, and for a queue that closes up between two fixes. */
const SLACK_METERS = 50;
/** A fix this little behind is noise. */
export const BEHIND_METERS = 15;

export interface ClaimedMove {
  from: Place;
  to: Place;
  seconds: number;
  topMetersPerSecond: number;
}

export function isPossible(
  { network }: Atlas,
  { from, to, seconds, topMetersPerSecond }: ClaimedMove,
  marginMeters = 0,
): boolean {
  // After an edit of the network, nothing is known of where the vehicle was.
  if (!isOnNetwork(network, from) || !isOnNetwork(network, to)) return true;
  const mostMeters = MOST_SPEED_FACTOR * topMetersPerSecond * seconds + SLACK_METERS + marginMeters;
  const fits = (start: Place): boolean => (findWay(network, start, to)?.meters ?? Infinity) <= mostMeters;
  if (fits(from)) return true;
  // The roads from one portal to another, above ground, are not on the map.
  const isInYard = 'node' in from && network.node(from.node).kind === 'portal';
  return isInYard && network.nodes.some(({ id, kind }) => kind === 'portal' && fits({ node: id }));
}

/**
 * A node that the vehicle has left behind, and has had no time to come back to by its route. Devices that name their last
 * node send it late, or again; taken at its word, it would put the vehicle on its way out.
 */
export function isStale(
  { line, meters, instruction }: RouteProgress,
  { from, to, seconds, topMetersPerSecond }: ClaimedMove,
): boolean {
  if (!('node' in to) || ('node' in from && from.node === to.node)) return false;
  const isBehind = line.route.some(
    (node, index) => node === to.node && line.meters[index] < meters - BEHIND_METERS,
  );
  if (!isBehind) return false;
  const againMeters = line.find(to, meters - BEHIND_METERS);
  if (againMeters === undefined)
    return 'from' in from && from.from === to.node && offsetOf(from) > BEHIND_METERS;
  const unseenStops = instruction.stops.filter(
    ({ index }) => meters < line.meters[index] && line.meters[index] < againMeters,
  );
  if (unseenStops.length === 0) return false;
  const dwellSeconds = unseenStops.reduce((sum, stop) => sum + stop.dwellSeconds, 0);
  return seconds < (againMeters - meters) / topMetersPerSecond + dwellSeconds / 2;
}
