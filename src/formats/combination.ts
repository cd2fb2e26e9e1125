// Several files as one scenario. An entry that an earlier file has already is amended, field by field.
import { isDeepStrictEqual } from 'node:util';
import { reversed } from '../model/edits/editable';
import type { Fault, Path } from '../model/fault';
import { LIST_FIELDS } from '../model/fields/scenario';
import { isAlwaysThere } from '../model/fields/types';
import { isRecord } from '../model/shape';
import { entriesOf, idOf } from '../model/sketch';
import { entryAt, LISTS, type Draft, type DraftEntry, type Fields, type ListName } from './draft';
import { quoted, type Findings } from './findings';

export class Combination {
  settings: DraftEntry;
  readonly lists = Object.fromEntries(LISTS.map((list) => [list, [] as DraftEntry[]])) as Record<
    ListName,
    DraftEntry[]
  >;
  private readonly indexes = new Map<string, number>();

  constructor(
    place: string,
    private readonly findings: Findings,
  ) {
    this.settings = entryAt(place, {});
  }

  addSettings({ settings = [] }: Draft): void {
    for (const entry of settings) this.settings = this.amend(this.settings, entry);
  }

  /** Two entries with one id in the same draft are both kept, so that the model reports them. */
  addLists(draft: Draft): void {
    for (const list of LISTS) {
      const seen = new Set<string>();
      for (const entry of draft[list] ?? []) {
        const key = keyOf(list, entry.fields);
        const at = key === undefined || seen.has(key) ? undefined : this.indexes.get(key);
        if (at !== undefined) {
          const [earlier, later] =
            list === 'segments' ? aligned(this.lists[list][at], entry) : [this.lists[list][at], entry];
          this.lists[list][at] = this.amend(earlier, later);
        } else {
          if (key !== undefined && !seen.has(key)) this.indexes.set(key, this.lists[list].length);
          this.lists[list].push(entry);
        }
        if (key !== undefined) seen.add(key);
      }
    }
  }

  /** An entry that was there before keeps its place in the files. */
  replaceLists(document: Fields, place: string): void {
    const lists = LISTS.map((list) => [
      list,
      entriesOf(document[list]).map((fields) => ({
        ...(this.find(list, fields) ?? entryAt(place, {})),
        fields,
      })),
    ]);
    this.indexes.clear();
    for (const list of LISTS) this.lists[list] = [];
    this.addLists(Object.fromEntries(lists) as Draft);
  }

  find(list: ListName, fields: Fields): DraftEntry | undefined {
    return this.lists[list][this.indexes.get(keyOf(list, fields) ?? '') ?? -1];
  }

  document(): Fields {
    const lists = LISTS.filter((list) => this.lists[list].length > 0 || isAlwaysThere(LIST_FIELDS[list])).map(
      (list) => [list, this.lists[list].map(({ fields }) => fields)] as const,
    );
    return { ...Object.fromEntries(lists), ...this.settings.fields };
  }

  /** The fault with its place. A column that is missing is told at its table, and not for each row. */
  placed(fault: Fault): Fault {
    const { path, code } = fault;
    const [list, at, ...rest] = path;
    const entry =
      LISTS.includes(list as ListName) &&
      !(list in this.settings.fields) &&
      this.lists[list as ListName][at as number];
    if (!entry) return { ...fault, place: this.settings.placeOf(path) };
    const lack = code === 'MISSING_FIELD' && entry.lacks?.(rest);
    return lack ? { code, path: [], ...lack } : { ...fault, place: entry.placeOf(rest) };
  }

  private amend(earlier: DraftEntry, later: DraftEntry): DraftEntry {
    const merge = (old: unknown, value: unknown, path: string[]): unknown => {
      if (isRecord(old) && isRecord(value)) {
        const merged = Object.entries(value).map(
          ([name, part]) => [name, merge(old[name], part, [...path, name])] as const,
        );
        return { ...old, ...Object.fromEntries(merged) };
      }
      if (!earlier.givesWay && old != null && value != null && !isDeepStrictEqual(old, value)) {
        const message = `This replaces the ${path.at(-1)} ${quoted(typeof old === 'string' ? old : JSON.stringify(old))} of ${earlier.placeOf(path)}.`;
        this.findings.warn('REPLACED', message, later.placeOf(path));
      }
      return value ?? old;
    };
    const isEarlier = (path: Path): boolean => holds(earlier.fields, path) && !holds(later.fields, path);
    return {
      fields: merge(earlier.fields, later.fields, []) as Fields,
      placeOf: (path) => (isEarlier(path) ? earlier : later).placeOf(path),
    };
  }
}

export function keyOf(list: ListName, { id, from, to }: Fields): string | undefined {
  const ids = list === 'segments' ? [idOf(from), idOf(to)].sort() : [idOf(id)];
  return ids.includes(undefined) ? undefined : JSON.stringify([list, ids]);
}

function holds(value: unknown, [name, ...rest]: Path): boolean {
  if (name === undefined || !isRecord(value)) return value !== undefined;
  return holds(value[name], rest);
}

/** A segment may be named from either end. The later one sets the direction only where it is one-way. */
function aligned(earlier: DraftEntry, later: DraftEntry): [DraftEntry, DraftEntry] {
  if (earlier.fields.from === later.fields.from) return [earlier, later];
  return later.fields.oneWay === true ? [turned(earlier), later] : [earlier, turned(later)];
}

function turned(entry: DraftEntry): DraftEntry {
  return { ...entry, fields: reversed(entry.fields) };
}
