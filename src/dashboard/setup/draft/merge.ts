// Combines two edits of one scenario, entry by entry and field by field.
import type { Path } from '../../../model/fault';
import { entryName, isEntry, isListName, isSame, type ScenarioDraft, type DraftEntry } from './draft';

export interface Merged {
  draft: ScenarioDraft;
  /** Where both changed the same thing in different ways, and `mine` was taken. An entry goes by its name. */
  clashes: Path[];
}

export function merge(base: ScenarioDraft, mine: ScenarioDraft, theirs: ScenarioDraft): Merged {
  const clashes: Path[] = [];

  const value = (was: unknown, own: unknown, other: unknown, path: Path): unknown => {
    if (isSame(own, was)) return other;
    if (isSame(other, was) || isSame(own, other)) return own;
    if (path.length === 1 && isListName(path[0])) return list([was, own, other] as DraftEntry[][], path);
    if (isEntry(was) && isEntry(own) && isEntry(other)) {
      const names = Object.keys({ ...other, ...own });
      return Object.fromEntries(
        names.map((name) => [name, value(was[name], own[name], other[name], [...path, name])]),
      );
    }
    clashes.push(path);
    return own;
  };

  const list = (lists: (DraftEntry[] | undefined)[], path: Path): unknown[] => {
    const [was, own, other] = lists.map(
      (entries = []) => new Map(entries.map((entry) => [entryName(entry), entry])),
    );
    // A vehicle drives its trips in their order, so whoever changed the order decides it.
    const kept = (names: Iterable<string>): string[] =>
      [...names].filter((name) => was.has(name) && own.has(name));
    const [first, second] = isSame(kept(own.keys()), kept(was.keys())) ? [other, own] : [own, other];
    return [...new Set([...first.keys(), ...second.keys()])]
      .map((name) => value(was.get(name), own.get(name), other.get(name), [...path, name]))
      .filter((entry) => entry !== undefined);
  };

  return { draft: value(base, mine, theirs, []) as ScenarioDraft, clashes };
}
