// Where a bay could go and which stretch could be widened, the most promising first.
import type { Block } from '../model/blocks';
import { lengthOf } from '../model/edits/distances';
import type { SegmentPlace } from '../model/place';
import type { Problem } from '../model/problem/problem';
import type { Schedule } from '../model/schedule';
import { timedTasksOf } from '../model/timed-tasks';
import { movementsOf } from '../model/trips';
import { blockUses, segmentUses, type RoadUse } from '../model/uses';
import { deadEndOf, quickestSeconds } from './bottleneck';
import type { RoadWork } from './change';

/** A bay keeps this far from the nodes, where its segment is long enough. */
const CLEAR_METERS = 15;
const SHORTEST_SEGMENT_METERS = 2;
/** Places are about so many for the whole site, and no block has more than five. */
const PLACE_COUNT = 16;
const MOST_PLACES_IN_A_BLOCK = 5;

type Road = Pick<Block, 'nodes' | 'segments'>;

interface Traffic {
  road: Road;
  /** Meetings grow with the traffic each way, and each costs the time that the road takes. */
  pressure: number;
  /** Its end, where that is a face with one place. The lane is barred while a vehicle is there. */
  deadEnd?: { node: string; pressure: number };
}

/** The single lanes that the plan uses. */
export function stretchesToWiden(problem: Problem, plan: Schedule): RoadWork[] {
  return laneTraffic(problem, plan)
    .map(({ road, pressure, deadEnd }) => ({ road, promise: pressure + (deadEnd?.pressure ?? 0) }))
    .sort((a, b) => b.promise - a.promise)
    .map(({ road }) => ({ type: 'widen', nodes: road.nodes }));
}

/** At least `least` places, if the roads have room. With no single lane in use, they are on the busiest roads. */
export function placesForBays(problem: Problem, plan: Schedule, least: number): RoadWork[] {
  const lanes = laneTraffic(problem, plan);
  const roads = lanes.length > 0 ? lanes : roadTraffic(problem, plan);
  const spacingMeters = roads.reduce((sum, { road }) => sum + lengthOf(road.segments), 0) / PLACE_COUNT;
  const found = roads.flatMap(({ road, pressure, deadEnd }) => {
    const wanted = Math.min(MOST_PLACES_IN_A_BLOCK, lengthOf(road.segments) / spacingMeters);
    // An odd number, so that one is in the middle.
    const count = 1 + 2 * Math.floor(Math.max(wanted - 0.5, least / roads.length) / 2);
    const along = Array.from({ length: count }, (_, at) => (at + 1) / (count + 1)).map((share) => ({
      share,
      promise: (pressure + (deadEnd?.pressure ?? 0)) * (4 * share * (1 - share)) ** 2,
    }));
    const atFace = deadEnd
      ? [{ share: Number(deadEnd.node !== road.nodes[0]), promise: deadEnd.pressure }]
      : [];
    return [...along, ...atFace].flatMap(({ share, promise }) => {
      const place = placeAlong(road, share);
      return place ? [{ place, promise }] : [];
    });
  });
  const distinct = new Map(found.map((one) => [JSON.stringify(one.place), one]));
  return [...distinct.values()]
    .sort((a, b) => b.promise - a.promise)
    .map(({ place }) => ({ type: 'bay', place }));
}

function laneTraffic(problem: Problem, plan: Schedule): Traffic[] {
  const { network } = problem;
  const stops = timedTasksOf(problem, plan).flatMap(({ task }) => task.stops);
  return [...blockUses(network, movementsOf(problem, plan))].map(([road, uses]) => {
    const drivenSeconds = quickestSeconds(uses) * uses.length;
    const node = deadEndOf(network, road);
    const dwellSeconds = stops.reduce((sum, stop) => sum + (stop.node === node ? stop.dwellSeconds : 0), 0);
    return {
      road,
      pressure: pressureOf(uses),
      ...(node !== undefined && {
        deadEnd: { node, pressure: drivenSeconds * (drivenSeconds + dwellSeconds) },
      }),
    };
  });
}

function roadTraffic(problem: Problem, plan: Schedule): Traffic[] {
  return [...segmentUses(problem.network, movementsOf(problem, plan))].map(([segment, uses]) => ({
    road: { nodes: [segment.from, segment.to], segments: [segment] },
    pressure: pressureOf(uses),
  }));
}

function pressureOf(uses: readonly RoadUse[]): number {
  const [forward, backward] = [true, false].map((way) => {
    const own = uses.filter((use) => use.forward === way);
    return own.length > 0 ? own.length * quickestSeconds(own) : 0;
  });
  return Math.min(forward, backward) > 0 ? (forward + backward) ** 2 / 2 : 0;
}

/** On a whole metre of the segment that lies at a share of the road's length. */
function placeAlong(road: Road, share: number): SegmentPlace | undefined {
  let [at, leftMeters] = [0, share * lengthOf(road.segments)];
  for (; at < road.segments.length - 1 && leftMeters > road.segments[at].lengthMeters; at++)
    leftMeters -= road.segments[at].lengthMeters;
  const { from, to, lengthMeters } = road.segments[at];
  if (lengthMeters < SHORTEST_SEGMENT_METERS) return undefined;
  const clearMeters = Math.min(CLEAR_METERS, lengthMeters / 4 + 0.5);
  const wantedMeters = from === road.nodes[at] ? leftMeters : lengthMeters - leftMeters;
  const offsetMeters = Math.min(lengthMeters - clearMeters, Math.max(clearMeters, wantedMeters));
  return { from, to, offsetMeters: Math.round(offsetMeters) };
}
