// Turns measured coordinates into a place. Each change of place needs more evidence than a metre of noise can give.
import { otherEnd, type Network } from '../model/network';
import type { Place, SegmentPlace } from '../model/place';
import type { MeasuredPoint } from './fix';
import type { NearestPoint, RoadMap } from './road-map';
import { findWay, indexInRoute, likelyDriving, reversed, segmentOf, type LikelyWay } from './ways';

// All are metres on the map, where the noise is.
export const OFF_NETWORK_METERS = 20;
/** A vehicle has arrived at a bay, site or portal when it is this near. */
export const ARRIVAL_METERS = 2;
/** It has left a node, or the segment before it, when it is this far along the next. */
export const LEAVING_METERS = 6;
/** It has turned round when it is this far back from the furthest that it came. */
export const TURNING_METERS = 10;
/** One first seen on a segment shows its direction by moving this far. */
const HEADING_METERS = 5;
/** A lone fix this near to a plain node was aimed at it, as a beacon's is. */
const ON_NODE_METERS = 0.5;

// A road is chosen by its distance from the fix, plus these.
const OFF_ROUTE_METERS = 3;
const SHARE_OF_DETOUR = 0.5;
const MAX_DETOUR_METERS = 10;
/** A wrong first choice of bore is given up once another has been nearer by this much, summed over fixes. */
const MAX_DOUBT_METERS = 30;
const DOUBT_FORGIVEN_METERS = 1;

/** What is remembered of a vehicle from one fix to the next. */
export interface Bearing {
  place: Place;
  /** The greatest offset since it entered or turned; while it is `undirected`, the first. */
  furthestMeters?: number;
  undirected?: boolean;
  doubtMeters?: number;
}

export interface MappedNetwork {
  network: Network;
  map: RoadMap;
}

interface Candidate {
  nearest: NearestPoint;
  /** From the vehicle's last place. */
  way?: LikelyWay;
}

/** Undefined for a point that is far from any road. */
export function matchPoint(
  roads: MappedNetwork,
  point: MeasuredPoint,
  last: Bearing | undefined,
  route: readonly string[] = [],
): Bearing | undefined {
  const near = roads.map.near(point, OFF_NETWORK_METERS);
  if (near.length === 0) return undefined;

  const reluctance = likelyDriving(route);
  const candidates = near.map((nearest): Candidate => ({
    nearest,
    way: last && findWay(roads.network, last.place, forwards(nearest), reluctance),
  }));
  const chosen = likeliest(candidates, route);
  // Roads that meet are near each other anyway: only one that can't be reached from here casts doubt.
  const { nearest, way } = candidates[0];
  const isApart = (way?.meters ?? Infinity) > OFF_NETWORK_METERS;
  const misfitMeters = isApart ? chosen.nearest.distanceMeters - nearest.distanceMeters : 0;
  const doubtMeters = Math.max(0, (last?.doubtMeters ?? 0) + misfitMeters - DOUBT_FORGIVEN_METERS);
  if (!last || !chosen.way) return firstBearing(roads, chosen.nearest, route);
  if (doubtMeters > MAX_DOUBT_METERS) return firstBearing(roads, nearest, route);
  const { place, furthestMeters, undirected } = moveOn(roads, last, chosen.nearest, chosen.way);
  return { place, furthestMeters, undirected, doubtMeters };
}

function forwards({ segment, offsetMeters }: NearestPoint): SegmentPlace {
  return { from: segment.from, to: segment.to, offsetMeters };
}

function facingAwayFrom(node: string, nearest: NearestPoint): SegmentPlace {
  return node === nearest.segment.from ? forwards(nearest) : reversed(forwards(nearest), nearest.segment);
}

function likeliest(candidates: Candidate[], route: readonly string[]): Candidate {
  if (candidates.length === 1) return candidates[0];
  const shortestMeters = candidates.reduce(
    (least, { way }) => Math.min(least, way?.meters ?? Infinity),
    Infinity,
  );
  const costOf = ({ nearest: { segment, distanceMeters }, way }: Candidate): number =>
    distanceMeters +
    Math.min(MAX_DETOUR_METERS, way ? SHARE_OF_DETOUR * (way.meters - shortestMeters) : Infinity) +
    (indexInRoute(route, segment) < 0 ? OFF_ROUTE_METERS : 0);
  const costs = candidates.map(costOf);
  return candidates[costs.reduce((best, cost, at) => (cost < costs[best] ? at : best), 0)];
}

