// The network as things that vehicles take in turn, under the restrictions in force.
import type { Block } from '../../model/blocks';
import { drivingSeconds, legSpeedKph, roundUpToStep } from '../../model/driving';
import type { Arc, Network } from '../../model/network';
import type { Restriction } from '../../model/restriction';
import type { Rules, Segment, Vehicle } from '../../model/scenario';
import { legFrom, type Course, type Journey } from '../journey';
import { Resources, turnBetween, type Resource, type Turn } from './resources';

/** One direction of a segment, also against a one-way, where a vehicle may be found. */
export interface Road extends Arc {
  queue: Resource;
  oncomingQueue: Resource;
  /** The queue, the segment's capacity, and this direction of each block that it is in. */
  resources: Resource[];
  closedUntilSeconds: number;
  limit?: { speedLimitKph: number; untilSeconds: number };
}

/** One visit of a course, and the way to it. */
export interface Waypoint {
  turn: Turn;
  /** From the visit before; 0 at the first. */
  driveSeconds: number;
  /** The same drive under a controller's speed limit. */
  limited?: { driveSeconds: number; untilSeconds: number };
  dwellSeconds: number;
  canStand: boolean;
  onward?: Road;
}

export class Roadway {
  readonly resources: Resources;
  private readonly roads = new Map<string, Map<string, Road>>();
  private readonly turns = new Map<string, Turn>();
  private readonly paths = new WeakMap<Course, Waypoint[]>();

  constructor(
    readonly network: Network,
    private readonly rules: Rules,
    readonly inForce: readonly Restriction[],
  ) {
    this.resources = new Resources(network, rules);
    for (const { id } of network.nodes) this.roads.set(id, new Map());
    for (const segment of network.segments) this.addSegment(segment);
    const blocks = new Set(network.segments.flatMap((segment) => network.blockPlace(segment)?.block ?? []));
    for (const block of blocks) this.addBlock(block);
    inForce.forEach((restriction, at) => this.restrict(restriction, inForce.slice(0, at + 1)));
  }

  between(from: string, to: string): Road {
    const road = this.roads.get(from)?.get(to);
    if (!road) throw new Error(`No segment joins "${from}" and "${to}".`);
    return road;
  }

  pathOf({ course, trip }: Pick<Journey, 'course' | 'trip'>, vehicle: Vehicle): Waypoint[] {
    let path = this.paths.get(course);
    if (path) return path;
    const { route, siteIndex } = course;
    const { timeStepSeconds } = this.rules;
    let inward: Road | undefined;
    path = route.map((node, visit): Waypoint => {
      const onward = visit + 1 < route.length ? this.between(node, route[visit + 1]) : undefined;
      const speedKph = legSpeedKph(vehicle, trip, legFrom(course, visit - 1));
      const { kind } = this.network.node(node);
      const canTurnHere = kind !== 'plain' || node === trip.site;
      const isRefuge = kind === 'bay' || (canTurnHere && inward?.from === onward?.to);
      const canStand = visit === siteIndex || (isRefuge && inward !== undefined && onward !== undefined);
      const waypoint = {
        turn: this.turn(inward, node, onward, canStand),
        driveSeconds: inward ? drivingSeconds(inward.segment, speedKph, timeStepSeconds) : 0,
        limited: inward?.limit && {
          driveSeconds: drivingSeconds(inward.segment, Math.min(speedKph, inward.limit.speedLimitKph), timeStepSeconds),
          untilSeconds: inward.limit.untilSeconds,
        },
        dwellSeconds: visit === siteIndex ? roundUpToStep(trip.dwellSeconds, timeStepSeconds) : 0,
        canStand,
        onward,
      };
      inward = onward;
      return waypoint;
    });
    this.paths.set(course, path);
    return path;
  }

  private turn(inward: Road | undefined, node: string, onward: Road | undefined, canStand: boolean): Turn {
    const key = `${inward?.queue.id} ${onward?.queue.id} ${canStand}`;
    let turn = this.turns.get(key);
    if (!turn) {
      const staysInBlock = !canStand && this.network.isThroughNode(node);
      turn = turnBetween(
        inward?.resources ?? [],
        this.resources.at(node),
        onward?.resources ?? [],
        staysInBlock,
      );
      this.turns.set(key, turn);
    }
    return turn;
  }

  private addSegment(segment: Segment): void {
    const shared = segment.capacity === undefined ? [] : [this.resources.room(segment.capacity)];
    const [forward, backward] = [this.resources.queue(), this.resources.queue()];
    for (const [from, to, queue, oncomingQueue] of [
      [segment.from, segment.to, forward, backward],
      [segment.to, segment.from, backward, forward],
    ] as const) {
      const road = {
        from,
        to,
        segment,
        queue,
        oncomingQueue,
        resources: [queue, ...shared],
        closedUntilSeconds: -Infinity,
      };
      this.roads.get(from)?.set(to, road);
    }
  }

  private addBlock({ nodes }: Pick<Block, 'nodes'>, narrowing?: Restriction): void {
    const [forward, backward] = this.resources.sides(narrowing);
    for (let at = 1; at < nodes.length; at++) {
      this.between(nodes[at - 1], nodes[at]).resources.push(forward);
      this.between(nodes[at], nodes[at - 1]).resources.push(backward);
    }
  }

  private restrict(restriction: Restriction, upToIt: readonly Restriction[]): void {
    const { from, to, untilSeconds = Infinity } = restriction;
    if (restriction.type === 'narrow') {
      // The longer block is laid over the old ones, which go on parting the vehicles that are already inside.
      const narrowed = this.network.narrowed(upToIt.filter(({ type }) => type === 'narrow'));
      const segment = narrowed.segmentBetween(from, to);
      const place = segment && narrowed.blockPlace(segment);
      if (place) this.addBlock(place.block, restriction);
      // Those who are in the longer block already must still take turns on the segment itself.
      if (place?.block.segments.length !== 1) this.addBlock({ nodes: [from, to] }, restriction);
      return;
    }
    for (const road of [this.between(from, to), this.between(to, from)]) {
      if (restriction.type === 'close') road.closedUntilSeconds = untilSeconds;
      else road.limit = { speedLimitKph: restriction.speedLimitKph, untilSeconds };
    }
  }
}
