// The network as the dashboard draws it.

export interface Point {
  x: number;
  y: number;
}

export interface RoadNode {
  id: string;
  kind: 'PLAIN' | 'PORTAL' | 'SITE' | 'BAY';
  x?: number | null;
  y?: number | null;
}

export interface Ends {
  from: string;
  to: string;
}

export interface RoadSegment extends Ends {
  lengthMeters: number;
  lanes: number;
  oneWay: boolean;
  bends?: Point[] | null;
}

export interface Layout {
  nodes: RoadNode[];
  segments: RoadSegment[];
}

/** At a node, or on a segment going `from` → `to`. */
export interface Place {
  node?: string | null;
  from?: string | null;
  to?: string | null;
  offsetMeters?: number | null;
}

export class Roads implements Layout {
  readonly nodes: RoadNode[];
  readonly segments: RoadSegment[];
  private readonly nodesById: Map<string, RoadNode>;
  private readonly segmentsByEnds = new Map<string, Map<string, RoadSegment>>();

  /** Segments that name an unknown node are left out, so that a faulty upload can still be previewed. */
  constructor({ nodes, segments }: Layout) {
    this.nodesById = new Map(nodes.map((node) => [node.id, node]));
    this.nodes = [...this.nodesById.values()];
    this.segments = segments.filter(({ from, to }) => this.nodesById.has(from) && this.nodesById.has(to));
    for (const { id } of nodes) this.segmentsByEnds.set(id, new Map());
    for (const segment of this.segments) {
      this.segmentsByEnds.get(segment.from)?.set(segment.to, segment);
      this.segmentsByEnds.get(segment.to)?.set(segment.from, segment);
    }
  }

  node(id: string): RoadNode | undefined {
    return this.nodesById.get(id);
  }

  between(a: string, b: string): RoadSegment | undefined {
    return this.segmentsByEnds.get(a)?.get(b);
  }

  /** Each neighbour's id, with the segment that leads to it. */
  around(id: string): ReadonlyMap<string, RoadSegment> {
    return this.segmentsByEnds.get(id) ?? new Map<string, RoadSegment>();
  }

  get hasCoordinates(): boolean {
    const isPlaced = this.nodes.every(({ x, y }) => x != null && y != null);
    return isPlaced && this.nodes.some(({ x, y }) => x !== this.nodes[0].x || y !== this.nodes[0].y);
  }
}

export function segmentName({ from, to }: Ends): string {
  return `${from} – ${to}`;
}

export function placeName({ node, from, to }: Place): string {
  return node ?? `${from} → ${to}`;
}
