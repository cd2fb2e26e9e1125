// The network as the search sees it: vertices, ways between them, and the resources whose use is ordered.
import type { Arc } from '../../../model/network';
import type { Span } from '../../../model/problem/calendar';
import type { Problem } from '../../../model/problem/problem';

export const NO_RESOURCE = -1;
/** Later than any time in a schedule. Two of it still add up within 32 bits. */
export const NEVER = 1_000_000_000;
/** When what has no end is taken to end. Unlike NEVER, it can be waited for, at a cost that rules the wait out. */
export const FOREVER = 200_000_000;

// Headings below 0 follow nobody, not even their like.
export const TAKES_TURNS = -1;
/** An activity needs no clearance either. */
export const CLOSES = -2;

/** A node where something can happen. The road between two vertices leaves no choice. */
export interface Vertex {
  index: number;
  node: string;
  isBay: boolean;
  exits: Way[];
  entries: Way[];
  /** Standing here during a trip. */
  stay: Way;
  /** Standing here between trips, where that takes a place or blocks the road. */
  stand: Way | undefined;
  /** The gate that every vehicle passes here. */
  junction: number;
  /** The gate that a trip passes when it starts here. */
  departures: number;
}

/** One thing that a vehicle can do next: drive from one vertex to another, or stand at one. */
export interface Way {
  index: number;
  from: number;
  to: number;
  /** From end to end. A stay has one node and no arc. */
  nodes: string[];
  arcs: Arc[];
  /** The order that it is used in: a block's, or that of one direction of a two-lane road. */
  track: number;
  /** Vehicles with one heading may follow one another in a track. Any others take turns. */
  heading: number;
  /** A capacity is so many slots, each a resource that one vehicle holds at a time. */
  firstSlot: number;
  slotCount: number;
  /** Whether it is for the vehicles that drive alone, or for all others. */
  isForAlone: boolean;
  /** NEVER for a road that is closed for good, which only a vehicle that is already on it still drives. */
  opensAtSeconds: number;
  /** Later times at which nobody may be on it, earliest first. */
  closures: readonly Span[];
  /** A passing one; Infinity where there is none. */
  speedLimitKph: number;
  /** In a block that a narrowing makes: whether this way keeps to the single lane, or is for the time without it. */
  width: 'asBuilt' | 'narrow' | 'wide';
}

export type NewWay = Pick<Way, 'from' | 'to' | 'nodes' | 'arcs' | 'track' | 'heading'> & Partial<Way>;

export function isStay(way: Way): boolean {
  return way.arcs.length === 0;
}

export function follows(heading: number, headingAhead: number): boolean {
  return heading === headingAhead && heading >= 0;
}

export function slotsOf({ firstSlot, slotCount }: Way): number[] {
  return Array.from({ length: slotCount }, (_, at) => firstSlot + at);
}

export class WayGraph {
  readonly vertices: Vertex[] = [];
  readonly vertexAt = new Map<string, Vertex>();
  readonly all: Way[] = [];
  /** Those that have closures. */
  readonly closing: Way[] = [];
  /** By resource: the least time from one vehicle's leaving it to another's taking it. */
  readonly gapSeconds: number[] = [];
  /** By resource: the same, where both are one vehicle. Only the departure gap binds a vehicle to itself. */
  readonly ownGapSeconds: number[] = [];
  /** By resource: a slot that vehicles of one heading hold together, as they do a narrowed road. */
  readonly admitsConvoys: boolean[] = [];
  readonly followingGapSeconds: number;

  constructor(readonly problem: Problem) {
    this.followingGapSeconds = this.onStep(problem.rules.followingGapSeconds);
  }

  onStep(seconds: number): number {
    return this.problem.onStep(seconds) | 0;
  }

  /** The gate that is passed on beginning a way after another, or after none. A stay on a junction holds it already. */
  gateOf(way: Way, after: Way | undefined): number {
    const vertex = this.vertices[way.from];
    if (!after) return vertex.departures;
    return isStay(way) || isStay(after) ? NO_RESOURCE : vertex.junction;
  }

  /** One that enters a block while it is narrowed keeps to the single lane over the whole of it. */
  mayFollow(way: Way, after: Way | undefined): boolean {
    return !(
      way.width === 'wide' &&
      after?.width === 'narrow' &&
      this.problem.network.isThroughNode(way.nodes[0])
    );
  }

  /** Gives the first of `count` new resources. */
  addResources(count: number, gapSeconds: number, ownGapSeconds = 0): number {
    const first = this.gapSeconds.length;
    for (let added = 0; added < count; added++) {
      this.gapSeconds.push(this.onStep(gapSeconds));
      this.ownGapSeconds.push(this.onStep(ownGapSeconds));
      this.admitsConvoys.push(false);
    }
    return first;
  }

  addWay(way: NewWay): Way {
    // Spelt out, so that all ways have one hidden class in the inner loops.
    const added: Way = {
      index: this.all.length,
      from: way.from,
      to: way.to,
      nodes: way.nodes,
      arcs: way.arcs,
      track: way.track,
      heading: way.heading,
      firstSlot: way.firstSlot ?? NO_RESOURCE,
      slotCount: way.slotCount ?? 0,
      isForAlone: way.isForAlone ?? false,
      opensAtSeconds: way.opensAtSeconds ?? 0,
      closures: way.closures ?? [],
      speedLimitKph: way.speedLimitKph ?? Infinity,
      width: way.width ?? 'asBuilt',
    };
    this.all.push(added);
    if (added.closures.length > 0) this.closing.push(added);
    if (!isStay(added)) {
      this.vertices[way.from].exits.push(added);
      this.vertices[way.to].entries.push(added);
    }
    return added;
  }
}
