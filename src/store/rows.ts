// Between the model's lists, where what is not given is absent, and rows, where it is null and order is a column.
import { append } from '../model/collections';
import { InputError } from '../model/fault';

export function toRows<Item, Owner>(
  items: readonly Item[],
  owner: Owner,
): (Item & Owner & { ordinal: number })[] {
  return items.map((item, ordinal) => ({ ...item, ...owner, ordinal }));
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
