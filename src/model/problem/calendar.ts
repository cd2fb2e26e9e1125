// Closures, narrowings and speed limits, each with its span: the one reading of what a restriction means.
import type { Block } from '../blocks';
import { append } from '../collections';
import type { Arc, Network } from '../network';
import { holdsAt, type Restriction } from '../restriction';
import type { Vehicle } from '../scenario';

/** From `sinceSeconds` up to, but not including, `untilSeconds`, which is Infinity where no end is known. */
export interface Span {
  sinceSeconds: number;
  untilSeconds: number;
}

/** A time in which the same segments are single lanes. Its network has the same indexes as the whole one. */
export interface LayoutSpan extends Span {
  network: Network;
}

/** A block that exists only for a time: a narrowed segment, with the single lanes that it joins up. */
export interface NarrowedBlock extends Span {
  block: Block;
}

export function overlaps(span: Span, startSeconds: number, endSeconds: number): boolean {
  return startSeconds < span.untilSeconds && span.sinceSeconds < endSeconds;
}

/** The earliest start, from `readySeconds` on, of something that takes `seconds` and overlaps none of the sorted spans. */
export function firstFreeSeconds(spans: readonly Span[], readySeconds: number, seconds: number): number {
  return spans.reduce(
    (start, span) => (overlaps(span, start, start + seconds) ? span.untilSeconds : start),
    readySeconds,
  );
}

const bySince = (a: Span, b: Span): number => a.sinceSeconds - b.sinceSeconds;

/** When a vehicle is off duty, earliest first. */
export function breaksOf({ offDuty = [] }: Vehicle): Span[] {
  return offDuty.map((off) => ({ sinceSeconds: off.fromSeconds, untilSeconds: off.toSeconds })).sort(bySince);
}

export class Calendar {
  /** One after another, over all time. A vehicle keeps to the layout that is in force when it enters a block. */
  readonly layouts: LayoutSpan[];
  private readonly closuresByArc = new Map<number, Span[]>();
  private readonly limitsByArc = new Map<number, (Span & { speedLimitKph: number })[]>();

  constructor(
    private readonly network: Network,
    readonly restrictions: readonly Restriction[],
  ) {
    for (const restriction of restrictions) {
      const { from, to, sinceSeconds, untilSeconds = Infinity } = restriction;
      for (const arc of [network.arcBetween(from, to), network.arcBetween(to, from)]) {
        if (arc && restriction.type === 'close') {
          append(this.closuresByArc, arc.index, { sinceSeconds, untilSeconds });
        } else if (arc && restriction.type === 'limitSpeed') {
          const { speedLimitKph } = restriction;
          append(this.limitsByArc, arc.index, { sinceSeconds, untilSeconds, speedLimitKph });
        }
      }
    }
    for (const spans of this.closuresByArc.values()) spans.sort(bySince);
    this.layouts = layoutsOf(network, restrictions);
  }

  /** Earliest first. */
  closures(arc: Arc): readonly Span[] {
    return this.closuresByArc.get(arc.index) ?? [];
  }

  limits(arc: Arc): readonly (Span & { speedLimitKph: number })[] {
    return this.limitsByArc.get(arc.index) ?? [];
  }

  /** The earliest entry for a drive that must be clear of every closure; Infinity where there is none. */
  entrySeconds(arc: Arc, readySeconds: number, driveSeconds: number): number {
    return firstFreeSeconds(this.closures(arc), readySeconds, driveSeconds);
  }

  /** The limit that binds a vehicle that enters at this time; Infinity where there is none. */
  speedLimitKph(arc: Arc, atSeconds: number): number {
    const inForce = this.limits(arc).filter((limit) => holdsAt(limit, atSeconds));
    return Math.min(...inForce.map(({ speedLimitKph }) => speedLimitKph));
  }

  layoutAt(seconds: number): Network {
    return this.layouts.find((layout) => holdsAt(layout, seconds))?.network ?? this.network;
  }

  /** The blocks that narrowings make, earliest first. While one lasts, vehicles take turns over the whole of it. */
  narrowedBlocks(): NarrowedBlock[] {
    const blocks: NarrowedBlock[] = [];
    for (const { network, sinceSeconds, untilSeconds } of this.layouts) {
      const narrowed = network.segments.filter(({ lanes }, at) => lanes !== this.network.segments[at].lanes);
      for (const block of new Set(narrowed.map((segment) => network.blockPlace(segment)!.block))) {
        const same = blocks.find(
          (other) =>
            other.untilSeconds === sinceSeconds &&
            other.block.nodes.length === block.nodes.length &&
            other.block.nodes.every((node, at) => node === block.nodes[at]),
        );
        if (same) same.untilSeconds = untilSeconds;
        else blocks.push({ block, sinceSeconds, untilSeconds });
      }
    }
    return blocks;
  }
}

function layoutsOf(network: Network, restrictions: readonly Restriction[]): LayoutSpan[] {
  const narrowings = restrictions.filter(({ type }) => type === 'narrow');
  const changes = narrowings.flatMap(({ sinceSeconds, untilSeconds = Infinity }) => [
    sinceSeconds,
    untilSeconds,
  ]);
  const borders = [...new Set([-Infinity, ...changes, Infinity])].sort((a, b) => a - b);
  return borders.slice(1).map((untilSeconds, at) => {
    const inForce = narrowings.filter((narrowing) => holdsAt(narrowing, borders[at]));
    return {
      network: inForce.length ? network.narrowed(inForce) : network,
      sinceSeconds: borders[at],
      untilSeconds,
    };
  });
}
