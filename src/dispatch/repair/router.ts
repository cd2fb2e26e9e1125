// Routes for the rest of a trip, around closures and around vehicles that stand for good. They take no account of traffic.
import { Network, type Arc } from '../../model/network';
import { misfitOf } from '../../model/problem/profiles';
import { RouteTree } from '../../model/problem/route-tree';
import type { Segment, SegmentEnds } from '../../model/scenario';
import { startsLoaded } from '../../model/stops';
import { describePlace, mayBeUnderWay, type FleetVehicle } from '../fleet';
import { arrivalAt, departureFrom, EVACUATION_CAUSE, eventCount, fixedRoute, isLoadedFrom } from '../journey';
import { itineraryOf, visitOf, type Course, type Hindrance, type Journey } from '../journey';
import { occupancyAfter } from '../order/ground';
import type { Occupancy } from '../order/occupancy';
import type { Resource } from '../order/resources';
import type { Road } from '../order/roadway';
import { barredRoads } from '../resting';
import type { Shift } from '../shift';
import { expectedActivitySeconds, wantedSecondsOf } from '../timing';
import { carriedOver } from './timetable';

/** The start of a route that is to be kept, with the stops in it. */
export type Beginning = Pick<Course, 'route' | 'stops'>;

export function beginningOf(journey: Journey): Beginning {
  const route = fixedRoute(journey);
  return { route, stops: journey.course.stops.filter(({ index }) => index < route.length) };
}

const twoWayNetworks = new WeakMap<Network, Network>();

/** The shortest way that a vehicle which is out of place may have driven, one-ways or not. */
export function anyWay(network: Network, from: string, to: string): string[] | undefined {
  let twoWay = twoWayNetworks.get(network);
  if (!twoWay) {
    const segments = network.segments.map((one) => ({ ...one, oneWay: false }));
    twoWayNetworks.set(network, (twoWay = new Network({ nodes: network.nodes, segments })));
  }
  return shortestWay(twoWay, from, to);
}

function shortestWay(network: Network, from: string, to: string): string[] | undefined {
  return new RouteTree(network, to, ({ segment }) => segment.lengthMeters).routeFrom(from);
}

export const causedBy = (vehicleId: string): Omit<Hindrance, 'reason'> => ({
  cause: `vehicle ${vehicleId}`,
  blocker: vehicleId,
});

const ofRoad = ({ from, to, segment }: Road, words: string): Hindrance => ({
  reason: `${from} → ${to} ${words}`,
  cause: `road ${segment.from} – ${segment.to}`,
});

/** Gives the nodes from one to another, for the leg that follows so many stops. */
type WayFinder = (from: string, to: string, loaded: boolean, leg: number) => string[] | undefined;

export class Router {
  private readonly standing: Occupancy;
  private readonly barred: Map<Road, FleetVehicle>;
  private readonly evacuated: Set<Segment | undefined>;
  private readonly isAnyInTheWay: boolean;
  private readonly parkedAt = new Map<string, string>();
  private readonly trees = new Map<string, RouteTree>();

  /** `standing` stay where their permissions end, and `parking` where their last trips do. */
  constructor(
    private readonly shift: Shift,
    standing: Iterable<FleetVehicle> = [],
    parking: Iterable<FleetVehicle> = [],
  ) {
    const { roadway, network, directions } = shift;
    const inside = [...standing].filter((vehicle) => vehicle.place ?? mayBeUnderWay(vehicle));
    const ids = new Set(inside.map(({ spec }) => spec.id));
    this.standing = occupancyAfter(shift, ids.size > 0 ? shift.committedMoves() : [], (id) => ids.has(id));
    for (const { spec, journeys } of parking) {
      const node = journeys.findLast(({ halted }) => !halted)?.course.route.at(-1);
      if (node === undefined) continue;
      this.standing.make({ frees: [], takes: roadway.heldAtRest({ node }, spec) }, spec.id);
      this.parkedAt.set(spec.id, node);
    }
    this.barred = barredRoads(shift);
    this.isAnyInTheWay = ids.size + this.parkedAt.size + this.barred.size > 0;
    const zone = directions.evacuation?.zone ?? [];
    this.evacuated = new Set(zone.map(({ from, to }) => network.segmentBetween(from, to)));
  }

