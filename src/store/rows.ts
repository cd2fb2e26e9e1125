// Between the model's lists, where what is not given is absent, and rows, where it is null and order is a column.
import { append } from '../model/collections';
import { InputError } from '../model/fault';
import type { Database } from './store';

const NODE_FIELDS = ['from', 'to', 'site', 'home'];

function columnOf(field: string): string {
  return NODE_FIELDS.includes(field) ? `${field}_node` : field.replace(/[A-Z]/g, '_$&').toLowerCase();
}

/**
 * Stores a list, with the fields of `owner` in each row. All rows go as one parameter: Prisma's `createMany` would
 * check each value on the event loop, and it drops the last digit of very large numbers.
 */
export async function insertList(
  { prisma }: Database,
  table: 'nodes' | 'segments' | 'vehicles' | 'trips' | 'demands' | 'scheduled_trips',
  owner: object,
  items: readonly object[],
  firstOrdinal = 0,
): Promise<void> {
  const rows = items.map((item, at) =>
    Object.fromEntries(
      Object.entries({ ...item, ...owner, ordinal: firstOrdinal + at }).map(([field, value]) => [
        columnOf(field),
        value,
      ]),
    ),
  );
  const sql = `INSERT INTO ${table} SELECT * FROM json_populate_recordset(NULL::${table}, $1::json)`;
  await prisma.$executeRawUnsafe(sql, JSON.stringify(rows));
}

/** The caller vouches for the type: the row was written from such an item. */
export function fromRow<Item>(row: object): Item {
  return Object.fromEntries(Object.entries(row).filter(([, value]) => value !== null)) as Item;
}

/** The rows of several versions, as a lookup of each version's list. */
export function listsOf<Item>(rows: { versionId: string }[]): (versionId: string) => Item[] {
  const lists = new Map<string, Item[]>();
  for (const { versionId, ...row } of rows) append(lists, versionId, fromRow<Item>(row));
  return (versionId) => lists.get(versionId) ?? [];
}

export function notFound(what: string, id: string, field = `${what}Id`): InputError {
  return InputError.of('NOT_FOUND', `There is no ${what} with the id ${JSON.stringify(id.slice(0, 200))}.`, [
    field,
  ]);
}
