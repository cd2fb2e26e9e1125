// Turns a problem's network into vertices, ways and resources.
import type { Block } from '../../../model/blocks';
import type { Arc, Network } from '../../../model/network';
import type { Problem } from '../../../model/problem/problem';
import { zoneOf, type Zone } from '../../../model/problem/zones';
import type { Segment } from '../../../model/scenario';
import { isYard } from '../../../model/stays';
import { Restrictions } from './restrict-ways';
import { NO_RESOURCE, TAKES_TURNS, WayGraph, type NewWay, type Vertex, type Way } from './way-graph';

export interface WayNeeds {
  nowSeconds: number;
  /** Where trips start, and keep the departure gap. */
  origins: ReadonlySet<string>;
  /** Where trips start, stop or end, and where vehicles stand. */
  terminals: ReadonlySet<string>;
  /** Other nodes that have to be vertices. */
  pauses?: ReadonlySet<string>;
  /** Where vehicles stand between trips. */
  stands: ReadonlySet<string>;
}

type Slots = Pick<Way, 'firstSlot' | 'slotCount'>;
const NO_SLOTS: Slots = { firstSlot: NO_RESOURCE, slotCount: 0 };

export function buildWays(problem: Problem, needs: WayNeeds): WayGraph {
  return new WayBuilder(new WayGraph(problem), needs).build();
}

class WayBuilder {
  private readonly problem: Problem;
  private readonly network: Network;
  private readonly restrictions: Restrictions;
  private readonly zones: Zone[];
  private readonly hasAlone: boolean;
  private readonly feelsGradients: boolean;
  /**
   * A block with a terminal inside is one track for all its ways and for standing in it. That admits one vehicle at a
   * time, which is safe wherever in the block they start, stand or turn.
   */
  private readonly wholeBlockTracks = new Map<Block, number>();
  /** By the index of an arc that begins a way. */
  private readonly tracks = new Map<number, number>();
  private readonly segmentSlots = new Map<Segment, Slots>();

  constructor(
    private readonly ways: WayGraph,
    private readonly needs: WayNeeds,
  ) {
    const { problem } = ways;
    this.problem = problem;
    this.restrictions = new Restrictions(ways, needs.nowSeconds, needs.terminals);
    this.network = this.restrictions.network;
    this.zones = problem.activities.map((activity) => zoneOf(this.network, activity));
    this.hasAlone = problem.vehicles.some(({ alone }) => alone);
    this.feelsGradients = problem.vehicles.some(({ speedsByGradient }) => speedsByGradient?.length);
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
    if (!network.isThroughNode(node) || needs.terminals.has(node) || needs.pauses?.has(node)) return true;
    const [one, other] = network.touching(node);
    // On a way, whoever is the slower on one segment has to be so on all: only its ends keep vehicles apart.
    const riseTo = ({ gradientPercent = 0, to }: Segment): number => (to === node ? 1 : -1) * gradientPercent;
    const changesSlope = this.feelsGradients && riseTo(one) + riseTo(other) !== 0;
    return one.lanes !== other.lanes || changesSlope || this.isWayByItself(one) || this.isWayByItself(other);
  }

  private isWayByItself(segment: Segment): boolean {
    return (
      this.canFill(Math.min(segment.capacity ?? Infinity, this.problem.roomOn(segment))) ||
      this.restrictions.bearOn(segment) ||
      this.zones.some(({ segments }) => segments.has(segment))
    );
  }

