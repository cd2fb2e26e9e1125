// Turns a network into vertices, ways and resources.
import type { Block } from '../../../model/blocks';
import type { Arc, Network } from '../../../model/network';
import { groupBy } from '../../../model/collections';
import type { Restriction } from '../../../model/restriction';
import { restrictedVariants } from './restrict-ways';
import type { Rules, Segment } from '../../../model/scenario';
import { NO_RESOURCE, WayGraph, type Vertex, type Way } from './way-graph';

export interface WayNeeds {
  vehicleCount: number;
  /** Where trips start. */
  origins: ReadonlySet<string>;
  /** Where trips start, work or end. */
  terminals: ReadonlySet<string>;
  /** Other nodes that have to be vertices. */
  breaks?: ReadonlySet<string>;
  /** Each is kept until it ends. */
  restrictions?: readonly Restriction[];
}

type Slots = Pick<Way, 'firstSlot' | 'slotCount'>;
const NO_SLOTS: Slots = { firstSlot: NO_RESOURCE, slotCount: 0 };

export function buildWays(network: Network, rules: Rules, needs: WayNeeds): WayGraph {
  return new WayBuilder(network, new WayGraph(rules), needs).build();
}

class WayBuilder {
  /**
   * A block with a terminal inside is one track for all its ways and for standing in it. That admits one vehicle at a
   * time, which is safe wherever in the block they start, stand or turn.
   */
  private readonly wholeBlockTracks = new Map<Block, number>();
  private readonly blockTracks = new Map<Segment, number>();
  private readonly segmentSlots = new Map<Segment, Slots>();
  private readonly narrowSlots = new Map<Segment, number>();
  private readonly restrictionsOn: Map<Segment | undefined, Restriction[]>;

  constructor(
    private readonly network: Network,
    private readonly ways: WayGraph,
    private readonly needs: WayNeeds,
  ) {
    this.restrictionsOn = groupBy(needs.restrictions ?? [], ({ from, to }) =>
      network.segmentBetween(from, to),
    );
  }

  build(): WayGraph {
    for (const node of this.needs.terminals) {
      const block = this.blockAround(node);
      if (block && !this.wholeBlockTracks.has(block)) this.wholeBlockTracks.set(block, this.newTrack());
    }
    for (const { id } of this.network.nodes) if (this.isVertex(id)) this.addVertex(id);
    for (const vertex of this.ways.vertices)
      for (const arc of this.network.exits(vertex.node)) this.addDrive(vertex, arc);
    return this.ways;
  }

  private isVertex(node: string): boolean {
    const { network, needs } = this;
    if (!network.isThroughNode(node) || needs.terminals.has(node) || needs.breaks?.has(node)) return true;
    const [one, other] = network.touching(node);
    const standsAlone = (segment: Segment): boolean =>
      this.canFill(segment.capacity) || this.restrictionsOn.has(segment);
    return one.lanes !== other.lanes || standsAlone(one) || standsAlone(other);
  }

  private addVertex(node: string): void {
    const { network, ways, needs } = this;
    const { junctionClearanceSeconds, minDepartureGapSeconds } = ways.rules;
    const departureGapSeconds = needs.origins.has(node) ? minDepartureGapSeconds : 0;
    const isGated = network.isJunction(node) && (junctionClearanceSeconds > 0 || needs.terminals.has(node));
    const gapSeconds = Math.max(isGated ? junctionClearanceSeconds : 0, departureGapSeconds);
    const gate =
      isGated || gapSeconds > 0 ? ways.addResources(1, gapSeconds, departureGapSeconds) : NO_RESOURCE;

    const index = ways.vertices.length;
    const block = this.blockAround(node);
    const stay = ways.addWay({
      from: index,
      to: index,
      nodes: [node],
      segments: [],
      track: (block && this.wholeBlockTracks.get(block)) ?? NO_RESOURCE,
      heading: ways.all.length,
      // A vehicle that stands on a junction holds its gate, as if that were the only slot.
      ...(isGated ? { firstSlot: gate, slotCount: 1 } : this.newSlots(network.standingCapacity(node))),
      opensAtSeconds: 0,
    });
    const isBay = network.node(node).kind === 'bay';
    const junction = isGated ? gate : NO_RESOURCE;
    const vertex: Vertex = { index, node, isBay, exits: [], entries: [], stay, junction, departures: gate };
    ways.vertices.push(vertex);
    ways.vertexAt.set(node, vertex);
  }

  private addDrive(from: Vertex, first: Arc): void {
    const { network, ways } = this;
    const nodes = [from.node, first.to];
    const segments = [first.segment];
    let last = first;
    while (!ways.vertexAt.has(last.to)) {
      const onward = network.exits(last.to).find(({ segment }) => segment !== last.segment);
      if (!onward) return;
      nodes.push(onward.to);
      segments.push(onward.segment);
      last = onward;
    }
    if (last.to === from.node) return;
    const way = {
      from: from.index,
      to: ways.vertexAt.get(last.to)!.index,
      nodes,
      segments,
      track: this.trackOf(segments),
      heading: ways.all.length,
      ...this.slotsOf(first.segment),
      opensAtSeconds: 0,
    };
    const restrictions = this.restrictionsOn.get(first.segment);
    const variants = restrictions
      ? restrictedVariants(ways, way, restrictions, () => this.narrowSlotOf(first.segment))
      : [way];
    for (const variant of variants) ways.addWay(variant);
  }

  /** Where the segment has a capacity it is one of those slots, so that the capacity holds as the narrowing ends. */
  private narrowSlotOf(segment: Segment): number {
    const { ways } = this;
    const { firstSlot, slotCount } = this.slotsOf(segment);
    const slot = this.narrowSlots.get(segment) ?? (slotCount > 0 ? firstSlot : ways.addResources(1, 0));
    ways.gapSeconds[slot] = ways.onStep(ways.rules.opposingClearanceSeconds);
    this.narrowSlots.set(segment, slot);
    return slot;
  }

  /** A block that is cut at a vertex is still safe: two vehicles that met at the cut would wait for each other. */
  private trackOf(segments: Segment[]): number {
    const block = this.network.blockPlace(segments[0])?.block;
    if (!block) return this.newTrack();
    const track = this.wholeBlockTracks.get(block) ?? this.blockTracks.get(segments[0]) ?? this.newTrack();
    for (const segment of segments) this.blockTracks.set(segment, track);
    return track;
  }

  private slotsOf(segment: Segment): Slots {
    const slots = this.segmentSlots.get(segment) ?? this.newSlots(segment.capacity);
    this.segmentSlots.set(segment, slots);
    return slots;
  }

  private newTrack(): number {
    return this.ways.addResources(1, this.ways.rules.opposingClearanceSeconds);
  }

  private newSlots(capacity = Infinity): Slots {
    if (!this.canFill(capacity)) return NO_SLOTS;
    return { firstSlot: this.ways.addResources(capacity, 0), slotCount: capacity | 0 };
  }

  private canFill(capacity = Infinity): boolean {
    return capacity < this.needs.vehicleCount;
  }

  private blockAround(node: string): Block | undefined {
    const touching = this.network.touching(node);
    const isInside = this.network.isThroughNode(node) && touching.every(({ lanes }) => lanes === 1);
    return isInside ? this.network.blockPlace(touching[0])?.block : undefined;
  }
}
