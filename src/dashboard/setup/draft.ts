// A scenario file as it is edited. The server checks it on saving, so here it is only a document.
import type { MapLayout, MapSegment } from '../../model/geometry/map-network';

export type Entry = Record<string, unknown>;
export type ListName = 'vehicles' | 'trips' | 'demands' | 'nodes' | 'segments';
export type Draft = Entry & Partial<Record<ListName, Entry[]>>;

/** A copy with the value at a path replaced. Undefined removes it, so that its default applies. */
export function withValue<Whole>(whole: Whole, [step, ...rest]: (string | number)[], value: unknown): Whole {
  const parts = (whole ?? {}) as Record<string | number, unknown>;
  const part = rest.length === 0 ? value : withValue(parts[step], rest, value);
  return (Array.isArray(whole) ? whole.with(Number(step), part) : { ...parts, [step]: part }) as Whole;
}

export function valueAt(whole: unknown, path: (string | number)[]): unknown {
  return path.reduce((part, step) => (part as Entry | undefined)?.[step], whole);
}

/** The first id of the form `MUCK-21` that the list doesn't have, counting on from its last entry. */
export function nextId(entries: Entry[], stemOfFirst: string): string {
  const taken = new Set(entries.map(({ id }) => id));
  const last = entries.at(-1)?.id;
  const [, stem, digits] = /^(.*?)(\d{0,9})$/s.exec(typeof last === 'string' ? last : stemOfFirst)!;
  for (let number = Number(digits) + 1; ; number++) {
    const id = stem + String(number).padStart(digits.length, '0');
    if (!taken.has(id)) return id;
  }
}

/** What can be drawn of the lists of a file, however faulty. */
export function layoutOf(nodes: Entry[] = [], segments: Entry[] = []): MapLayout {
  const number = (value: unknown): number | undefined => (typeof value === 'number' ? value : undefined);
  return {
    nodes: nodes.map(({ id, kind, x, y }) => ({
      id: String(id),
      kind: String(kind),
      x: number(x),
      y: number(y),
    })),
    segments: segments.map(({ from, to, lengthMeters, lanes, oneWay, bends }) => ({
      from: String(from),
      to: String(to),
      lengthMeters: number(lengthMeters) ?? 1,
      lanes: number(lanes) ?? 2,
      oneWay: oneWay === true,
      bends: bends as MapSegment['bends'],
    })),
  };
}
