// Which node of a new drawing each node of a site is. Where the drawing has none there, as for a bay, one is put in.
import { waysThrough } from '../../model/edits/chains';
import { SAME_PLACE_METERS } from '../../model/edits/changes';
import { barring, distancesIn, lengthOf, stepsOf } from '../../model/edits/distances';
import { leaving, type EditableSegment } from '../../model/edits/editable';
import { planDistance, positionOf } from '../../model/edits/lines';
import type { RoadEditor } from '../../model/edits/road-editor';
import { ON_ROAD_METERS, traceWays } from '../../model/edits/trace';
import { otherEnd } from '../../model/network';
import type { SegmentPlace } from '../../model/place';
import type { Point } from '../../model/scenario';
import { least } from '../drawing/labels';
import { RoadFinder } from './road-finder';

/** A junction or an end that is drawn this near the old one is the same, surveyed again. */
const SAME_NODE_METERS = 10;
/** A road that turns by more at a junction is another road. */
const STRAIGHT_ON_RADIANS = Math.PI / 3;
const SAME_HEADING_RADIANS = Math.PI / 9;

export class NodeMatches {
  /** From the site's ids to the drawing's, and back. */
  readonly drawnIds = new Map<string, string>();
  readonly siteIds = new Map<string, string>();
  /** The nodes that were numbered in the drawing, or `putIn` to it. */
  readonly unnamed: Set<string>;
  readonly putIn = new Set<string>();
  private readonly inSite: RoadFinder;
  private readonly inDrawing: RoadFinder;

  constructor(
    private readonly site: RoadEditor,
    private readonly drawing: RoadEditor,
    numbered: ReadonlySet<string>,
  ) {
    this.unnamed = new Set(numbered);
    [this.inSite, this.inDrawing] = [new RoadFinder(site), new RoadFinder(drawing)];
    for (const id of site.nodes.keys()) if (drawing.nodes.has(id) && !numbered.has(id)) this.pair(id, id);
    this.pairNear(
      SAME_PLACE_METERS,
      (id, drawn) => !this.isHeading(id) || drawing.touching(drawn).length === 1,
    );
    for (const [id, at] of this.unmatched()) if (this.isHeading(id)) this.pair(id, this.advancedEnd(id, at));
    this.pairNear(SAME_NODE_METERS, (id, drawn) => this.haveSameRole(id, drawn));
    for (const [id, at] of halving(this.unmatched())) this.pair(id, this.nodeAt(this.inDrawing.placeAt(at)));
    this.pairRedrawnEnds();
    this.pairRedrawnStretches();
  }

  /** The ways of the site that its matched nodes begin and end, each with the way that it takes in the drawing. */
  trace(ways: string[][]): Map<string[], string[]> {
    return traceWays(ways, this.site, this.drawing, this.drawnIds);
  }

  private pair(id: string, drawn: string | undefined): void {
    if (drawn === undefined || this.drawnIds.has(id) || this.siteIds.has(drawn)) return;
    this.drawnIds.set(id, drawn);
    this.siteIds.set(drawn, id);
  }

  private unmatched(): [string, Point][] {
    return [...this.site.nodes.values()].flatMap((node): [string, Point][] => {
      const at = positionOf(node);
      return at && !this.drawnIds.has(node.id) ? [[node.id, at]] : [];
    });
  }

  private pairNear(reachMeters: number, fits: (id: string, drawn: string) => boolean): void {
    const pairs = this.unmatched().flatMap(([id, at]) =>
      this.inDrawing.nodesNear(at, reachMeters).map((near) => ({ id, near })),
    );
    for (const { id, near } of pairs.sort((a, b) => a.near.gapMeters - b.near.gapMeters))
      if (fits(id, near.id)) this.pair(id, near.id);
  }

  private isDeadEnd(id: string): boolean {
    return this.site.touching(id).length === 1;
  }

  /** A portal or a parking place stays where it is when a road is drawn on from it. */
  private isHeading(id: string): boolean {
    return this.isDeadEnd(id) && ['plain', 'site'].includes(this.site.node(id).kind ?? 'plain');
  }

  /** A row of a table, which has no road yet, may name any node. */
  private haveSameRole(id: string, drawn: string): boolean {
    const [was, is] = [this.site.touching(id).length, this.drawing.touching(drawn).length];
    return was === 0 || (was === 1 && is === 1) || (was > 2 && is > 2);
  }

  private nodeAt(place: SegmentPlace | undefined): string | undefined {
    const newId = (): string => {
      const id = this.drawing.freeId('#');
      this.unnamed.add(id);
      this.putIn.add(id);
      return id;
    };
    return place && this.drawing.nodeAt(place, newId);
  }