  /** Why a road can't be driven for as long as anybody knows, or nothing. With no trip given, by anybody. */
  barrierOn({ from, to }: SegmentEnds, journey?: Journey): Hindrance | undefined {
    const { roadway } = this.shift;
    const road = roadway.between(from, to);
    const { segment } = road;
    const spec = journey && this.shift.vehicleOf(journey).spec;
    if (road.closedUntilSeconds === Infinity) return ofRoad(road, 'is closed');
    if (segment.oneWay && segment.from !== from) return ofRoad(road, 'is against the one-way');
    const misfit = spec && misfitOf(spec, segment);
    if (misfit) return ofRoad(road, `is too small for a vehicle ${misfit}`);
    if (this.evacuated.has(segment) && !this.mayEnterEvacuated(journey))
      return { reason: `${from} → ${to} is being evacuated`, cause: EVACUATION_CAUSE };
    if (!this.isAnyInTheWay) return undefined;
    const here = roadway.resources.at(to);
    const blocker = this.barred.get(road)?.spec.id ?? this.standing.holdersOf(road.queue).at(0);
    if (blocker !== undefined) return this.blockedBy(blocker);
    const resources = spec?.alone ? road.resourcesAlone : road.resources;
    return this.barrierAt(here && here.kind !== 'room' ? [...resources, here] : resources);
  }

  /** A vehicle that stands for good, and keeps others from taking one of these. */
  barrierAt(resources: readonly Resource[]): Hindrance | undefined {
    for (const resource of resources) {
      const rivals = this.standing.rivals(resource, '');
      if (rivals) return this.blockedBy(rivals[0]);
    }
    return undefined;
  }

  /** The first barrier on the part of a course that is not yet permitted. */
  barrierTo(journey: Journey, { route, stops } = journey.course): Hindrance | undefined {
    const { roadway } = this.shift;
    if (journey.permitted >= 2 * route.length) return undefined;
    for (let visit = visitOf(journey.permitted); visit + 1 < route.length; visit++) {
      const barrier = this.barrierOn({ from: route[visit], to: route[visit + 1] }, journey);
      if (barrier) return barrier;
    }
    const ahead = stops.filter(({ index, isVia }) => !isVia && arrivalAt(index) >= journey.permitted);
    return this.barrierAt([
      ...ahead.flatMap(({ node }) => roadway.resources.at(node) ?? []),
      ...roadway.heldAtRest({ node: route[route.length - 1] }, this.shift.vehicleOf(journey).spec),
    ]);
  }

  /** The quickest way on from a beginning: by the stops that are left, if they are still to be made, to the trip's end. */
  course(journey: Journey, beginning: Beginning, serves = !journey.cancelled): Course | undefined {
    const wanted = wantedSecondsOf(this.shift, journey);
    const { stops } = journey.course;
    return this.complete(journey, beginning, serves, (from, to, loaded, leg) => {
      const seconds = wanted[departureFrom(stops[leg - 1]?.index ?? 0)] ?? -Infinity;
      return this.openTree(journey, to, loaded, Math.max(seconds, this.shift.nowSeconds)).routeFrom(from);
    });
  }

  /** The least driving time on open roads; Infinity where there is no way. */
  secondsBetween(journey: Journey, from: string, to: string): number {
    const loaded = isLoadedFrom(journey.course, visitOf(Math.min(journey.seen, eventCount(journey))) - 1);
    return this.openTree(journey, to, loaded, this.shift.nowSeconds).costFrom(from);
  }

  /** The same route but for a way round each barred stretch. It disturbs the order far less than a new route does. */
  detour(journey: Journey, isBarred: (road: Road, visit: number) => boolean): Course | undefined {
    const { shift } = this;
    const { course } = journey;
    const { route, stops } = beginningOf(journey);
    let legStart = route.length - 1;
    let isAway = false;
    const barredFrom = (visit: number): boolean =>
      visit + 1 < course.route.length &&
      isBarred(shift.roadway.between(course.route[visit], course.route[visit + 1]), visit);
    for (let visit = legStart + 1; visit < course.route.length; visit++) {
      const stop = course.stops.find(({ index }) => index === visit);
      isAway ||= barredFrom(visit - 1);
      if (isAway && !stop && barredFrom(visit)) continue;
      const node = course.route[visit];
      const tree = isAway && this.openTree(journey, node, isLoadedFrom(course, visit - 1), shift.nowSeconds);
      const way = tree ? tree.routeFrom(route[route.length - 1])?.slice(1) : [node];
      if (!way) return undefined;
      isAway = false;
      for (const next of way) {
        const loopStart = route.indexOf(next, legStart);
        if (loopStart < 0) route.push(next);
        else route.length = loopStart + 1;
      }
      if (stop) stops.push({ ...stop, index: (legStart = route.length - 1) });
    }
    return this.timed(journey, { route, stops, startsLoaded: course.startsLoaded });
  }

