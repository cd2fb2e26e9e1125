// A track is kept as its steps: the pairs of successive sightings between which something changed. Between two steps a
// vehicle stays at one node or on one segment, however many fixes it sends, so conflicts need only the steps.
import type { Network } from '../model/network';
import type { Place } from '../model/place';
import type { Atlas } from './atlas';
import { driveTimesMs, drivingMs, isStandingPlace, SILENCE_MS } from './drive-times';
import { isSameSpot, type TrackPoint } from './fix';
import { findWay, isOnNetwork, likelyDriving, type Reluctance, type LikelyWay } from './ways';

/** Between two fixes at one node, or after one at a portal: many devices say nothing while they stand. */
const STANDING_SILENCE_MS = 30 * 60_000;
/** After a fix at a site or a parking place, where work may take all day. */
const WORKING_SILENCE_MS = 12 * 3_600_000;
/** Another way that is at most this much longer could as well have been taken. */
const RIVAL_WAY_FACTOR = 1.1;
/** Coordinates that leap over whole segments faster than this are an error of measurement. */
const LEAP_KPH = 150;

export interface Transition {
  /** Absent for a vehicle's first sighting. */
  before?: TrackPoint;
  after: TrackPoint;
  /** Absent where the track is broken: by a long silence, by turning round, or by a choice of ways. */
  way?: LikelyWay;
}

export interface Driving {
  atlas: Atlas;
  vehicleId: string;
  route?: readonly string[];
}

/** Undefined where nothing changed. */
export function stepBetween(
  driving: Driving,
  before: TrackPoint | undefined,
  after: TrackPoint,
): Transition | undefined {
  const way = before && drivenWay(driving, before, after);
  return before && way && isSameSpot(before.place, after.place) ? undefined : { before, after, way };
}

/** The way between two successive sightings, where times may be interpolated along it. */
export function drivenWay(driving: Driving, before: TrackPoint, after: TrackPoint): LikelyWay | undefined {
  const { atlas, vehicleId, route } = driving;
  const { network } = atlas;
  if (!isOnNetwork(network, before.place) || !isOnNetwork(network, after.place)) return undefined;
  const reluctance = likelyDriving(route);
  const way = findWay(network, before.place, after.place, reluctance);
  if (!way) return undefined;

  const gapMs = after.atMs - before.atMs;
  const stayed = isSameSpot(before.place, after.place);
  if (stayed && 'node' in after.place) return gapMs > STANDING_SILENCE_MS ? undefined : way;
  const spareMs = gapMs - silenceAfterMs(atlas, before.place);
  const drive = { atlas, vehicleId, start: before.place, end: after.place, way };
  if (spareMs > 0 && spareMs > Math.max(...driveTimesMs(drive))) return undefined;
  if (stayed) return way;

  const leaps = after.measured && way.nodes.length > 2 && gapMs < drivingMs(way.meters, LEAP_KPH);
  if (leaps || turnsRound(before.place, after.place, way)) return undefined;
  return hasRival(network, way, reluctance) ? undefined : way;
}

function silenceAfterMs(atlas: Atlas, place: Place): number {
  if (!('node' in place) || !isStandingPlace(atlas, place)) return SILENCE_MS;
  return atlas.network.node(place.node).kind === 'portal' ? STANDING_SILENCE_MS : WORKING_SILENCE_MS;
}

function turnsRound(start: Place, end: Place, { nodes }: LikelyWay): boolean {
  return ('to' in start && nodes[0]?.node !== start.to) || ('from' in end && nodes.at(-1)?.node !== end.from);
}

/** A guess between two ways would invent visits to junctions, and conflicts there. */
function hasRival(network: Network, { nodes }: LikelyWay, reluctance: Reluctance): boolean {
  if (nodes.length < 3) return false;
  const ids = nodes.map(({ node }) => node);
  const taken = new Set(ids.slice(1).map((to, at) => network.segmentBetween(ids[at], to)));
  const other = findWay(
    network,
    { node: ids[0] },
    { node: ids[ids.length - 1] },
    (segment, from) => reluctance(segment, from) * (taken.has(segment) ? RIVAL_WAY_FACTOR : 1),
  );
  return other?.nodes.some(({ node }, at) => node !== ids[at]) ?? false;
}
