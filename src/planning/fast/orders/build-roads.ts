// Turns a network into stops, ways and resources.
import type { Block } from '../../../model/blocks';
import type { Arc, Network } from '../../../model/network';
import { groupBy } from '../../../model/collections';
import type { Restriction } from '../../../model/restriction';
import { restrictedVariants } from './restrict-ways';
import type { Rules, Segment } from '../../../model/scenario';
import { NO_RESOURCE, Roads, type Stop, type Way } from './roads';

export interface RoadNeeds {
  vehicleCount: number;
  /** Where trips start. */
  origins: ReadonlySet<string>;
  /** Where trips start, work or end. */
  terminals: ReadonlySet<string>;
  /** Other nodes that have to be stops. */
  breaks?: ReadonlySet<string>;
  /** Each is kept until it ends. */
  restrictions?: readonly Restriction[];
}

type Slots = Pick<Way, 'firstSlot' | 'slotCount'>;
const NO_SLOTS: Slots = { firstSlot: NO_RESOURCE, slotCount: 0 };

export function buildRoads(network: Network, rules: Rules, needs: RoadNeeds): Roads {
  return new RoadBuilder(network, new Roads(rules), needs).build();
}

class RoadBuilder {
  /**
   * A block with a terminal inside is one lane for all its ways and for standing in it. That admits one vehicle at a
   * time, which is safe wherever in the block they start, stand or turn.
   */
  private readonly wholeBlockLanes = new Map<Block, number>();
  private readonly singleLanes = new Map<Segment, number>();
  private readonly segmentSlots = new Map<Segment, Slots>();
  private readonly narrowSlots = new Map<Segment, number>();
  private readonly restrictionsOn: Map<Segment | undefined, Restriction[]>;

  constructor(
    private readonly network: Network,
    private readonly roads: Roads,
    private readonly needs: RoadNeeds,
  ) {
    this.restrictionsOn = groupBy(needs.restrictions ?? [], ({ from, to }) =>
      network.segmentBetween(from, to),
    );
  }

  build(): Roads {
    for (const node of this.needs.terminals) {
      const block = this.blockAround(node);
      if (block && !this.wholeBlockLanes.has(block)) this.wholeBlockLanes.set(block, this.newLane());
    }
    for (const { id } of this.network.nodes) if (this.isStop(id)) this.addStop(id);
    for (const stop of this.roads.stops)
      for (const arc of this.network.exits(stop.node)) this.addDrive(stop, arc);
    return this.roads;
  }

  private isStop(node: string): boolean {
    const { network, needs } = this;
    if (!network.isThroughNode(node) || needs.terminals.has(node) || needs.breaks?.has(node)) return true;
    const [one, other] = network.touching(node);
    const standsAlone = (segment: Segment): boolean =>
      this.canFill(segment.capacity) || this.restrictionsOn.has(segment);
    return one.lanes !== other.lanes || standsAlone(one) || standsAlone(other);
  }

  private addStop(node: string): void {
    const { network, roads, needs } = this;
    const { junctionClearanceSeconds, minDepartureGapSeconds } = roads.rules;
    const departureGapSeconds = needs.origins.has(node) ? minDepartureGapSeconds : 0;
    const isGated = network.isJunction(node) && (junctionClearanceSeconds > 0 || needs.terminals.has(node));
    const gapSeconds = Math.max(isGated ? junctionClearanceSeconds : 0, departureGapSeconds);
    const gate =
      isGated || gapSeconds > 0 ? roads.addResources(1, gapSeconds, departureGapSeconds) : NO_RESOURCE;

    const index = roads.stops.length;
    const block = this.blockAround(node);
    const stay = roads.addWay({
      from: index,
      to: index,
      nodes: [node],
      segments: [],
      lane: (block && this.wholeBlockLanes.get(block)) ?? NO_RESOURCE,
      heading: roads.ways.length,
      // A vehicle that stands on a junction holds its gate, as if that were the only slot.
      ...(isGated ? { firstSlot: gate, slotCount: 1 } : this.newSlots(network.standingCapacity(node))),
      opensAtSeconds: 0,
    });
    const isBay = network.node(node).kind === 'bay';
    const junction = isGated ? gate : NO_RESOURCE;
    const stop: Stop = { index, node, isBay, exits: [], entries: [], stay, junction, departures: gate };
    roads.stops.push(stop);
    roads.stopAt.set(node, stop);
  }

  private addDrive(from: Stop, first: Arc): void {
    const { network, roads } = this;
    const nodes = [from.node, first.to];
    const segments = [first.segment];
    let last = first;
    while (!roads.stopAt.has(last.to)) {
      const onward = network.exits(last.to).find(({ segment }) => segment !== last.segment);
      if (!onward) return;
      nodes.push(onward.to);
      segments.push(onward.segment);
      last = onward;
    }
    if (last.to === from.node) return;
    const way = {
      from: from.index,
      to: roads.stopAt.get(last.to)!.index,
      nodes,
      segments,
      lane: this.laneOf(segments),
      heading: roads.ways.length,
      ...this.slotsOf(first.segment),
      opensAtSeconds: 0,
    };
    const restrictions = this.restrictionsOn.get(first.segment);
    const variants = restrictions
      ? restrictedVariants(roads, way, restrictions, () => this.narrowSlotOf(first.segment))
      : [way];
    for (const variant of variants) roads.addWay(variant);
  }

  /** Where the segment has a capacity it is one of those slots, so that the capacity holds as the narrowing ends. */
  private narrowSlotOf(segment: Segment): number {
    const { roads } = this;
    const { firstSlot, slotCount } = this.slotsOf(segment);
    const slot = this.narrowSlots.get(segment) ?? (slotCount > 0 ? firstSlot : roads.addResources(1, 0));
    roads.gapSeconds[slot] = roads.onStep(roads.rules.opposingClearanceSeconds);
    this.narrowSlots.set(segment, slot);
    return slot;
  }

  /** A block that is cut at a stop is still safe: two vehicles that met at the cut would wait for each other. */
  private laneOf(segments: Segment[]): number {
    const block = this.network.blockPlace(segments[0])?.block;
    if (!block) return this.newLane();
    const lane = this.wholeBlockLanes.get(block) ?? this.singleLanes.get(segments[0]) ?? this.newLane();
    for (const segment of segments) this.singleLanes.set(segment, lane);
    return lane;
  }

  private slotsOf(segment: Segment): Slots {
    const slots = this.segmentSlots.get(segment) ?? this.newSlots(segment.capacity);
    this.segmentSlots.set(segment, slots);
    return slots;
  }

  private newLane(): number {
    return this.roads.addResources(1, this.roads.rules.opposingClearanceSeconds);
  }

  private newSlots(capacity = Infinity): Slots {
    if (!this.canFill(capacity)) return NO_SLOTS;
    return { firstSlot: this.roads.addResources(capacity, 0), slotCount: capacity | 0 };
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
