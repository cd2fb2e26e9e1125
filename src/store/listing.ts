// Lists that are read a page at a time.

export interface Listing<Entry> {
  /** Up to `take` entries, from the one that follows the sort key `after`. That key comes from a client. */
  read: (take: number, after?: string) => Entry[] | Promise<Entry[]>;
  keyOf: (entry: Entry) => string;
  /** Called only if the client asks for the total. */
  count: () => number | Promise<number>;
}

export interface NewestQuery {
  where: { id: { lt?: string } };
  orderBy: { id: 'desc' };
  take: number;
}

/** For a table whose ids are UUIDs of version 7, which sort by age. Add what `read` is given to its Prisma query. */
export function newestFirst<Entry extends { id: string }>(
  read: (query: NewestQuery) => Promise<Entry[]>,
  count: () => Promise<number>,
): Listing<Entry> {
  return {
    read: (take, after) => read({ where: { id: { lt: after } }, orderBy: { id: 'desc' }, take }),
    keyOf: ({ id }) => id,
    count,
  };
}
