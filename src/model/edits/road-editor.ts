// A working copy of a scenario's roads. It remembers what became of each segment, so that the result keeps their
// order, and activities go on closing the same stretch.
import { append, indexById } from '../collections';
import type { Place } from '../place';
import type { SegmentEnds, Point } from '../scenario';
import { stepsOf } from './distances';
import {
  leaving,
  refused,
  segmentKey,
  type Editable,
  type EditableNode,
  type EditableSegment,
} from './editable';
import { cutLine, positionOf, roundMeters } from './lines';

/** A place this near a node is that node: a shorter piece of road would be a slip of the hand. */
const AT_NODE_METERS = 0.5;

export class RoadEditor<Draft extends Editable = Editable> {
  readonly nodes: Map<string, EditableNode>;
  private readonly roots: EditableSegment[];
  private readonly originals: Map<string, EditableSegment>;
  private readonly successors = new Map<EditableSegment, EditableSegment[]>();
  private readonly segmentsAt = new Map<string, EditableSegment[]>();
  private readonly lastNumbers = new Map<string, number>();

  constructor(private readonly draft: Draft) {
    this.nodes = indexById(draft.nodes);
    if (this.nodes.size < draft.nodes.length) throw refused('Two nodes have the same id. Mend that first.');
    this.roots = [...draft.segments];
    this.originals = new Map(draft.segments.map((segment) => [segmentKey(segment), segment]));
    for (const segment of draft.segments) this.link(segment);
  }

  get segments(): EditableSegment[] {
    return [...new Set(this.roots.flatMap((segment) => this.partsOf(segment)))];
  }

  node(id: string): EditableNode {
    const node = this.nodes.get(id);
    if (!node) throw refused(`There is no node "${id}".`);
    return node;
  }

  touching(id: string): readonly EditableSegment[] {
    return this.segmentsAt.get(id) ?? [];
  }

  joining(a: string, b: string): EditableSegment | undefined {
    return this.touching(a).find(({ from, to }) => (from === a ? to : from) === b);
  }

  segment({ from, to }: SegmentEnds): EditableSegment {
    const segment = this.joining(from, to);
    if (!segment) throw refused(`No road joins "${from}" and "${to}".`);
    return segment;
  }

  along(way: readonly string[]): EditableSegment[] {
    return stepsOf(way).map((ends) => this.segment(ends));
  }

  /** Nothing where an end has no coordinates. */
  lineOf({ from, to, bends = [] }: Omit<EditableSegment, 'lengthMeters'>): Point[] | undefined {
    const [start, end] = [from, to].map((id) => positionOf(this.nodes.get(id) ?? {}));
    return start && end && [start, ...bends, end];
  }

  /** `N7`, or `Bay 3`: one that no node has. */
  freeId(prefix: string): string {
    let number = (this.lastNumbers.get(prefix) ?? 0) + 1;
    while (this.nodes.has(`${prefix}${number}`)) number++;
    this.lastNumbers.set(prefix, number);
    return `${prefix}${number}`;
  }

  addNode(node: EditableNode): string {
    if (node.id.trim() === '') throw refused('A node needs a name.');
    if (this.nodes.has(node.id)) throw refused(`There is a node "${node.id}" already.`);
    this.nodes.set(node.id, node);
    return node.id;
  }

  change(id: string, fields: Partial<EditableNode>): void {
    this.nodes.set(id, { ...this.node(id), ...fields });
  }

  add(segment: EditableSegment): void {
    this.roots.push(segment);
    this.link(segment);
  }

  /** Each of the old segments becomes all of the new ones. */
  replace(old: readonly EditableSegment[], parts: EditableSegment[]): void {
    for (const segment of old) {
      this.successors.set(segment, parts);
      for (const end of [segment.from, segment.to])
        this.segmentsAt.set(
          end,
          this.touching(end).filter((other) => other !== segment),
        );
    }
    for (const part of parts) this.link(part);
  }

