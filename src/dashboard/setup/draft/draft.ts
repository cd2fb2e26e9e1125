// A scenario file as it is edited. The server checks it on saving, so here it is only a document.
import type { Editable } from '../../../model/edits/editable';
import type { Path } from '../../../model/fault';
import { LIST_FIELDS } from '../../../model/fields/scenario';
import type { MapLayout, MapSegment } from '../../../model/geometry/map-network';
import { segmentName } from '../../map/names';

export type DraftEntry = Record<string, unknown>;
export type DraftList = keyof typeof LIST_FIELDS;
export type ScenarioDraft = DraftEntry & Partial<Record<DraftList, DraftEntry[]>>;

export function isEntry(value: unknown): value is DraftEntry {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isListName(name: unknown): name is DraftList {
  return Object.hasOwn(LIST_FIELDS, name as string);
}

/** A field that is undefined counts as left out. */
export function isSame(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return a === b;
  return (
    a === b ||
    Object.keys({ ...a, ...b }).every((name) => isSame((a as DraftEntry)[name], (b as DraftEntry)[name]))
  );
}

/** Its id; or for a segment, which has none, its ends. */
export function entryName({ id, from, to }: DraftEntry): string {
  return typeof id === 'string' ? id : segmentName({ from: String(from), to: String(to) });
}

/** The model's edits keep whatever they don't know of, so a draft goes in and comes out whole. */
export type EditableDraft = Editable &
  DraftEntry &
  Omit<Partial<Record<DraftList, DraftEntry[]>>, keyof Editable>;

/** A copy with the value at a path replaced. Undefined removes it, so that its default applies. */
export function withValue<Whole>(whole: Whole, [step, ...rest]: Path, value: unknown): Whole {
  const parts = (whole ?? {}) as Record<string | number, unknown>;
  const part = rest.length === 0 ? value : withValue(parts[step], rest, value);
  return (Array.isArray(whole) ? whole.with(Number(step), part) : { ...parts, [step]: part }) as Whole;
}

export function valueAt(whole: unknown, path: Path): unknown {
  return path.reduce((part, step) => (part as DraftEntry | undefined)?.[step], whole);
}

/** The first id of the form `MUCK-21` that the list doesn't have, counting on from its last entry. */
export function nextId(entries: DraftEntry[], stemOfFirst: string): string {
  const taken = new Set(entries.map(({ id }) => id));
  const last = entries.at(-1)?.id;
  const [, stem, digits] = /^(.*?)(\d{0,9})$/s.exec(typeof last === 'string' ? last : stemOfFirst)!;
  for (let number = Number(digits) + 1; ; number++) {
    const id = stem + String(number).padStart(digits.length, '0');
    if (!taken.has(id)) return id;
  }
}

/** What can be drawn of the lists of a file, however faulty. */
export function layoutOf(nodes: DraftEntry[] = [], segments: DraftEntry[] = []): MapLayout {
  const number = (value: unknown): number | undefined => (typeof value === 'number' ? value : undefined);
  return {
    nodes: nodes.map(({ id, kind, x, y }) => ({
      id: String(id),
      kind: String(kind),
      x: number(x),
      y: number(y),
    })),
    segments: segments.map(({ from, to, lengthMeters, lanes, oneWay, noLink, bends }) => ({
      from: String(from),
      to: String(to),
      lengthMeters: number(lengthMeters) ?? 1,
      lanes: number(lanes) ?? 2,
      oneWay: oneWay === true,
      noLink: noLink === true,
      bends: bends as MapSegment['bends'],
    })),
  };
}
