// What differs between two states of a site, for a preview and for the list of a network's versions.
import type { Point, SegmentEnds } from '../scenario';
import { listed } from '../words';
import { lengthOf, stepsOf } from './distances';
import { leaving, nounOf, segmentKey, type Editable, type EditableSegment } from './editable';
import { cutLine, planDistance, planMeters, positionOf } from './lines';
import { withRenames, type Rename } from './rename';
import { RoadEditor } from './road-editor';
import { traceWays } from './trace';

export type ChangeKind = 'added' | 'moved' | 'changed' | 'renamed' | 'gone';

export interface Change extends Partial<SegmentEnds> {
  kind: ChangeKind;
  /** `nodes`, `segments` or another of a scenario's lists, or `settings` for what is in none. */
  list: string;
  /** Of a segment: `A – B`. */
  id: string;
  message: string;
  /** A node's point or a segment's line: as it is now, or as it was if it is gone. */
  points: Point[];
  /** Where it was, if it has moved. */
  was: Point[];
}

type Entry = Record<string, unknown>;

/** Less is the noise of drawing a curve in steps. */
export const SAME_PLACE_METERS = 0.1;

/** Both must have their defaults filled in, or neither. `renames` tell which entries go on under another id. */
export function changesBetween(
  earlier: Editable,
  after: Editable,
  renames: readonly Rename[] = [],
): Change[] {
  const before = withRenames(earlier, renames);
  const [old, now] = [before, after] as unknown as Entry[];
  const names = [...new Set([...Object.keys(old), ...Object.keys(now)])];
  const lists = names.filter((name) => Array.isArray(old[name] ?? now[name]));
  const settings = (entry: Entry): Entry =>
    Object.fromEntries(Object.entries(entry).filter(([name]) => !lists.includes(name)));
  const entries = (entry: Entry, list: string): Entry[] => (entry[list] ?? []) as Entry[];
  return [
    ...renames.map(({ list, from, to }) =>
      change('renamed', list, to, `The ${nounOf(list)} "${from}" is now "${to}".`),
    ),
    ...entryChanges('nodes', entries(old, 'nodes'), entries(now, 'nodes')),
    ...segmentChanges(new RoadEditor(before), new RoadEditor(after)),
    ...lists
      .filter((list) => list !== 'nodes' && list !== 'segments')
      .flatMap((list) => entryChanges(list, entries(old, list), entries(now, list))),
    ...differences(settings(old), settings(now)).map(({ name, text }) =>
      change('changed', 'settings', name, `The ${text}.`),
    ),
  ];
}

function change(
  kind: ChangeKind,
  list: string,
  id: string,
  message: string,
  points: Point[] = [],
  was: Point[] = [],
): Change {
  const inPlan = (line: Point[]): Point[] => line.map(({ x, y }) => ({ x, y }));
  return { kind, list, id, message, points: inPlan(points), was: inPlan(was) };
}

function entryChanges(list: string, before: Entry[], after: Entry[]): Change[] {
  const [old, now] = [before, after].map(
    (entries) => new Map(entries.map((entry) => [String(entry.id), entry])),
  );
  return [...new Set([...now.keys(), ...old.keys()])].flatMap((id) => {
    const [was, is] = [old.get(id), now.get(id)];
    const [from, to] = [was, is].map((entry) => [positionOf(entry ?? {}) ?? []].flat());
    const subject = `The ${nounOf(list)} "${id}"`;
    if (!was) return change('added', list, id, `${subject} is new.`, to);
    if (!is) return change('gone', list, id, `${subject} is gone.`, from);
    const isPlaced = from.length > 0 && to.length > 0;
    const meters = isPlaced ? planDistance(from[0], to[0]) : 0;
    const texts = differences(was, is, isPlaced ? ['x', 'y'] : []).map(({ text }) => text);
    if (meters > 0)
      return change(
        'moved',
        list,
        id,
        `${subject}: ${listed([`moved ${shown(meters)} m`, ...texts])}.`,
        to,
        from,
      );
    return texts.length > 0 ? change('changed', list, id, `${subject}: ${listed(texts)}.`, to) : [];
  });
}

