// A new id for a node, a vehicle or a job, carried to everything that names it.
import type { Path } from '../fault';
import { referencesIn, type Reference } from '../fields/references';
import { LIST_FIELDS } from '../fields/scenario';
import { nounOf, refused } from './editable';

const REFERRED_TO_AS = {
  nodes: 'node',
  vehicles: 'vehicle',
  trips: 'job',
  demands: 'job',
  activities: 'job',
} as const satisfies Record<string, Reference['refersTo']>;

export type NamedList = keyof typeof REFERRED_TO_AS;

export interface Rename {
  list: NamedList;
  from: string;
  to: string;
}

/** All at once, so that two ids may be swapped. Nothing is checked, and the scenario may be a faulty draft. */
export function withRenames<Draft extends object>(scenario: Draft, renames: readonly Rename[]): Draft {
  if (renames.length === 0) return scenario;
  const renamed = JSON.parse(JSON.stringify(scenario)) as Draft;
  const keyOf = (kind: string, id: unknown): string => JSON.stringify([kind, id]);
  const byList = new Map(renames.map(({ list, from, to }) => [keyOf(list, from), to]));
  const byKind = new Map(renames.map(({ list, from, to }) => [keyOf(REFERRED_TO_AS[list], from), to]));
  for (const { refersTo, id, path } of referencesIn(
    { type: 'record', name: 'Scenario', fields: LIST_FIELDS },
    scenario,
  ))
    if (byKind.has(keyOf(refersTo, id))) setAt(renamed, path, byKind.get(keyOf(refersTo, id)));
  for (const list of Object.keys(REFERRED_TO_AS))
    idsIn(scenario, list).forEach((id, at) => {
      if (byList.has(keyOf(list, id))) setAt(renamed, [list, at, 'id'], byList.get(keyOf(list, id)));
    });
  return renamed;
}

export function rename<Draft extends object>(
  scenario: Draft,
  list: NamedList,
  from: string,
  to: string,
): Draft {
  if (!idsIn(scenario, list).includes(from)) throw refused(`There is no ${nounOf(list)} "${from}".`);
  if (to === from) return scenario;
  if (to.trim() === '') throw refused(`The ${nounOf(list)} "${from}" needs a name.`);
  // Trips, demands and activities share their names, as `after` may mean any of them.
  for (const [other, kind] of Object.entries(REFERRED_TO_AS))
    if (kind === REFERRED_TO_AS[list] && idsIn(scenario, other).includes(to))
      throw refused(`The ${nounOf(other)} "${to}" has that name already.`);
  return withRenames(scenario, [{ list, from, to }]);
}

function idsIn(scenario: object, list: string): unknown[] {
  const entries = (scenario as Record<string, unknown>)[list];
  return Array.isArray(entries) ? entries.map((entry: { id?: unknown } | null) => entry?.id) : [];
}

function setAt(holder: unknown, [name, ...rest]: Path, value: unknown): void {
  const fields = holder as Record<string | number, unknown>;
  if (rest.length === 0) fields[name] = value;
  else setAt(fields[name], rest, value);
}
