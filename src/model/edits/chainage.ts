// Chainage: the distance along the tunnel, written as kilometres + metres.
import type { Place, SegmentPlace } from '../place';
import type { RouteTree } from '../problem/route-tree';
import { distancesIn, type Measured } from './distances';
import { refused, segmentKey } from './editable';
import { roundMeters } from './lines';

/** A scenario, or a network as the API gives it. */
export interface Surveyed extends Measured {
  nodes: readonly { id: string; kind?: string | null; chainageMeters?: number | null }[];
}

/** `1+234.5`, to a tenth of a metre. */
export function formatChainage(meters: number): string {
  const tenths = Math.round(Math.abs(meters) * 10);
  const whole = String(Math.floor(tenths / 10) % 1000).padStart(3, '0');
  const sign = meters < 0 && tenths > 0 ? '-' : '';
  return `${sign}${Math.floor(tenths / 10_000)}+${whole}${tenths % 10 ? `.${tenths % 10}` : ''}`;
}

/** `1+234.5`, `K1+234,5` or `1234.5`. Stations in feet, such as `12+34`, are no chainage. */
export function parseChainage(text: string): number | undefined {
  const [, sign, kilometers = '0', meters] =
    /^(?:[a-z]{1,4}\.?)?(-?)(?:(\d+)\+(?=\d{3}(?!\d)))?(\d+(?:[.,]\d+)?)m?$/i.exec(
      text.normalize('NFKC').replace(/\s/g, ''),
    ) ?? [];
  if (meters === undefined) return undefined;
  return roundMeters((sign ? -1 : 1) * (Number(kilometers) * 1000 + Number(meters.replace(',', '.'))));
}

export function usesChainage({ nodes }: Pick<Surveyed, 'nodes'>): boolean {
  return nodes.some(({ chainageMeters }) => chainageMeters != null);
}

interface Mark {
  node: string;
  meters: number;
  tree: RouteTree;
}

/**
 * It counts along the roads from the nearest node that has a chainage, or else from the nearest portal as zero. It
 * rises with the distance, unless the next such node shows that it falls that way.
 */
export class Chainage {
  private readonly lengths: Map<string, number>;
  private readonly ids: Set<string>;
  private readonly marks: Mark[];

  constructor(scenario: Surveyed) {
    this.lengths = new Map(scenario.segments.map((segment) => [segmentKey(segment), segment.lengthMeters]));
    this.ids = new Set(scenario.nodes.map(({ id }) => id));
    const distances = distancesIn(scenario);
    const isGiven = usesChainage(scenario);
    this.marks = scenario.nodes
      .filter(({ kind, chainageMeters }) =>
        isGiven ? chainageMeters != null : kind?.toLowerCase() === 'portal',
      )
      .map(({ id, chainageMeters }) => ({ node: id, meters: chainageMeters ?? 0, tree: distances(id) }));
  }

  /** Nothing where no road leads to a node to count from. */
  at(place: Place): number | undefined {
    const ends: [string, number, string][] =
      'node' in place
        ? [[place.node, 0, place.node]]
        : [
            [place.from, place.offsetMeters, place.to],
            [place.to, (this.lengths.get(segmentKey(place)) ?? Infinity) - place.offsetMeters, place.from],
          ];
    const ways = this.marks.flatMap((mark) =>
      ends.map(([end, meters, otherEnd]) => ({
        mark,
        side: end === mark.node ? otherEnd : end,
        meters: meters + (this.ids.has(end) ? mark.tree.costFrom(end) : Infinity),
      })),
    );
    const [nearest] = ways.filter(({ meters }) => meters < Infinity).sort((a, b) => a.meters - b.meters);
    return (
      nearest &&
      roundMeters(nearest.mark.meters + this.direction(nearest.mark, nearest.side) * nearest.meters)
    );
  }

  /** The place with that chainage on the way to a node, as each heading has its own. */
  place(toward: string, meters: number): SegmentPlace {
    for (const { tree } of this.marksNear(toward)) {
      const way = tree.routeFrom(toward)!.reverse();
      const chainages = way.map((node) => this.at({ node })!);
      const at = chainages.findIndex(
        (end, index) => index > 0 && (meters - chainages[index - 1]) * (meters - end) <= 0,
      );
      if (at < 0) continue;
      const ends = { from: way[at - 1], to: way[at] };
      const share = (meters - chainages[at - 1]) / (chainages[at] - chainages[at - 1]) || 0;
      return { ...ends, offsetMeters: roundMeters(share * this.lengths.get(segmentKey(ends))!) };
    }
    const own = this.at({ node: toward });
    throw refused(
      own === undefined
        ? `No road leads from "${toward}" to a portal, or to a node with a chainage.`
        : `The way to "${toward}", which is at ${formatChainage(own)}, has no chainage ${formatChainage(meters)}.`,
    );
  }

  /** That of the end of a road, once the road from `behind` has grown. */
  advanced(end: string, behind: string, meters: number): number {
    const [here, there] = [end, behind].map((node) => this.at({ node }) ?? 0);
    return roundMeters(here + (there > here ? -meters : meters));
  }

  private marksNear(node: string): Mark[] {
    return this.marks
      .filter(({ tree }) => this.ids.has(node) && tree.costFrom(node) < Infinity)
      .sort((a, b) => a.tree.costFrom(node) - b.tree.costFrom(node));
  }

  private direction(mark: Mark, side: string): number {
    const other = this.marksNear(mark.node).find(({ meters }) => meters !== mark.meters);
    if (!other) return 1;
    const firstStep = (node: string): string | undefined => mark.tree.routeFrom(node)?.at(-2);
    return Math.sign(other.meters - mark.meters) * (firstStep(side) === firstStep(other.node) ? 1 : -1);
  }
}

export function chainageAt(scenario: Surveyed, place: Place): number | undefined {
  return new Chainage(scenario).at(place);
}

export function placeAtChainage(scenario: Surveyed, toward: string, meters: number): SegmentPlace {
  return new Chainage(scenario).place(toward, meters);
}