function segmentChanges(old: RoadEditor, now: RoadEditor): Change[] {
  const [gone, added] = [onlyIn(old, now), onlyIn(now, old)];
  const [splits, merges] = [waysOf(gone, old, now), waysOf(added, now, old)];
  const told = new Set([...splits.values(), ...merges.values()].flatMap(stepsOf).map(segmentKey));
  const isUntold = (segment: EditableSegment): boolean =>
    !told.has(segmentKey(segment)) && !splits.has(segment) && !merges.has(segment);
  const about = (
    kind: ChangeKind,
    { from, to }: SegmentEnds,
    text: string,
    points?: Point[],
    was?: Point[],
  ): Change => ({
    ...change(kind, 'segments', `${from} – ${to}`, `The road "${from}" – "${to}"${text}.`, points, was),
    from,
    to,
  });
  const rerouted = (segment: EditableSegment, oldWay: string[], newWay: string[], text: string): Change => {
    const [was, is] = [wayAsOne(old, oldWay), wayAsOne(now, newWay)];
    const hasMoved = !isSameLine(was.line, is.line);
    const texts = [
      text,
      ...differences({ lengthMeters: was.lengthMeters }, { lengthMeters: is.lengthMeters }).map(
        ({ text }) => text,
      ),
    ];
    const settings = now
      .along(newWay)
      .flatMap((part) =>
        differences({ ...old.along(oldWay)[0] }, { ...part }, [
          ...ENDS_AND_BENDS,
          'lengthMeters',
          'gradientPercent',
        ]),
      );
    const all = listed([...new Set([...texts, ...settings.map(({ text }) => text)])]);
    return about(hasMoved ? 'moved' : 'changed', segment, `: ${all}`, is.line, hasMoved ? was.line : []);
  };
  const inner = (way: string[]): string =>
    way.length > 7 ? `${way.length - 2} nodes` : listed(way.slice(1, -1).map((id) => `"${id}"`));
  return [
    ...added
      .filter(isUntold)
      .map((segment) =>
        about('added', segment, ` is new, and ${shown(segment.lengthMeters)} m long`, now.lineOf(segment)),
      ),
    ...[...splits].map(([segment, way]) =>
      rerouted(segment, [segment.from, segment.to], way, `split at ${inner(way)}`),
    ),
    ...[...merges].map(([segment, way]) =>
      rerouted(segment, way, [segment.from, segment.to], `one segment, without ${inner(way)}`),
    ),
    ...now.segments.flatMap((segment) => {
      const earlier = old.joining(segment.from, segment.to);
      if (!earlier) return [];
      const aligned = leaving(segment.from, earlier);
      const [was, is] = [old.lineOf(aligned), now.lineOf(segment)];
      const texts = differences({ ...aligned }, { ...segment }, ENDS_AND_BENDS).map(({ text }) => text);
      if (earlier.oneWay && segment.oneWay && aligned !== earlier)
        texts.push('one way in the other direction');
      if (!isSameLine(was, is))
        return about('moved', segment, `: ${listed(texts) || 'a new centre line'}`, is, was);
      return texts.length > 0 ? about('changed', segment, `: ${listed(texts)}`, is) : [];
    }),
    ...gone.filter(isUntold).map((segment) => about('gone', segment, ' is gone', old.lineOf(segment))),
  ];
}

const ENDS_AND_BENDS = ['from', 'to', 'bends'];

function onlyIn(roads: RoadEditor, others: RoadEditor): EditableSegment[] {
  return roads.segments.filter(({ from, to }) => !others.joining(from, to));
}

/** The ways by which some segments of one network run on in the other, through nodes that only the other has. */
function waysOf(
  segments: EditableSegment[],
  own: RoadEditor,
  other: RoadEditor,
): Map<EditableSegment, string[]> {
  if (segments.length === 0) return new Map();
  const shared = new Map([...own.nodes.keys()].filter((id) => other.nodes.has(id)).map((id) => [id, id]));
  const ways = traceWays(
    segments.map(({ from, to }) => [from, to]),
    own,
    other,
    shared,
  );
  return new Map([...ways].map(([[from, to], way]) => [own.segment({ from, to }), way]));
}

function wayAsOne(roads: RoadEditor, way: string[]): { line: Point[]; lengthMeters: number } {
  const parts = roads.along(way).map((segment, at) => leaving(way[at], segment));
  return {
    line: parts.flatMap((part, at) => roads.lineOf(part)?.slice(at > 0 ? 1 : 0) ?? []),
    lengthMeters: Number(lengthOf(parts).toFixed(1)),
  };
}

export function isSameLine(a: Point[] = [], b: Point[] = []): boolean {
  if (a.length < 2 || b.length < 2) return a.length < 2 && b.length < 2;
  return (
    Math.abs(planMeters(a) - planMeters(b)) <= SAME_PLACE_METERS &&
    [0, 0.25, 0.5, 0.75, 1].every(
      (share) => planDistance(cutLine(a, share).point, cutLine(b, share).point) <= SAME_PLACE_METERS,
    )
  );
}

const UNITS: Record<string, string> = {
  Meters: ' m',
  Seconds: ' s',
  Kph: ' km/h',
  Percent: '%',
  Degrees: '°',
};

/** `speed limit 15 km/h (was 20 km/h)` */
function differences(before: Entry, after: Entry, but: string[] = []): { name: string; text: string }[] {
  return [...new Set([...Object.keys(after), ...Object.keys(before)])].flatMap((name) => {
    const [was, is] = [before[name], after[name]];
    if (but.includes(name) || isSame(was, is)) return [];
    if (isEntry(was) && isEntry(is)) return differences(was, is);
    const [, stem, unit = ''] = /^(.*?)(Meters|Seconds|Kph|Percent|Degrees)?$/.exec(name)!;
    const words = stem.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
    const [then, now] = [was, is].map((value) =>
      typeof value === 'number' ? `${value}${UNITS[unit] ?? ''}` : described(value),
    );
    return {
      name,
      text:
        then && now
          ? `${words} ${now} (was ${then})`
          : `${words} ${is === undefined ? 'removed' : was === undefined ? 'set' : 'changed'}`,
    };
  });
}

/** Nothing for what is too long to tell. */
function described(value: unknown): string {
  if (value == null) return 'not set';
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value === 'string') return `"${value}"`;
  return Array.isArray(value) && value.length <= 5 && !value.some(isEntry)
    ? value.map(described).join(', ')
    : '';
}

function isEntry(value: unknown): value is Entry {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function isSame(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b)
    return (a ?? undefined) === (b ?? undefined);
  return Object.keys({ ...a, ...b }).every((name) => isSame((a as Entry)[name], (b as Entry)[name]));
}

function shown(meters: number): number {
  return Number(meters.toFixed(meters < 1 ? 3 : 1));
}