  /** The node at a place, which is put there if there is none. The place may be on a segment that was split since. */
  nodeAt(place: Place, newId: () => string = () => this.freeId('N')): string {
    if ('node' in place) return this.node(place.node).id;
    const whole = this.originals.get(segmentKey(place)) ?? this.segment(place);
    let offsetMeters =
      whole.from === place.from ? place.offsetMeters : whole.lengthMeters - place.offsetMeters;
    if (!(offsetMeters > -AT_NODE_METERS && offsetMeters < whole.lengthMeters + AT_NODE_METERS))
      throw refused(
        `The road from "${place.from}" to "${place.to}" is ${whole.lengthMeters} m long, and has no point at ${place.offsetMeters} m.`,
      );
    let part = whole;
    for (let halves = this.successors.get(part); halves?.length === 2; halves = this.successors.get(part)) {
      const isInSecond = offsetMeters > halves[0].lengthMeters;
      if (isInSecond) offsetMeters -= halves[0].lengthMeters;
      part = halves[Number(isInSecond)];
    }
    if (offsetMeters < Math.min(AT_NODE_METERS, part.lengthMeters / 2)) return part.from;
    return offsetMeters > part.lengthMeters - AT_NODE_METERS
      ? part.to
      : this.split(part, offsetMeters, newId());
  }

  /** The parts keep the segment's length and settings. */
  split(segment: EditableSegment, offsetMeters: number, id: string): string {
    const line = this.lineOf(segment);
    const cut = line && cutLine(line, offsetMeters / segment.lengthMeters);
    this.addNode({ id, ...cut?.point });
    const firstMeters = roundMeters(offsetMeters);
    this.replace(
      [segment],
      [
        withBends({ ...segment, to: id, lengthMeters: firstMeters }, cut?.before),
        withBends(
          { ...segment, from: id, lengthMeters: roundMeters(segment.lengthMeters - firstMeters) },
          cut?.after,
        ),
      ],
    );
    return id;
  }

  /** Makes one segment of a way, with bends where its inner nodes were, and the first piece's settings. */
  merge(way: readonly string[]): void {
    const old = this.along(way);
    if (old[0].from !== way[0] && old.at(-1)!.from === way.at(-1)) return this.merge(way.toReversed());
    const pieces = old.map((segment, at) => leaving(way[at], segment));
    const sum = (part: (piece: EditableSegment) => number): number =>
      pieces.reduce((total, piece) => total + part(piece), 0);
    const lengthMeters = sum((piece) => piece.lengthMeters);
    const gradientPercent = sum((piece) => (piece.gradientPercent ?? 0) * piece.lengthMeters) / lengthMeters;
    const bends = pieces.flatMap(({ from, bends = [] }, at) => [
      ...(at > 0 ? [positionOf(this.node(from)) ?? []].flat() : []),
      ...bends,
    ]);
    const whole = {
      ...pieces[0],
      to: way.at(-1)!,
      lengthMeters: roundMeters(lengthMeters),
      ...(pieces.some((piece) => piece.gradientPercent) && {
        gradientPercent: Math.round(gradientPercent * 100) / 100 + 0,
      }),
    };
    this.replace(old, [withBends(whole, bends)]);
    for (const id of way.slice(1, -1)) this.nodes.delete(id);
  }

  result(): Draft {
    const activities =
      this.draft.activities &&
      withCloses(this.draft.activities, (ends) => {
        const segment = this.originals.get(segmentKey(ends));
        const parts = segment ? this.partsOf(segment) : [ends];
        return parts.map((part) => (segmentKey(part) === segmentKey(ends) ? ends : part));
      });
    return {
      ...this.draft,
      nodes: [...this.nodes.values()],
      segments: this.segments,
      ...(activities && { activities }),
    };
  }

  private partsOf(segment: EditableSegment): EditableSegment[] {
    return this.successors.get(segment)?.flatMap((part) => this.partsOf(part)) ?? [segment];
  }

  private link(segment: EditableSegment): void {
    append(this.segmentsAt, segment.from, segment);
    append(this.segmentsAt, segment.to, segment);
  }
}

export function withBends(segment: EditableSegment, bends: Point[] = []): EditableSegment {
  const result: EditableSegment = { ...segment, bends };
  if (bends.length === 0) delete result.bends;
  return result;
}

/** The activities, closing what each of their segments has become. */
export function withCloses<Activity extends { closes?: SegmentEnds[] }>(
  activities: Activity[],
  partsOf: (ends: SegmentEnds) => SegmentEnds[],
): Activity[] {
  return activities.map((activity) => {
    if (!activity.closes) return activity;
    const parts = activity.closes.flatMap(partsOf).map(({ from, to }) => ({ from, to }));
    return { ...activity, closes: [...new Map(parts.map((ends) => [segmentKey(ends), ends])).values()] };
  });
}
