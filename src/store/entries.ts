// The lists of networks and scenarios. A row holds its entry whole, so that no field can be left behind.
import { append } from '../model/collections';
import type { Scenario } from '../model/scenario';
import { insertRows } from './rows';
import type { Database } from './store';

/** The fields that are also columns, for the keys that Postgres checks. */
const KEY_COLUMNS = {
  nodes: { id: 'id' },
  segments: { from: 'from_node', to: 'to_node' },
  vehicles: { id: 'id', home: 'home_node' },
  trips: { id: 'id', vehicle: 'vehicle', from: 'from_node', to: 'to_node' },
  demands: { id: 'id', site: 'site_node' },
};

type StoredList = keyof typeof KEY_COLUMNS;

export function insertEntries<List extends StoredList>(
  database: Database,
  list: List,
  owner: { version_id: string; network_version_id?: string },
  entries: Scenario[List],
): Promise<void> {
  const keys = Object.entries(KEY_COLUMNS[list]);
  const rows = entries.map((fields: object, ordinal) => ({
    ...owner,
    ...Object.fromEntries(keys.map(([field, column]) => [column, fields[field as keyof object]])),
    ordinal,
    fields,
  }));
  return insertRows(database, list, rows);
}

/** Reads the list of several versions, and gives a lookup of each one's. */
export async function readEntries<List extends StoredList>(
  { prisma }: Database,
  list: List,
  versionIds: readonly string[],
): Promise<(versionId: string) => Scenario[List]> {
  const rows = await prisma.$queryRawUnsafe<{ versionId: string; fields: string }[]>(
    `SELECT version_id AS "versionId", fields::text FROM ${list} WHERE version_id = ANY($1) ORDER BY ordinal`,
    versionIds,
  );
  const lists = new Map<string, unknown[]>();
  for (const { versionId, fields } of rows) append(lists, versionId, JSON.parse(fields));
  return (versionId) => (lists.get(versionId) ?? []) as Scenario[List];
}
