// Lists that are read a page at a time.
import { compareIds } from '../model/collections';

export interface Listing<Entry> {
  /** Up to `take` entries, from the one that follows the sort key `after`. That key comes from a client. */
  read: (take: number, after?: string) => Entry[] | Promise<Entry[]>;
  keyOf: (entry: Entry) => string;
  /** Called only if the client asks for the total. */
  count: () => number | Promise<number>;
  /** As `read`, but from the end of the list towards its start. */
  readBack: (take: number, before?: string) => Entry[] | Promise<Entry[]>;
}

export interface NewestQuery {
  where: { id: { lt?: string; gt?: string } };
  orderBy: { id: 'asc' | 'desc' };
  take: number;
}

/** For entries that are all at hand, sorted by rising or by falling key. */
export function listingOf<Entry>(
  entries: readonly Entry[],
  keyOf: (entry: Entry) => string,
  order: 'rising' | 'falling',
): Listing<Entry> {
  const sign = order === 'rising' ? 1 : -1;
  const readBy =
    (direction: number) =>
    (take: number, beyond?: string): Entry[] =>
      entries
        .filter((entry) => beyond === undefined || direction * compareIds(keyOf(entry), beyond) > 0)
        .sort((a, b) => direction * compareIds(keyOf(a), keyOf(b)))
        .slice(0, take);
  return { read: readBy(sign), readBack: readBy(-sign), keyOf, count: () => entries.length };
}

/** For a table whose ids are UUIDs of version 7, which sort by age. Add what `read` is given to its Prisma query. */
export function newestFirst<Entry extends { id: string }>(
  read: (query: NewestQuery) => Promise<Entry[]>,
  count: () => Promise<number>,
): Listing<Entry> {
  return {
    readBack: (take, before) => read({ where: { id: { gt: before } }, orderBy: { id: 'asc' }, take }),
    read: (take, after) => read({ where: { id: { lt: after } }, orderBy: { id: 'desc' }, take }),
    keyOf: ({ id }) => id,
    count,
  };
}
