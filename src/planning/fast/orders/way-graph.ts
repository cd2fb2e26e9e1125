// The network as the search sees it: vertices, ways between them, and the resources whose use is ordered.
import { roundUpToStep } from '../../../model/driving';
import type { Rules, Segment } from '../../../model/scenario';

export const NO_RESOURCE = -1;
/** Later than any time in a schedule. Two of it still add up within 32 bits. */
export const NEVER = 1_000_000_000;

/** A node where something can happen. The road between two vertices leaves no choice. */
export interface Vertex {
  index: number;
  node: string;
  isBay: boolean;
  exits: Way[];
  entries: Way[];
  /** Standing here. */
  stay: Way;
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
  /** From end to end. A stay has one node and no segment. */
  nodes: string[];
  segments: Segment[];
  track: number;
  /** Vehicles with one heading may follow one another in a track. Any others take turns. */
  heading: number;
  /** A capacity is so many slots, each a resource that one vehicle holds at a time. */
  firstSlot: number;
  slotCount: number;
  /** NEVER for a road that is closed for good, which only a vehicle that is already on it still drives. */
  opensAtSeconds: number;
}

export function isStay(way: Way): boolean {
  return way.segments.length === 0;
}

export class WayGraph {
  readonly vertices: Vertex[] = [];
  readonly vertexAt = new Map<string, Vertex>();
  readonly all: Way[] = [];
  /** By resource: the least time from one vehicle's leaving it to another's taking it. */
  readonly gapSeconds: number[] = [];
  /** By resource: the same, where both are one vehicle. Only the departure gap binds a vehicle to itself. */
  readonly ownGapSeconds: number[] = [];
  readonly followingGapSeconds: number;

  constructor(readonly rules: Rules) {
    this.followingGapSeconds = this.onStep(rules.followingGapSeconds);
  }

  onStep(seconds: number): number {
    return roundUpToStep(seconds, this.rules.timeStepSeconds) | 0;
  }

  /** The gate that is passed on beginning a way after another, or after none. A stay on a junction holds it already. */
  gateOf(way: Way, after: Way | undefined): number {
    const vertex = this.vertices[way.from];
    if (!after) return vertex.departures;
    return isStay(way) || isStay(after) ? NO_RESOURCE : vertex.junction;
  }

  /** Gives the first of `count` new resources. */
  addResources(count: number, gapSeconds: number, ownGapSeconds = 0): number {
    const first = this.gapSeconds.length;
    for (let added = 0; added < count; added++) {
      this.gapSeconds.push(this.onStep(gapSeconds));
      this.ownGapSeconds.push(this.onStep(ownGapSeconds));
    }
    return first;
  }

  addWay(way: Omit<Way, 'index'>): Way {
    const { from, to, nodes, segments, track, heading, firstSlot, slotCount, opensAtSeconds } = way;
    const index = this.all.length;
    // Spelt out, so that all ways have one hidden class in the inner loops.
    const added = { index, from, to, nodes, segments, track, heading, firstSlot, slotCount, opensAtSeconds };
    this.all.push(added);
    if (!isStay(added)) {
      this.vertices[from].exits.push(added);
      this.vertices[to].entries.push(added);
    }
    return added;
  }
}
