// Routes for the rest of a trip, around closures and around vehicles that stand for good. They take no account of traffic.
import { drivingSeconds, legSpeedKph } from '../../model/driving';
import { Network, type Arc } from '../../model/network';
import { routeFrom, routesTo, type RouteTree } from '../../model/routes';
import type { Leg, SegmentEnds } from '../../model/scenario';
import type { FleetVehicle } from '../fleet';
import {
  arrivalAt,
  departureFrom,
  fixedRoute,
  legFrom,
  visitOf,
  type Course,
  type Journey,
} from '../journey';
import type { Occupancy } from '../order/occupancy';
import type { Road } from '../order/roadway';
import { occupancyAfter } from '../order/sequencer';
import type { Shift } from '../shift';
import { wantedSecondsOf } from '../timing';
import { carriedOver } from './timetable';

/** The start of a route that is to be kept, with its site if that is in it. */
export type Beginning = Pick<Course, 'route' | 'siteIndex'>;

export function beginningOf(journey: Journey): Beginning {
  const route = fixedRoute(journey);
  const { siteIndex = Infinity } = journey.course;
  return { route, siteIndex: siteIndex < route.length ? siteIndex : undefined };
}

const twoWayNetworks = new WeakMap<Network, Network>();

/** The roads as a vehicle that is out of place may have driven them. */
export function twoWay(network: Network): Network {
  let made = twoWayNetworks.get(network);
  if (!made) {
    made = new Network({
      nodes: network.nodes,
      segments: network.segments.map((one) => ({ ...one, oneWay: false })),
    });
    twoWayNetworks.set(network, made);
  }
  return made;
}

export class Router {
  private readonly standing: Occupancy;
  private readonly trees = new Map<string, RouteTree>();

  constructor(
    private readonly shift: Shift,
    standing: Iterable<FleetVehicle> = [],
  ) {
    const journeys = new Set([...standing].map((vehicle) => vehicle.journeys[0]));
    const moves = journeys.size > 0 ? shift.committedMoves() : [];
    this.standing = occupancyAfter(
      shift,
      moves.filter(({ journey }) => journeys.has(journey)),
    );
  }

  /** Why a road can't be driven for as long as anybody knows, or nothing. */
  barrierOn({ from, to }: SegmentEnds): string | undefined {
    const { roadway } = this.shift;
    const { segment, closedUntilSeconds, queue, resources } = roadway.between(from, to);
    if (closedUntilSeconds === Infinity) return `${from} → ${to} is closed`;
    if (segment.oneWay && segment.from !== from) return `${from} → ${to} is against the one-way`;
    const junction = roadway.resources.at(to);
    const blocker =
      this.standing.holdersOf(queue).at(0) ??
      resources.flatMap((resource) => this.standing.rivals(resource, '') ?? []).at(0) ??
      (junction?.kind === 'junction' ? this.standing.holdersOf(junction).at(0) : undefined);
    return blocker === undefined ? undefined : `vehicle ${blocker} stands in the way on ${from} → ${to}`;
  }

  /** The first barrier on the part of a course that is not yet permitted. */
  barrierTo(journey: Journey, { route, siteIndex = -1 } = journey.course): string | undefined {
    for (let visit = visitOf(journey.permitted); visit + 1 < route.length; visit++) {
      const barrier = this.barrierOn({ from: route[visit], to: route[visit + 1] });
      if (barrier) return barrier;
    }
    const room = arrivalAt(siteIndex) >= journey.permitted && this.shift.roadway.resources.at(route[siteIndex]);
    const blocker = room ? this.standing.rivals(room, '')?.[0] : undefined;
    return blocker === undefined ? undefined : `vehicle ${blocker} stands at ${route[siteIndex]}`;
  }

  /** The quickest way on from a beginning: by the site, if that is still to be served, and then home. */
  course(journey: Journey, beginning: Beginning, serves = !journey.cancelled): Course | undefined {
    const wanted = wantedSecondsOf(this.shift, journey);
    const site = journey.course.siteIndex ?? 0;
    return this.complete(journey, beginning, serves, (target, leg) => {
      const seconds = wanted[departureFrom(leg === 'return' ? site : 0)] ?? -Infinity;
      const speedKph = legSpeedKph(this.shift.vehicleOf(journey).spec, journey.trip, leg);
      return this.openTree(target, speedKph, Math.max(seconds, this.shift.nowSeconds));
    });
  }

