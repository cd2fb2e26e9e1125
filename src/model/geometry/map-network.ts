// The network as it is drawn. It may come from a scenario, from the API, or from a file that still has faults.
import { Chainage, formatChainage, usesChainage } from '../edits/chainage';
import type { NodeKind, Point, SegmentEnds } from '../scenario';

export interface MapNode {
  id: string;
  kind: NodeKind;
  x?: number | null;
  y?: number | null;
  chainageMeters?: number | null;
}

export interface MapSegment extends SegmentEnds {
  lengthMeters: number;
  lanes: number;
  oneWay: boolean;
  noLink?: boolean | null;
  bends?: Point[] | null;
}

export interface MapLayout {
  /** A kind may be in capitals, as the API writes it. */
  nodes: (Omit<MapNode, 'kind'> & { kind?: string })[];
  segments: MapSegment[];
}

/** At a node, or on a segment going `from` → `to`. */
export interface MapPlace {
  node?: string | null;
  from?: string | null;
  to?: string | null;
  offsetMeters?: number | null;
}

/** Where names compete for room, the earlier kind wins. */
const KINDS_BY_RANK: NodeKind[] = ['portal', 'site', 'parking', 'bay', 'plain'];

export function namingRank({ kind }: MapNode): number {
  return KINDS_BY_RANK.indexOf(kind);
}

export class MapNetwork implements MapLayout {
  readonly nodes: MapNode[];
  readonly segments: MapSegment[];
  private readonly nodesById = new Map<string, MapNode>();
  private readonly segmentsByEnds = new Map<string, Map<string, MapSegment>>();
  private chainage?: Chainage | false;

  /** Segments that name an unknown node are left out, so that a faulty upload can still be previewed. */
  constructor({ nodes, segments }: MapLayout) {
    for (const node of nodes) {
      const kind = KINDS_BY_RANK.find((known) => known === node.kind?.toLowerCase()) ?? 'plain';
      this.nodesById.set(node.id, { ...node, kind });
      this.segmentsByEnds.set(node.id, new Map());
    }
    this.nodes = [...this.nodesById.values()];
    this.segments = segments.filter(({ from, to }) => this.nodesById.has(from) && this.nodesById.has(to));
    for (const segment of this.segments) {
      this.segmentsByEnds.get(segment.from)!.set(segment.to, segment);
      this.segmentsByEnds.get(segment.to)!.set(segment.from, segment);
    }
  }

  node(id: string): MapNode | undefined {
    return this.nodesById.get(id);
  }

  between(a: string, b: string): MapSegment | undefined {
    return this.segmentsByEnds.get(a)?.get(b);
  }

  /** Each neighbour's id, with the segment that leads to it. */
  around(id: string): ReadonlyMap<string, MapSegment> {
    return this.segmentsByEnds.get(id) ?? new Map<string, MapSegment>();
  }

  /** As `1+250`. Undefined where no node has a chainage, as the people there then don't speak in it. */
  chainageAt({ node, from, to, offsetMeters }: MapPlace): string | undefined {
    this.chainage ??= usesChainage(this) && new Chainage(this);
    if (!this.chainage) return undefined;
    const place =
      node != null ? { node } : from != null && to != null && { from, to, offsetMeters: offsetMeters ?? 0 };
    const meters = place ? this.chainage.at(place) : undefined;
    return meters === undefined ? undefined : formatChainage(Math.round(meters));
  }

  get hasCoordinates(): boolean {
    const isPlaced = this.nodes.every(({ x, y }) => x != null && y != null);
    return isPlaced && this.nodes.some(({ x, y }) => x !== this.nodes[0].x || y !== this.nodes[0].y);
  }
}
