// What stays of a scenario when tables are imported onto it. A table replaces its own list, and of an entry that it
// names again, only the fields that it has a column for.
import { LIST_FIELDS } from '../../model/fields/scenario';
import type { Fields as Declared } from '../../model/fields/types';
import { entriesOf } from '../../model/sketch';
import { keyOf } from '../combination';
import { LISTS, type Draft, type DraftEntry, type Fields, type ListName } from '../draft';

const PLACE = 'the scenario so far';

export function keptSettings(scenario: Fields): Draft {
  return {
    settings: [
      keptEntry(
        Object.fromEntries(Object.entries(scenario).filter(([name]) => !LISTS.includes(name as ListName))),
      ),
    ],
  };
}

export function keptLists(scenario: Fields, drafts: Draft[]): Draft {
  const kept: Draft = Object.fromEntries(
    LISTS.map((list) => [list, keptOf(list, entriesOf(scenario[list]), drafts).map(keptEntry)]),
  );
  if (drafts.some((draft) => isWhole('segments', draft))) {
    // A node goes with its last road, unless a table names it.
    const named = drafts.flatMap(({ nodes = [], segments = [] }) => nodes.concat(segments));
    const ids = new Set(named.flatMap(({ fields }) => [fields.id, fields.from, fields.to]));
    kept.nodes = kept.nodes?.filter(({ fields }) => ids.has(fields.id));
  }
  return kept;
}

function keptEntry(fields: Fields): DraftEntry {
  return { fields, placeOf: () => PLACE, givesWay: true };
}

/** A table that lacks a column which each entry needs can only amend. So does one of nodes, which may list only some. */
function isWhole(list: ListName, { [list]: rows, columns }: Draft): boolean {
  const needed = Object.entries(declaredFields(list)).filter(
    ([name, { required }]) => required && name !== 'id',
  );
  return rows !== undefined && needed.length > 0 && needed.every(([name]) => columns?.includes(name) ?? true);
}

function declaredFields(list: ListName): Declared {
  return LIST_FIELDS[list].of.fields;
}

function keptOf(list: ListName, entries: Fields[], drafts: Draft[]): Fields[] {
  const declared = declaredFields(list);
  const parts = drafts.flatMap(({ part }) => (part?.list === list ? part.field : []));
  const rows = new Map(
    drafts.flatMap((draft) =>
      (draft[list] ?? []).map(
        ({ fields }) => [keyOf(list, fields), { fields, columns: draft.columns }] as const,
      ),
    ),
  );
  const rest = (entry: Fields): Fields => {
    const row = rows.get(keyOf(list, entry));
    const isKept = ([name, value]: [string, unknown]): boolean => {
      if (parts.includes(name)) return false;
      if (!row || ['id', ...(list === 'segments' ? ['from', 'to'] : [])].includes(name)) return true;
      // A default that was filled in from another field would not follow that field's new value.
      const isDefault =
        value === entry[declared[name]?.defaultFrom ?? ''] || (Array.isArray(value) && value.length === 0);
      return row.columns !== undefined && !row.columns.includes(name) && !isDefault;
    };
    return Object.fromEntries(Object.entries(entry).filter(isKept));
  };
  if (!drafts.some((draft) => isWhole(list, draft))) return entries.map(rest);
  // In the table's order, as a vehicle drives its trips in it.
  const known = new Map(entries.map((entry) => [keyOf(list, entry), entry]));
  return [...rows]
    .filter(([key]) => key !== undefined)
    .map(([key, { fields }]) => rest(known.get(key) ?? fields));
}
