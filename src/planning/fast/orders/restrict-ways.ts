// The calendar, and the activities with a fixed start, as variants of a way. A variant keeps to some of the restrictions
// on its road, and is closed while any other holds. So a vehicle that is pushed later never has to change its variant.
import { append } from '../../../model/collections';
import type { Arc, Network } from '../../../model/network';
import { firstFreeSeconds, type Span } from '../../../model/problem/calendar';
import { zoneOf } from '../../../model/problem/zones';
import type { Segment } from '../../../model/scenario';
import { FOREVER, NEVER, type NewWay, type Way, type WayGraph } from './way-graph';

export class Restrictions {
  /** With those narrowings built in that are planned for as if they lasted. */
  readonly network: Network;
  // By arc index, but for `nodeClosures`.
  private readonly closures = new Map<number, Span[]>();
  private readonly narrowings = new Map<number, Span[]>();
  private readonly nodeClosures = new Map<string, Span[]>();
  private readonly narrowSlots = new Map<Segment, number>();

  constructor(
    private readonly ways: WayGraph,
    private readonly nowSeconds: number,
    terminals: ReadonlySet<string>,
  ) {
    const { network, calendar, activities } = ways.problem;
    const note = (spans: Map<number, Span[]>, { from, to }: Segment, span: Span): void => {
      const { index } = network.arcBetween(from, to)!;
      for (const arc of [index, index ^ 1]) append(spans, arc, span);
    };
    for (const activity of activities) {
      const { startSeconds: sinceSeconds, durationSeconds } = activity;
      if (sinceSeconds === undefined || durationSeconds === 0) continue;
      const span = { sinceSeconds, untilSeconds: sinceSeconds + durationSeconds };
      const zone = zoneOf(network, activity);
      for (const segment of zone.segments) note(this.closures, segment, span);
      for (const node of zone.nodes) append(this.nodeClosures, node, span);
    }
    // A block in which vehicles stop is one track, which can't be undone part by part.
    const lasting: Segment[] = [];
    for (const { block, ...span } of calendar.narrowedBlocks()) {
      if (span.untilSeconds <= nowSeconds) continue;
      const hasStop = block.nodes.slice(1, -1).some((node) => terminals.has(node));
      if (span.untilSeconds === Infinity || hasStop) lasting.push(...block.segments);
      else for (const segment of block.segments) note(this.narrowings, segment, span);
    }
    this.network = lasting.length > 0 ? network.narrowed(lasting) : network;
  }

  bearOn({ from, to }: Segment): boolean {
    if (this.ways.problem.calendar.restrictions.length + this.closures.size === 0) return false;
    const arc = this.network.arcBetween(from, to)!;
    return this.closuresOn(arc).length + this.limitsOn(arc).length > 0 || this.narrowings.has(arc.index);
  }

  closuresAt(node: string): Span[] {
    return this.inOrder(this.nodeClosures.get(node) ?? []);
  }

  /** The strictest first. */
  variantsOf(way: NewWay): NewWay[] {
    const [arc] = way.arcs;
    if (!this.bearOn(arc.segment)) return [way];
    const limits = this.limitsOn(arc);
    const speeds = [...new Set([...limits.map(({ speedLimitKph }) => speedLimitKph), Infinity])];
    const variants = this.widthsOf(way).flatMap(({ changes, spans }) =>
      speeds
        .toSorted((a, b) => a - b)
        .map((speedLimitKph) => {
          const stricter = limits.filter((limit) => limit.speedLimitKph < speedLimitKph);
          const times = this.closedDuring([...this.closuresOn(arc), ...spans, ...stricter]);
          return { ...way, ...changes, speedLimitKph, ...times };
        }),
    );
    const open = variants.filter(({ opensAtSeconds }) => opensAtSeconds < NEVER);
    return open.length > 0 ? open : variants.slice(0, 1);
  }

  private widthsOf(way: NewWay): { changes: Partial<Way>; spans: Span[] }[] {
    const narrowings = this.narrowings.get(way.arcs[0].index);
    if (!narrowings) return [{ changes: {}, spans: [] }];
    const { opposingClearanceSeconds } = this.ways.problem.rules;
    const slots = way.arcs[0].segment.lanes === 2 && { firstSlot: this.narrowSlotOf(way), slotCount: 1 };
    const spans = narrowings.map((one) => ({
      ...one,
      sinceSeconds: one.sinceSeconds - opposingClearanceSeconds,
    }));
    return [
      { changes: { width: 'narrow', ...slots }, spans: [] },
      { changes: { width: 'wide' }, spans },
    ];
  }

  /**
   * Both directions take turns through one slot. Where the segment can fill, that slot admits one vehicle at a time, and
   * is closed to convoys.
   */
  private narrowSlotOf({ arcs: [{ segment }], firstSlot = 0, slotCount = 0 }: NewWay): number {
    const { ways } = this;
    const slot = this.narrowSlots.get(segment) ?? (slotCount > 0 ? firstSlot : ways.addResources(1, 0));
    ways.gapSeconds[slot] = ways.onStep(ways.problem.rules.opposingClearanceSeconds);
    ways.admitsConvoys[slot] = slotCount === 0;
    this.narrowSlots.set(segment, slot);
    return slot;
  }

  private closedDuring(spans: Span[]): Pick<Way, 'opensAtSeconds' | 'closures'> {
    const sorted = this.inOrder(spans);
    const seconds = firstFreeSeconds(sorted, this.nowSeconds, 1);
    if (seconds >= FOREVER) return { opensAtSeconds: NEVER, closures: [] };
    return {
      opensAtSeconds: seconds > this.nowSeconds ? seconds : 0,
      closures: sorted.filter(({ untilSeconds }) => untilSeconds > seconds),
    };
  }

  private inOrder(spans: Span[]): Span[] {
    return spans
      .map(({ sinceSeconds, untilSeconds }) => ({
        sinceSeconds: this.ways.onStep(
          Math.max(0, sinceSeconds - this.ways.problem.rules.timeStepSeconds + 1),
        ),
        untilSeconds: this.ways.onStep(Math.min(untilSeconds, FOREVER)),
      }))
      .sort((a, b) => a.sinceSeconds - b.sinceSeconds);
  }

  private closuresOn(arc: Arc): Span[] {
    const spans = [...this.ways.problem.calendar.closures(arc), ...(this.closures.get(arc.index) ?? [])];
    return spans.filter(({ untilSeconds }) => untilSeconds > this.nowSeconds);
  }

  private limitsOn(arc: Arc): (Span & { speedLimitKph: number })[] {
    return this.ways.problem.calendar
      .limits(arc)
      .filter(({ untilSeconds }) => untilSeconds > this.nowSeconds);
  }
}