  private addVertex(node: string): void {
    const { network, ways, needs } = this;
    const { junctionClearanceSeconds, minDepartureGapSeconds } = this.problem.rules;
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
      arcs: [],
      track: (block && this.wholeBlockTracks.get(block)) ?? NO_RESOURCE,
      heading: ways.all.length,
      // A vehicle that stands on a junction holds its gate, as if that were the only slot.
      ...(isGated ? { firstSlot: gate, slotCount: 1 } : this.placesAt(node)),
      closures: this.restrictions.closuresAt(node),
    });
    const takesRoom = (stay.track !== NO_RESOURCE || stay.slotCount > 0) && !isYard(network, node);
    const vertex: Vertex = {
      index,
      node,
      isBay: network.node(node).kind === 'bay',
      exits: [],
      entries: [],
      stay,
      stand: takesRoom && needs.stands.has(node) ? ways.addWay({ ...stay, heading: TAKES_TURNS }) : undefined,
      junction: isGated ? gate : NO_RESOURCE,
      departures: gate,
    };
    ways.vertices.push(vertex);
    ways.vertexAt.set(node, vertex);
  }

  /** A node that an activity closes has slots even where there is room for all, for the activity to take. */
  private placesAt(node: string): Slots {
    const capacity = this.network.standingCapacity(node);
    if (this.canFill(capacity)) return this.newSlots(capacity);
    return this.zones.some(({ nodes }) => nodes.has(node))
      ? this.newSlots(this.problem.vehicles.length)
      : NO_SLOTS;
  }

  private addDrive(from: Vertex, first: Arc): void {
    const { network, ways } = this;
    const arcs = [first];
    let last = first;
    while (!ways.vertexAt.has(last.to)) {
      const onward = network.exits(last.to).find(({ segment }) => segment !== last.segment);
      if (!onward) return;
      arcs.push((last = onward));
    }
    if (last.to === from.node) return;
    const way: NewWay = {
      from: from.index,
      to: ways.vertexAt.get(last.to)!.index,
      nodes: [from.node, ...arcs.map(({ to }) => to)],
      arcs,
      track: this.trackOf(first, last),
      heading: ways.all.length,
      ...this.slotsOn(first),
    };
    for (const variant of this.restrictions.variantsOf(way)) {
      ways.addWay(variant);
      if (this.hasAlone) ways.addWay({ ...variant, ...this.forAlone(first, last) });
    }
  }

  /** It takes turns with all in its own track, and on two lanes it holds the oncoming track as its slot. */
  private forAlone(first: Arc, last: Arc): Partial<Way> {
    const { arcs } = this.network;
    const oncoming = this.trackOf(arcs[last.index ^ 1], arcs[first.index ^ 1]);
    const slots = first.segment.lanes === 2 ? { firstSlot: oncoming, slotCount: 1 } : NO_SLOTS;
    return { isForAlone: true, heading: TAKES_TURNS, ...slots };
  }

  /** A block that is cut at a vertex is still safe: two vehicles that met at the cut would wait for each other. */
  private trackOf(first: Arc, last: Arc): number {
    const block = this.network.blockPlace(first.segment)?.block;
    const track =
      this.tracks.get(first.index) ??
      (block && (this.wholeBlockTracks.get(block) ?? this.tracks.get(last.index ^ 1))) ??
      this.newTrack();
    this.tracks.set(first.index, track);
    return track;
  }

  /** Both directions draw on one row of slots, each from its own end and no further than its room. */
  private slotsOn({ segment, from }: Arc): Slots {
    const room = this.problem.roomOn(segment);
    const { capacity = Infinity } = segment;
    const slotCount = Math.min(room, capacity);
    if (!this.canFill(slotCount)) return NO_SLOTS;
    const row = this.segmentSlots.get(segment) ?? this.newSlots(Math.min(capacity, segment.lanes * room));
    this.segmentSlots.set(segment, row);
    const skipped = from === segment.from ? 0 : row.slotCount - slotCount;
    return { firstSlot: (row.firstSlot + skipped) | 0, slotCount: slotCount | 0 };
  }

  /** One that drives alone takes turns with those going its way too, so the clearance has to cover the following gap. */
  private newTrack(): number {
    const { opposingClearanceSeconds, followingGapSeconds } = this.problem.rules;
    return this.ways.addResources(
      1,
      Math.max(opposingClearanceSeconds, this.hasAlone ? followingGapSeconds : 0),
    );
  }

  private newSlots(count: number): Slots {
    return { firstSlot: this.ways.addResources(count, 0), slotCount: count | 0 };
  }

  private canFill(capacity: number): boolean {
    return capacity < this.problem.vehicles.length;
  }

  private blockAround(node: string): Block | undefined {
    const touching = this.network.touching(node);
    const isInside = this.network.isThroughNode(node) && touching.every(({ lanes }) => lanes === 1);
    return isInside ? this.network.blockPlace(touching[0])?.block : undefined;
  }
}
