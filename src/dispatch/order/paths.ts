// A course as its vehicle drives it on a roadway: what it takes and gives up at each node, and how long it needs.
import type { Activity, Vehicle } from '../../model/scenario';
import { isLoadedFrom, type Course } from '../journey';
import { ANYWHERE, limitsAt, type Limits } from './limits';
import { turnBetween, type Resource, type Turn } from './resources';
import type { Road, Roadway } from './roadway';

/** One visit of a course, and the way to it. */
export interface Waypoint {
  turn: Turn;
  /** From the visit before; 0 at the first. */
  driveSeconds: number;
  /** The same drive under a controller's speed limit. */
  limited?: { driveSeconds: number; untilSeconds: number };
  dwellSeconds: number;
  /** It departs no sooner. */
  notBeforeSeconds?: number;
  canStand: boolean;
  mustStand: boolean;
  limits: Limits;
  inward?: Road;
  onward?: Road;
}

export class Paths {
  private readonly turns = new Map<number, Turn>();
  private readonly paths = new WeakMap<Course, Waypoint[]>();

  constructor(private readonly roadway: Roadway) {}

  ofTrip(course: Course, vehicle: Vehicle, byReaders: boolean): Waypoint[] {
    let path = this.paths.get(course);
    if (!path)
      this.paths.set(
        course,
        (path = course.route.map((_, at) => this.waypoint(course, vehicle, at, byReaders))),
      );
    return path;
  }

  ofActivity({ id, durationSeconds }: Activity): Waypoint[] {
    const { zones, problem } = this.roadway;
    const turn = turnBetween([], zones.get(id)?.work, [], { staysInBlock: false, isEnd: true });
    const dwellSeconds = problem.onStep(durationSeconds);
    return [{ turn, driveSeconds: 0, dwellSeconds, canStand: true, mustStand: true, limits: ANYWHERE }];
  }

  private waypoint(course: Course, vehicle: Vehicle, visit: number, byReaders: boolean): Waypoint {
    const { roadway } = this;
    const { network, problem } = roadway;
    const { route } = course;
    const node = route[visit];
    const inward = visit > 0 ? roadway.between(route[visit - 1], node) : undefined;
    const onward = visit + 1 < route.length ? roadway.between(node, route[visit + 1]) : undefined;
    const profile = problem.profileOf(vehicle, isLoadedFrom(course, visit - 1));
    const stop = course.stops.find(({ index, isVia }) => index === visit && !isVia);
    const { kind } = network.node(node);
    const isRefuge = kind === 'bay' || (kind !== 'plain' && inward?.from === onward?.to);
    const canStand = stop !== undefined || (isRefuge && inward !== undefined && onward !== undefined);
    const dwellSeconds = stop ? problem.dwellOf(vehicle, node, stop.dwellSeconds).seconds : 0;
    return {
      turn: this.turn(vehicle, inward, node, onward, {
        canStand,
        needsRoom: stop !== undefined && kind !== 'bay',
      }),
      driveSeconds: inward ? profile.seconds[inward.index] : 0,
      limited: inward?.limit && {
        driveSeconds: profile.limitedSeconds(inward, inward.limit.speedLimitKph),
        untilSeconds: inward.limit.untilSeconds,
      },
      dwellSeconds,
      notBeforeSeconds: stop?.notBeforeSeconds,
      canStand,
      mustStand: dwellSeconds > 0 || Boolean(stop?.notBeforeSeconds),
      limits: limitsAt(network, vehicle, { node, onward, isStart: visit === 0, byReaders }),
      inward,
      onward,
    };
  }

  private turn(
    vehicle: Vehicle,
    inward: Road | undefined,
    node: string,
    onward: Road | undefined,
    { canStand, needsRoom }: { canStand: boolean; needsRoom: boolean },
  ): Turn {
    const { roadway } = this;
    const { network } = roadway;
    const atRest = inward && onward ? 0 : network.arcs.length + network.nodeIndex(node);
    const pair =
      (inward?.index ?? atRest) * (network.arcs.length + network.nodes.length) + (onward?.index ?? atRest);
    const key = 8 * pair + 4 * Number(needsRoom) + 2 * Number(canStand) + Number(vehicle.alone ?? false);
    let turn = this.turns.get(key);
    if (!turn) {
      const held = (road?: Road): Resource[] =>
        road ? (vehicle.alone ? road.resourcesAlone : road.resources) : roadway.heldAtRest({ node }, vehicle);
      const isEnd = !inward || !onward;
      const staysInBlock = !canStand && !isEnd && network.isThroughNode(node);
      turn = turnBetween(held(inward), roadway.resources.at(node), held(onward), {
        staysInBlock,
        isEnd,
        needsRoom,
      });
      this.turns.set(key, turn);
    }
    return turn;
  }
}