  /** Where a heading ends now, if it is drawn on past its old end. One that has broken through stays where it was. */
  private advancedEnd(id: string, at: Point): string | undefined {
    const start = this.nodeAt(this.inDrawing.placeAt(at));
    let heading = directionAlong(this.site, id, this.site.touching(id)[0]) + Math.PI;
    if (start === undefined || Number.isNaN(heading)) return undefined;
    let [node, end, hasTurned] = [start, start, false];
    for (const passed = new Set([start]); ; passed.add(node)) {
      const turnOf = (segment: EditableSegment): number =>
        angleBetween(heading, directionAlong(this.drawing, node, segment));
      const touching = this.drawing.touching(node);
      const cameBy = least([...touching], (segment) => -turnOf(segment));
      const next = least(
        touching.filter((segment) => segment !== cameBy),
        turnOf,
      );
      if (!next) return node;
      // A sharp corner belongs to the heading only if the road ends soon after it, and is no cross passage.
      hasTurned ||= turnOf(next) > STRAIGHT_ON_RADIANS;
      if (hasTurned && touching.length > 2) return end;
      node = otherEnd(next, node);
      const point = positionOf(this.drawing.node(node))!;
      const isOld =
        this.siteIds.has(node) ||
        (planDistance(point, at) > ON_ROAD_METERS && this.inSite.placeAt(point) !== undefined);
      if (isOld || passed.has(node)) return hasTurned ? end : start;
      if (!hasTurned) end = node;
      heading = directionAlong(this.drawing, node, next) + Math.PI;
    }
  }

  /** A face that was advanced by hand lies beyond the drawn end, or beside it. */
  private pairRedrawnEnds(): void {
    const lost = this.lostWays()
      .flatMap((way) => [way, way.toReversed()])
      .filter(
        (way) => this.drawnIds.has(way[0]) && !this.drawnIds.has(way.at(-1)!) && this.isDeadEnd(way.at(-1)!),
      );
    if (lost.length === 0) return;
    const distances = distancesIn(this.drawing.result());
    const ends = [...this.drawing.nodes.keys()].filter((id) => this.drawing.touching(id).length === 1);
    for (const way of lost) {
      const [anchor, face] = [this.drawnIds.get(way[0])!, way.at(-1)!];
      const tree = distances(
        anchor,
        barring(anchor, (node) => this.siteIds.has(node)),
      );
      const [from, was] = [positionOf(this.drawing.node(anchor)), positionOf(this.site.node(face))];
      const free = ends.filter((id) => !this.siteIds.has(id) && tree.costFrom(id) < Infinity);
      const pointOf = (id: string): Point => positionOf(this.drawing.node(id)) ?? { x: NaN, y: NaN };
      const isOnWay = (id: string): boolean => {
        const place = this.inSite.placeAt(pointOf(id));
        return place !== undefined && way.includes(place.from) && way.includes(place.to);
      };
      const fitting =
        from && was
          ? free.filter(
              (id) =>
                isOnWay(id) ||
                angleBetween(bearing(from, was), bearing(from, pointOf(id))) < SAME_HEADING_RADIANS,
            )
          : [];
      this.pair(
        face,
        least(fitting, (id) => planDistance(pointOf(id), was!)),
      );
    }
  }

  /** The nodes along a road that was redrawn, or had no coordinates, keep their shares of its length. */
  private pairRedrawnStretches(): void {
    for (const [way, drawn] of this.trace(this.lostWays().filter(({ length }) => length > 2))) {
      const pieces = this.site.along(way);
      const scale = lengthOf(this.drawing.along(drawn)) / lengthOf(pieces);
      let [alongMeters, rest] = [0, drawn];
      way.slice(1, -1).forEach((id, at) => {
        alongMeters += pieces[at].lengthMeters * scale;
        for (
          ;
          rest.length > 2 && alongMeters > this.drawing.along(rest.slice(0, 2))[0].lengthMeters;
          rest = rest.slice(1)
        )
          alongMeters -= this.drawing.along(rest.slice(0, 2))[0].lengthMeters;
        const [step] = stepsOf(rest);
        const node =
          step && alongMeters >= 0
            ? this.nodeAt({
                ...step,
                offsetMeters: Math.min(alongMeters, this.drawing.segment(step).lengthMeters),
              })
            : undefined;
        this.pair(id, node);
        if (node !== undefined && node !== rest[0])
          [alongMeters, rest] = [0, [node, ...rest.slice(node === rest[1] ? 2 : 1)]];
      });
    }
  }

  /** The site's ways between matched nodes, junctions and ends that have an unmatched node on them. */
  private lostWays(): string[][] {
    const isInner = (id: string): boolean => !this.drawnIds.has(id) && this.site.touching(id).length === 2;
    const single = this.site.segments
      .map(({ from, to }) => [from, to])
      .filter((ends) => !ends.some(isInner) && !ends.every((id) => this.drawnIds.has(id)));
    return waysThrough(this.site, isInner).concat(single);
  }
}

/** The middle first, then those of each half. Nodes come in their order along a line, and each cut copies the line. */
function halving<Item>(items: Item[]): Item[] {
  const middle = items.length >> 1;
  return items.length < 2
    ? items
    : [items[middle], ...halving(items.slice(0, middle)), ...halving(items.slice(middle + 1))];
}

/** In which a road leaves a node. Not a number where it has no coordinates. */
function directionAlong(network: RoadEditor, node: string, segment: EditableSegment): number {
  const [start, ...line] = network.lineOf(leaving(node, segment)) ?? [];
  const ahead = line.find((point) => planDistance(start, point) > SAME_PLACE_METERS) ?? line.at(-1);
  return ahead ? bearing(start, ahead) : NaN;
}

function bearing(from: Point, to: Point): number {
  return Math.atan2(to.y - from.y, to.x - from.x);
}

function angleBetween(a: number, b: number): number {
  return Math.acos(Math.cos(a - b));
}
