// The network as things that vehicles take in turn, under the restrictions in force.
import type { Arc, Network } from '../../model/network';
import type { Place } from '../../model/place';
import type { Problem } from '../../model/problem/problem';
import { zoneOf, type Zone } from '../../model/problem/zones';
import type { Restriction } from '../../model/restriction';
import type { Activity, Segment, Vehicle } from '../../model/scenario';
import { stopLineMetersOf } from './limits';
import { Resources, type Resource } from './resources';

/** Kept free behind the last of a queue, so that even a measured fix can show its tail to be clear. */
const SPARE_METERS = 6;

/** An arc, also against a one-way, where a vehicle may be found. */
export interface Road extends Arc {
  queue: Resource;
  oncomingQueue: Resource;
  /** The queue, the segment's capacity, this direction of each block that it is in, and its zones. */
  resources: Resource[];
  /** The same for a vehicle that drives alone. */
  resourcesAlone: Resource[];
  closedUntilSeconds: number;
  limit?: { speedLimitKph: number; untilSeconds: number };
}

export interface LaidZone extends Zone {
  traffic: Resource;
  work: Resource;
}

export class Roadway {
  readonly network: Network;
  readonly inForce: readonly Restriction[];
  readonly resources: Resources;
  /** By activity id. */
  readonly zones = new Map<string, LaidZone>();
  /** The roads that are closed, if any are. */
  readonly closed?: Zone;
  private readonly roads: Road[] = [];

  /** The problem's restrictions are those in force, and its activities those that are not over. */
  constructor(
    readonly problem: Problem,
    private readonly yards: ReadonlySet<string>,
    nowSeconds: number,
  ) {
    const { network, calendar } = problem;
    this.network = network;
    this.inForce = calendar.restrictions;
    const closes = this.inForce.filter(({ type }) => type === 'close');
    this.closed = closes.length > 0 ? zoneOf(network, { closes }) : undefined;
    this.resources = new Resources(network, problem.rules);
    const anyDrivesAlone = problem.vehicles.some(({ alone }) => alone);
    for (const segment of network.segments) this.addSegment(segment, anyDrivesAlone, nowSeconds);
    const blocks = new Set(network.segments.flatMap((segment) => network.blockPlace(segment)?.block ?? []));
    for (const { nodes } of blocks) this.addBlock(nodes);
    this.addNarrowings(nowSeconds);
    for (const activity of problem.activities) this.addZone(activity);
  }

  between(from: string, to: string): Road {
    const arc = this.network.arcBetween(from, to);
    if (!arc) throw new Error(`No segment joins "${from}" and "${to}".`);
    return this.roads[arc.index];
  }

  /** In a yard, or at a node that `yardsOf` treats as one, which the model's `isYard` does not. */
  isOutOfTheWay(place: Place): boolean {
    return 'node' in place && this.yards.has(place.node);
  }

  /** What a vehicle holds while it has no trip under way. */
  heldAtRest(place: Place, vehicle: Vehicle): Resource[] {
    if (this.isOutOfTheWay(place)) return [];
    const held = this.roadsBarredBy(place, vehicle)
      .flatMap((road) => (vehicle.alone ? road.resourcesAlone : road.resources))
      .filter(({ kind }) => kind !== 'queue');
    const places = this.nodesCoveredBy(place, vehicle)
      .filter((node) => !this.yards.has(node))
      .flatMap((node) => this.resources.at(node) ?? []);
    for (const here of places) held.push(here, ...(here.opposite ? [here.opposite] : []));
    if (!('node' in place)) return [...new Set(held)];

    for (const { nodes, traffic } of this.zones.values()) if (nodes.has(place.node)) held.push(traffic);
    // In the middle of a single lane it is in the way of both directions, from either end.
    const roads = places.at(0)?.kind === 'spot' ? this.roadsAt(place.node) : [];
    const sides = roads.flatMap(({ resources }) => resources.filter(({ kind }) => kind === 'side'));
    return [...new Set([...held, ...sides])];
  }

  /** The arcs that nobody can drive while a vehicle rests on a segment. */
  roadsBarredBy(place: Place, vehicle: Vehicle): Road[] {
    if ('node' in place) return [];
    const own = this.between(place.from, place.to);
    const near = [
      own,
      this.roads[own.index ^ 1],
      ...this.nodesCoveredBy(place, vehicle).flatMap((node) => this.roadsAt(node)),
    ];
    return near.filter((road) => road === own || road.resources.some(({ kind }) => kind === 'side'));
  }