  /** The same route but for a way round each barred stretch. It disturbs the order far less than a new route does. */
  detour(journey: Journey, isBarred: (road: Road, visit: number) => boolean): Course | undefined {
    const { shift } = this;
    const { course, trip } = journey;
    const beginning = beginningOf(journey);
    const { route } = beginning;
    let legStart = route.length - 1;
    let isAway = false;
    const barredFrom = (visit: number): boolean =>
      visit + 1 < course.route.length &&
      isBarred(shift.roadway.between(course.route[visit], course.route[visit + 1]), visit);
    for (let visit = legStart + 1; visit < course.route.length; visit++) {
      isAway ||= barredFrom(visit - 1);
      if (isAway && visit !== course.siteIndex && barredFrom(visit)) continue;
      const node = course.route[visit];
      const speedKph = legSpeedKph(shift.vehicleOf(journey).spec, trip, legFrom(course, visit - 1));
      const way = isAway
        ? routeFrom(this.openTree(node, speedKph, shift.nowSeconds), route[route.length - 1])?.slice(1)
        : [node];
      if (!way) return undefined;
      isAway = false;
      for (const next of way) {
        const loopStart = route.indexOf(next, legStart);
        if (loopStart < 0) route.push(next);
        else route.length = loopStart + 1;
      }
      if (visit === course.siteIndex) beginning.siteIndex = legStart = route.length - 1;
    }
    return this.timed(journey, beginning);
  }

  /** As `course`, but failing that, one that can't be driven as things stand. A trip that waits needs a route too. */
  anyCourse(journey: Journey, beginning: Beginning): Course | undefined {
    const shortestOn = (network: Network): Course | undefined =>
      this.complete(journey, beginning, !journey.cancelled, (target) =>
        routesTo(network, target, ({ segment }) => segment.lengthMeters),
      );
    const { network } = this.shift;
    return this.course(journey, beginning) ?? shortestOn(network) ?? shortestOn(twoWay(network));
  }

  private complete(
    journey: Journey,
    beginning: Beginning,
    serves: boolean,
    treeTo: (target: string, leg: Leg) => RouteTree,
  ): Course | undefined {
    const route = [...beginning.route];
    let { siteIndex } = beginning;
    const extend = (target: string, leg: Leg): boolean => {
      const nodes = routeFrom(treeTo(target, leg), route[route.length - 1]);
      if (nodes) route.push(...nodes.slice(1));
      return nodes !== undefined;
    };
    if (siteIndex === undefined && serves) {
      if (!extend(journey.trip.site, 'outbound')) return undefined;
      siteIndex = route.length - 1;
    }
    if (!extend(journey.trip.to, siteIndex === undefined ? 'outbound' : 'return')) return undefined;
    return this.timed(journey, { route, siteIndex });
  }

  private timed(journey: Journey, { route, siteIndex }: Beginning): Course {
    const course: Course = {
      route,
      siteIndex,
      timetable: [],
      notBeforeSeconds: journey.course.notBeforeSeconds,
    };
    const path = this.shift.pathOf({ trip: journey.trip, course });
    course.timetable = carriedOver(journey.course, wantedSecondsOf(this.shift, journey), course, path);
    return course;
  }

  /** A closure that lasts past `fromSeconds` costs the time until it ends. */
  private openTree(target: string, speedKph: number, fromSeconds: number): RouteTree {
    const { roadway, network, timeStepSeconds, nowSeconds } = this.shift;
    const lasting = roadway.inForce.filter(({ untilSeconds = Infinity }) => untilSeconds > fromSeconds);
    const key = `${speedKph} ${lasting.length} ${target}`;
    const costOf = (arc: Arc): number => {
      if (this.barrierOn(arc)) return Infinity;
      const { closedUntilSeconds, limit } = roadway.between(arc.from, arc.to);
      const limitKph = limit && limit.untilSeconds > fromSeconds ? limit.speedLimitKph : Infinity;
      const waitSeconds = closedUntilSeconds > fromSeconds ? closedUntilSeconds - nowSeconds : 0;
      return waitSeconds + drivingSeconds(arc.segment, Math.min(speedKph, limitKph), timeStepSeconds);
    };
    const tree = this.trees.get(key) ?? routesTo(network, target, costOf);
    this.trees.set(key, tree);
    return tree;
  }
}
