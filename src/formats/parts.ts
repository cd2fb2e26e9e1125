// The rows of tables such as Stops and Bends go into the entries that they name.
import { groupBy } from '../model/collections';
import { nounOf } from '../model/edits/editable';
import { idOf } from '../model/sketch';
import { didYouMean } from '../model/words';
import type { Combination } from './combination';
import type { Draft, DraftEntry, Fields, ListName } from './draft';
import { quoted, type Findings } from './findings';
import { OWNER } from './tables/columns';

// Each suggestion reads every id.
const MOST_SUGGESTIONS = 20;

export function addParts(tables: Draft[], all: Combination, findings: Findings): void {
  const parts = tables.flatMap(({ part }) => part ?? []);
  for (const same of groupBy(parts, ({ list, field }) => `${list}.${field}`).values()) {
    const [{ list, field }] = same;
    const rows = same.flatMap((part) => part.rows);
    for (const [owner, own] of groupBy(rows, (row) => all.find(list, ownerOf(row)))) {
      if (owner)
        fill(
          owner,
          field,
          list === 'segments' && ownerOf(own[0]).from !== owner.fields.from ? own.reverse() : own,
        );
      else
        own.forEach((row, at) =>
          reportOrphan(row, list, at < MOST_SUGGESTIONS ? all.lists[list] : [], findings),
        );
    }
  }
}

function ownerOf({ fields }: DraftEntry): Fields {
  return (fields[OWNER] ?? {}) as Fields;
}

function fill(owner: DraftEntry, field: string, rows: DraftEntry[]): void {
  const { placeOf, lacks } = owner;
  owner.fields = {
    ...owner.fields,
    [field]: rows.map(({ fields }) =>
      Object.fromEntries(Object.entries(fields).filter(([name]) => name !== OWNER)),
    ),
  };
  owner.placeOf = (path) => {
    const [name, at = 0, ...rest] = path;
    return name === field ? rows[at as number].placeOf(rest) : placeOf(path);
  };
  owner.lacks = (path) => (path[0] === field ? undefined : lacks?.(path));
}

function reportOrphan(row: DraftEntry, list: ListName, known: DraftEntry[], findings: Findings): void {
  if (list === 'segments')
    return findings.fault('UNKNOWN_SEGMENT', 'No segment joins these two nodes.', row.placeOf([]));
  const [id, noun, place] = [idOf(ownerOf(row).id), nounOf(list), row.placeOf([OWNER, 'id'])];
  if (id === undefined)
    return findings.fault('MISSING_FIELD', `Name the ${noun} in each of its rows.`, place);
  const advice = didYouMean(
    id,
    known.flatMap(({ fields }) => idOf(fields.id) ?? []),
  );
  findings.fault(`UNKNOWN_${noun.toUpperCase()}`, `There is no ${noun} ${quoted(id)}.${advice}`, place);
}
