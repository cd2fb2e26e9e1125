// What the edits work on: a scenario, or a draft of one whose defaults are not filled in. They keep every field that
// they do not know, and leave the defaults out of what they add.
import { InputError } from '../fault';
import type { NetworkNode, Segment, SegmentEnds } from '../scenario';

export type EditableNode = Pick<NetworkNode, 'id'> & Partial<NetworkNode>;
export type EditableSegment = Pick<Segment, 'from' | 'to' | 'lengthMeters'> & Partial<Segment>;

export interface Editable {
  nodes: EditableNode[];
  segments: EditableSegment[];
  activities?: { closes?: SegmentEnds[] }[];
}

export function refused(message: string): InputError {
  return InputError.of('INVALID_EDIT', message);
}

/** The same for a segment named from either end. */
export function segmentKey({ from, to }: SegmentEnds): string {
  return JSON.stringify(from < to ? [from, to] : [to, from]);
}

/** The same road, named from its other end. A one-way road would then lead the other way. */
export function reversed<Road extends Partial<EditableSegment>>(segment: Road): Road {
  const { from, to, bends, gradientPercent, measuredTimes } = segment;
  return {
    ...segment,
    from: to,
    to: from,
    ...(Array.isArray(bends) && { bends: bends.toReversed() }),
    ...(typeof gradientPercent === 'number' && { gradientPercent: 0 - gradientPercent }),
    ...(Array.isArray(measuredTimes) && {
      measuredTimes: measuredTimes.map((row) => ({ ...row, backward: !row.backward })),
    }),
  };
}

export function leaving(node: string, segment: EditableSegment): EditableSegment {
  return segment.from === node ? segment : reversed(segment);
}

const SHAPE_FIELDS = ['from', 'to', 'lengthMeters', 'bends', 'gradientPercent'];

/** What a drawing does not say of a road: its lanes, limits and the like. */
export function settingsOf(segment: EditableSegment): Partial<EditableSegment> {
  return Object.fromEntries(Object.entries(segment).filter(([name]) => !SHAPE_FIELDS.includes(name)));
}

/** Every text in the fleet and the work. A node whose id is not among them can go without harm. */
export function namesInUse(scenario: Editable): Set<string> {
  const names = new Set<string>();
  const collect = (value: unknown): void => {
    if (typeof value === 'string') names.add(value);
    else if (typeof value === 'object' && value !== null) Object.values(value).forEach(collect);
  };
  for (const [name, value] of Object.entries(scenario))
    if (Array.isArray(value) && name !== 'nodes' && name !== 'segments') collect(value);
  return names;
}

/** What one entry of a list is called: `activities` hold an `activity`. */
export function nounOf(list: string): string {
  return list.replace(/ies$/, 'y').replace(/s$/, '');
}