function firstBearing(roads: MappedNetwork, nearest: NearestPoint, route: readonly string[]): Bearing {
  const { segment } = nearest;
  const place = facingAwayFrom(route[indexInRoute(route, segment)] ?? segment.from, nearest);
  const end = [place, reversed(place, segment)].find((facing) =>
    hasArrived(roads, facing, nearest, Infinity),
  );
  return end ? { place: { node: end.to } } : { place, furthestMeters: place.offsetMeters, undirected: true };
}

function moveOn(roads: MappedNetwork, last: Bearing, nearest: NearestPoint, way: LikelyWay): Bearing {
  const next =
    'from' in last.place && way.nodes.length === 0
      ? alongSegment(roads, last, facingAwayFrom(last.place.from, nearest), nearest)
      : ontoSegment(roads, last, nearest, way);
  if ('node' in next.place || segmentOf(roads.network, next.place) !== nearest.segment) return next;
  return hasArrived(roads, next.place, nearest, way.meters) ? { place: { node: next.place.to } } : next;
}

function alongSegment(
  { map }: MappedNetwork,
  last: Bearing,
  place: SegmentPlace,
  { segment }: NearestPoint,
): Bearing {
  const furthestMeters = last.furthestMeters ?? (last.place as SegmentPlace).offsetMeters;
  const gainMeters = (place.offsetMeters - furthestMeters) / map.stretchOf(segment);
  if (last.undirected && Math.abs(gainMeters) < HEADING_METERS)
    return { place, furthestMeters, undirected: true };
  if (gainMeters < (last.undirected ? 0 : -TURNING_METERS)) return { place: reversed(place, segment) };
  return { place, furthestMeters: Math.max(furthestMeters, place.offsetMeters) };
}

function ontoSegment(roads: MappedNetwork, last: Bearing, nearest: NearestPoint, way: LikelyWay): Bearing {
  const entry = way.nodes[way.nodes.length - 1].node;
  const place = facingAwayFrom(entry, nearest);
  const isClear = place.offsetMeters / roads.map.stretchOf(nearest.segment) >= LEAVING_METERS;
  if (isClear || place.offsetMeters === nearest.segment.lengthMeters) return { place };

  // It is about the node by which it would enter.
  if (way.nodes.length === 1 && 'node' in last.place) return { place: last.place };
  if (hasArrived(roads, reversed(place, nearest.segment), nearest, way.meters) || isStand(roads, entry))
    return { place: { node: entry } };
  const lastSegment = segmentOf(roads.network, last.place);
  const from = way.nodes.at(-2)?.node ?? (lastSegment && otherEnd(lastSegment, entry));
  const before = from === undefined ? undefined : roads.network.segmentBetween(from, entry);
  if (from === undefined || !before) return last;
  // One that has just passed the node stays where it is, as it has not shown that it turned round.
  const hasTurned = 'from' in last.place && way.nodes.length === 1 && last.place.from === entry;
  if (hasTurned && !last.undirected && way.meters < TURNING_METERS) return last;
  return { place: { from, to: entry, offsetMeters: before.lengthMeters } };
}

function isStand({ network }: MappedNetwork, node: string): boolean {
  return network.node(node).kind !== 'plain';
}

/**
 * Whether a vehicle is at the end of its segment. At a plain node the stop line is within the noise, so one that creeps
 * up to it keeps the segment until it is seen on the next.
 */
function hasArrived(
  roads: MappedNetwork,
  place: SegmentPlace,
  { segment }: NearestPoint,
  drivenMeters: number,
): boolean {
  const leftMeters = (segment.lengthMeters - place.offsetMeters) / roads.map.stretchOf(segment);
  if (isStand(roads, place.to)) return leftMeters <= ARRIVAL_METERS;
  return leftMeters <= ON_NODE_METERS && drivenMeters > OFF_NETWORK_METERS;
}