  /** The node where it rests; on a segment, the one that its tail is still over, and the one that its front has come to. */
  nodesCoveredBy(place: Place, { lengthMeters = 0 }: Vehicle): string[] {
    if ('node' in place) return [place.node];
    const { from, to, offsetMeters } = place;
    const isAtEnd = offsetMeters >= this.between(from, to).segment.lengthMeters;
    return [...(offsetMeters < lengthMeters ? [from] : []), ...(isAtEnd ? [to] : [])];
  }

  private roadsAt(node: string): Road[] {
    return this.network
      .touching(node)
      .flatMap(({ from, to }) => [this.between(from, to), this.between(to, from)]);
  }

  private addSegment(segment: Segment, anyDrivesAlone: boolean, nowSeconds: number): void {
    const { network, resources, problem } = this;
    const shared = segment.capacity === undefined ? [] : [resources.room(segment.capacity)];
    const queues = [resources.queue(), resources.queue()];
    const [sharing, sole] = anyDrivesAlone ? resources.pair('alone') : [];
    const onItsOwn = sole ? [sole, resources.room(1)] : [];
    const queueMeters = segment.lengthMeters - stopLineMetersOf(problem.rules) - SPARE_METERS;
    const room = problem.roomOn({ lengthMeters: queueMeters });
    const { index } = network.arcBetween(segment.from, segment.to)!;
    for (const way of [0, 1]) {
      const arc = network.arcs[index + way];
      const own = [queues[way], ...shared, ...(room < Infinity ? [resources.room(room)] : [])];
      this.roads[arc.index] = {
        ...arc,
        queue: queues[way],
        oncomingQueue: queues[1 - way],
        resources: sharing ? [sharing, ...own] : own,
        resourcesAlone: [...onItsOwn, ...own],
        closedUntilSeconds: problem.calendar.closures(arc).at(-1)?.untilSeconds ?? -Infinity,
        limit: problem.calendar.limits(arc).findLast(({ untilSeconds }) => untilSeconds > nowSeconds),
      };
    }
  }

  /** The longer block is laid over the old ones, which go on parting the vehicles that are already inside. */
  private addNarrowings(nowSeconds: number): void {
    const blocks = this.problem.calendar
      .narrowedBlocks()
      .filter(({ untilSeconds }) => untilSeconds > nowSeconds);
    for (const { block, untilSeconds } of blocks) this.addBlock(block.nodes, untilSeconds);
    // Those who are in the longer block already must still take turns on the segment itself.
    for (const { type, from, to, untilSeconds = Infinity } of this.inForce) {
      const isLaid = blocks.some(
        ({ block: { nodes } }) => nodes.length === 2 && nodes.includes(from) && nodes.includes(to),
      );
      if (type === 'narrow' && !isLaid) this.addBlock([from, to], untilSeconds);
    }
  }

  private addBlock(nodes: readonly string[], untilSeconds?: number): void {
    const roads = nodes.slice(1).map((node, at) => this.between(nodes[at], node));
    const segments = roads.map(({ segment }) => segment);
    const narrowing = untilSeconds === undefined ? undefined : { untilSeconds, segments };
    const [forward, backward] = this.resources.pair('side', narrowing);
    for (const { index } of roads) {
      this.lay(index, forward);
      this.lay(index ^ 1, backward);
    }
  }

  private addZone(activity: Activity): void {
    const zone = zoneOf(this.network, activity);
    const [traffic, work] = this.resources.pair('zone');
    this.zones.set(activity.id, { ...zone, traffic, work });
    for (const { index, segment } of this.roads) if (zone.segments.has(segment)) this.lay(index, traffic);
  }

  private lay(arcIndex: number, resource: Resource): void {
    this.roads[arcIndex].resources.push(resource);
    this.roads[arcIndex].resourcesAlone.push(resource);
  }
}

export function isInZone({ segments, nodes }: Zone, network: Network, place: Place): boolean {
  if ('node' in place) return nodes.has(place.node);
  const segment = network.segmentBetween(place.from, place.to);
  return segment !== undefined && segments.has(segment);
}
