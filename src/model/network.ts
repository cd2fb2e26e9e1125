import { findBlocks, type BlockPlace } from './blocks';
import { append, indexById } from './collections';
import type { Layout, NetworkNode, Segment, SegmentEnds } from './scenario';

/** One direction of a segment. */
export interface Arc extends SegmentEnds {
  segment: Segment;
}

export function otherEnd(segment: SegmentEnds, node: string): string {
  return segment.from === node ? segment.to : segment.from;
}

/** The roads of a scenario, indexed. */
export class Network implements Layout {
  readonly nodes: NetworkNode[];
  readonly segments: Segment[];
  private readonly nodesById: Map<string, NetworkNode>;
  private readonly segmentsAt = new Map<string, Segment[]>();
  private readonly arcsFrom = new Map<string, Arc[]>();
  private readonly arcsTo = new Map<string, Arc[]>();
  private blockPlaces?: Map<Segment, BlockPlace>;

  constructor({ nodes, segments }: Layout) {
    this.nodes = nodes;
    this.segments = segments;
    this.nodesById = indexById(nodes);
    for (const segment of segments) {
      append(this.segmentsAt, segment.from, segment);
      append(this.segmentsAt, segment.to, segment);
      this.addArc({ from: segment.from, to: segment.to, segment });
      if (!segment.oneWay) this.addArc({ from: segment.to, to: segment.from, segment });
    }
  }

  hasNode(id: string): boolean {
    return this.nodesById.has(id);
  }

  node(id: string): NetworkNode {
    const node = this.nodesById.get(id);
    if (!node) throw new Error(`The network has no node "${id}".`);
    return node;
  }

  touching(node: string): readonly Segment[] {
    return this.segmentsAt.get(node) ?? [];
  }

  /** The arcs that may be driven out of a node. */
  exits(node: string): readonly Arc[] {
    return this.arcsFrom.get(node) ?? [];
  }

  /** The arcs that may be driven into a node. */
  entries(node: string): readonly Arc[] {
    return this.arcsTo.get(node) ?? [];
  }

  /** The segment that joins two nodes, whichever way it may be driven. */
  segmentBetween(a: string, b: string): Segment | undefined {
    return this.touching(a).find((segment) => otherEnd(segment, a) === b);
  }

  isJunction(id: string): boolean {
    const node = this.node(id);
    return node.kind === 'plain' && !node.wide && this.touching(id).length >= 3;
  }

  /** Whether the road simply goes on at a node, so that a block may run through it. */
  isThroughNode(id: string): boolean {
    return this.node(id).kind === 'plain' && this.touching(id).length === 2;
  }

  /** How many vehicles may stand at a node at once; Infinity where there is no limit. */
  standingCapacity(id: string): number {
    const node = this.node(id);
    return node.capacity ?? (node.kind === 'bay' ? 1 : Infinity);
  }

  /** The block that a single-lane segment belongs to. */
  blockPlace(segment: Segment): BlockPlace | undefined {
    this.blockPlaces ??= findBlocks(this);
    return this.blockPlaces.get(segment);
  }

  /** This network with the given segments as single lanes. */
  narrowed(narrow: readonly SegmentEnds[]): Network {
    const chosen = new Set(narrow.map(({ from, to }) => this.segmentBetween(from, to)));
    const segments = this.segments.map((segment): Segment =>
      chosen.has(segment) ? { ...segment, lanes: 1 } : segment,
    );
    return new Network({ nodes: this.nodes, segments });
  }

  private addArc(arc: Arc): void {
    append(this.arcsFrom, arc.from, arc);
    append(this.arcsTo, arc.to, arc);
  }
}
