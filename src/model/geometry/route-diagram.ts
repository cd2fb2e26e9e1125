// The shapes of a time-distance diagram, in seconds (x) and in metres along its route (y).
import { pairs } from 'd3-array';
import type { Point } from '../scenario';
import { namingRank, type MapNetwork, type MapNode } from './map-network';

export interface DiagramVisit {
  node: string;
  arrive: number;
  depart: number;
  /** How long the vehicle waited at the stop line before this arrival. */
  stopLineSeconds?: number | null;
}

export interface DiagramRow {
  node: MapNode;
  meters: number;
  chainage?: string;
}

export class RouteDiagram {
  readonly rows: DiagramRow[] = [];
  private readonly ranks = new Map<string, number>();

  /** A route passes no node twice. */
  constructor(
    private readonly network: MapNetwork,
    route: string[],
  ) {
    let meters = 0;
    for (const [rank, id] of route.entries()) {
      meters += rank === 0 ? 0 : (network.between(route[rank - 1], id)?.lengthMeters ?? 0);
      this.rows.push({
        node: network.node(id) ?? { id, kind: 'plain' },
        meters,
        chainage: network.chainageAt({ node: id }),
      });
      this.ranks.set(id, rank);
    }
  }

  get lengthMeters(): number {
    return this.rows.at(-1)?.meters ?? 0;
  }

  /** Undefined for a node that is not on the route. */
  metersAt(node: string): number | undefined {
    const rank = this.ranks.get(node);
    return rank === undefined ? undefined : this.rows[rank].meters;
  }

  /** Where each single-lane segment begins and ends. */
  singleLanes(): [number, number][] {
    return pairs(this.rows)
      .filter(([a, b]) => this.network.between(a.node.id, b.node.id)?.lanes === 1)
      .map(([a, b]) => [a.meters, b.meters]);
  }

  /** As many rows as have room for a name: the two ends first, and then by kind. */
  namedRows(leastGapMeters: number): DiagramRow[] {
    const byKind = this.rows.toSorted((a, b) => namingRank(a.node) - namingRank(b.node));
    const named: DiagramRow[] = [];
    for (const row of [...this.rows.slice(0, 1), ...this.rows.slice(-1), ...byKind]) {
      if (named.every(({ meters }) => Math.abs(meters - row.meters) > leastGapMeters)) named.push(row);
    }
    return named;
  }

  /** A trip has a line for each of its stays on the route. */
  linesOf(visits: DiagramVisit[]): Point[][] {
    const lines: Point[][] = [];
    visits.forEach(({ node, arrive, depart, stopLineSeconds }, index) => {
      const rank = this.ranks.get(node);
      if (rank === undefined) return;
      const y = this.rows[rank].meters;
      const rankBefore = index > 0 ? this.ranks.get(visits[index - 1].node) : undefined;
      const goesOn = rankBefore !== undefined && Math.abs(rankBefore - rank) === 1;
      if (!goesOn) lines.push([]);
      const reachedSeconds = goesOn ? arrive - (stopLineSeconds ?? 0) : arrive;
      for (const x of new Set([reachedSeconds, depart])) lines.at(-1)!.push({ x, y });
    });
    return lines;
  }

  /** A level line wherever one vehicle stands underground between two of its trips, which are in driving order. */
  staysBetween(trips: { visits: DiagramVisit[] }[]): Point[][] {
    return pairs(trips.filter(({ visits }) => visits.length > 0)).flatMap(([before, after]) => {
      const { node, arrive } = before.visits.at(-1)!;
      const y = this.metersAt(node);
      if (y === undefined || this.network.node(node)?.kind === 'portal') return [];
      return [[arrive, after.visits[0].depart].map((x) => ({ x, y }))];
    });
  }
}
