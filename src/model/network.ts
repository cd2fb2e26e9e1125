import { findBlocks, type BlockPlace } from './blocks';
import { append } from './collections';
import type { Layout, NetworkNode, Segment, SegmentEnds } from './scenario';

/** One direction of a segment. */
export interface Arc extends SegmentEnds {
  segment: Segment;
  /** Twice the segment's index, and one more for the direction `to` → `from`. So `index ^ 1` is the oncoming arc. */
  index: number;
  fromIndex: number;
  toIndex: number;
}

export function otherEnd(segment: SegmentEnds, node: string): string {
  return segment.from === node ? segment.to : segment.from;
}

/** The roads of a scenario, indexed. */
export class Network implements Layout {
  readonly nodes: NetworkNode[];
  readonly segments: Segment[];
  /** By index: both directions of every segment, also against a one-way. */
  readonly arcs: Arc[] = [];
  /** By node index: the arcs that may be driven into it. */
  readonly arcsInto: readonly Arc[][];
  private readonly nodeIndexes: Map<string, number>;
  private readonly allArcsFrom = new Map<string, Arc[]>();
  private readonly segmentsAt = new Map<string, Segment[]>();
  private readonly arcsFrom = new Map<string, Arc[]>();
  private blockPlaces: Map<Segment, BlockPlace> | undefined = undefined;

  constructor({ nodes, segments }: Layout) {
    this.nodes = nodes;
    this.segments = segments;
    this.nodeIndexes = new Map(nodes.map(({ id }, index) => [id, index]));
    this.arcsInto = nodes.map(() => []);
    for (const segment of segments) {
      append(this.segmentsAt, segment.from, segment);
      append(this.segmentsAt, segment.to, segment);
      this.addArc(segment.from, segment.to, segment);
      this.addArc(segment.to, segment.from, segment);
    }
  }

  hasNode(id: string): boolean {
    return this.nodeIndexes.has(id);
  }

  nodeIndex(id: string): number {
    const index = this.nodeIndexes.get(id);
    if (index === undefined) throw new Error(`The network has no node "${id}".`);
    return index;
  }

  node(id: string): NetworkNode {
    return this.nodes[this.nodeIndex(id)];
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
    return this.arcsInto[this.nodeIndexes.get(node) ?? -1] ?? [];
  }

  /** The segment that joins two nodes, whichever way it may be driven. */
  segmentBetween(a: string, b: string): Segment | undefined {
    return this.arcBetween(a, b)?.segment;
  }

  /** Also against a one-way. */
  arcBetween(from: string, to: string): Arc | undefined {
    const arcs = this.allArcsFrom.get(from);
    for (let at = 0; arcs && at < arcs.length; at++) if (arcs[at].to === to) return arcs[at];
    return undefined;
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

  private addArc(from: string, to: string, segment: Segment): void {
    // A draft that is being edited may name a node that it lacks.
    const [fromIndex, toIndex] = [this.nodeIndexes.get(from) ?? -1, this.nodeIndexes.get(to) ?? -1];
    const arc = { from, to, segment, index: this.arcs.length, fromIndex, toIndex };
    this.arcs.push(arc);
    append(this.allArcsFrom, from, arc);
    if (segment.oneWay && from !== segment.from) return;
    append(this.arcsFrom, from, arc);
    if (toIndex >= 0) this.arcsInto[toIndex].push(arc);
  }
}