  /** As `course`, but failing that, one that can't be driven as things stand. A trip that waits needs a route too. */
  anyCourse(journey: Journey, beginning: Beginning): Course | undefined {
    const { network } = this.shift;
    const serves = !journey.cancelled;
    return (
      this.course(journey, beginning) ??
      this.complete(journey, beginning, serves, (from, to) => shortestWay(network, from, to)) ??
      this.complete(journey, beginning, serves, (from, to) => anyWay(network, from, to))
    );
  }

  private mayEnterEvacuated(journey?: Journey): boolean {
    const rescueId = this.shift.directions.evacuation?.rescueVehicleId;
    return journey !== undefined && (journey.purpose !== 'work' || journey.trip.vehicle === rescueId);
  }

  private blockedBy(id: string): Hindrance {
    const vehicle = this.shift.vehicles.get(id);
    const last = vehicle?.journeys.at(0);
    const isEnding = last !== undefined && last.permitted === eventCount(last);
    const node = this.parkedAt.get(id) ?? (isEnding ? last.course.route.at(-1) : undefined);
    const where = vehicle?.place ? ` ${describePlace(vehicle.place)}` : '';
    const words = node === undefined ? `stands in the way${where}` : `ends its trip in the way at ${node}`;
    return { reason: `vehicle ${id} ${words}`, ...causedBy(id) };
  }

  private complete(
    journey: Journey,
    beginning: Beginning,
    serves: boolean,
    findWay: WayFinder,
  ): Course | undefined {
    const { trip } = journey;
    const [route, stops] = [[...beginning.route], [...beginning.stops]];
    const course = { route, stops, startsLoaded: route[0] === trip.from && startsLoaded(trip) };
    const extend = (target: string): boolean => {
      const way = findWay(route[route.length - 1], target, isLoadedFrom(course, route.length), stops.length);
      if (way) route.push(...way.slice(1));
      return way !== undefined;
    };
    for (const stop of serves ? itineraryOf(trip, route[0]).slice(stops.length) : []) {
      if (!extend(stop.node)) return undefined;
      stops.push({ ...stop, index: route.length - 1 });
    }
    return extend(trip.to) ? this.timed(journey, course) : undefined;
  }

  private timed(journey: Journey, way: Omit<Course, 'timetable' | 'notBeforeSeconds'>): Course {
    const course: Course = { ...way, timetable: [], notBeforeSeconds: journey.course.notBeforeSeconds };
    const path = this.shift.pathOf({ trip: journey.trip, course });
    course.timetable.push(...carriedOver(journey.course, wantedSecondsOf(this.shift, journey), course, path));
    return course;
  }

  /** A closure or an activity that lasts past `fromSeconds` costs the time until it ends. */
  private openTree(journey: Journey, target: string, loaded: boolean, fromSeconds: number): RouteTree {
    const { shift } = this;
    const { roadway, network, nowSeconds } = shift;
    const { spec } = shift.vehicleOf(journey);
    const profile = shift.problem.profileOf(spec, loaded);
    const lasting = roadway.inForce.filter(({ untilSeconds = Infinity }) => untilSeconds > fromSeconds);
    const running = shift.activities
      .filter(({ seen }) => seen === 1)
      .map((one) => ({ zone: roadway.zones.get(one.trip.id), seconds: expectedActivitySeconds(shift, one) }))
      .filter(({ seconds }) => seconds > fromSeconds);
    const key = [
      profile.index,
      spec.alone,
      this.mayEnterEvacuated(journey),
      lasting.length,
      running.length,
      target,
    ].join(' ');
    const costOf = (arc: Arc): number => {
      if (this.barrierOn(arc, journey)) return Infinity;
      const { closedUntilSeconds, limit } = roadway.between(arc.from, arc.to);
      const openSeconds = running.reduce(
        (latest, { zone, seconds }) => (zone?.segments.has(arc.segment) ? Math.max(latest, seconds) : latest),
        closedUntilSeconds,
      );
      const isLimited = limit && limit.untilSeconds > fromSeconds;
      const driveSeconds = isLimited
        ? profile.limitedSeconds(arc, limit.speedLimitKph)
        : profile.seconds[arc.index];
      return driveSeconds + (openSeconds > fromSeconds ? openSeconds - nowSeconds : 0);
    };
    const tree = this.trees.get(key) ?? new RouteTree(network, target, costOf);
    this.trees.set(key, tree);
    return tree;
  }
}
