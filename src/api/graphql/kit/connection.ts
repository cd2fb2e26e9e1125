// Lists that page. A cursor holds the sort key of its entry, so it stays good while entries come and go.
import { ArgsType, Field, Int, ObjectType, type ClassType } from 'type-graphql';
import { compareIds } from '../../../model/collections';
import { InputError } from '../../../model/fault';
import { limitError, type Limits } from '../../../services/limits';
import type { Listing } from '../../../store/listing';

export const DEFAULT_PAGE_SIZE = 100;

@ArgsType()
export class PageArgs {
  @Field(() => Int, { nullable: true, description: `How many to give; ${DEFAULT_PAGE_SIZE} by default.` })
  first?: number | null;

  @Field(() => String, { nullable: true, description: 'The `endCursor` of the page before.' })
  after?: string | null;
}

@ObjectType('PageInfo', { description: 'Where a page lies in its list.' })
class PageInfoType {
  @Field(() => Boolean, { description: 'Whether more follows.' })
  hasNextPage!: boolean;

  @Field(() => Boolean, { description: 'Whether this page was asked for with `after`.' })
  hasPreviousPage!: boolean;

  @Field(() => String, { nullable: true, description: 'The cursor of the first entry.' })
  startCursor?: string;

  @Field(() => String, {
    nullable: true,
    description: 'The cursor of the last entry. Give it as `after` for the next page.',
  })
  endCursor?: string;
}

export interface Page<Node> {
  nodes: Node[];
  edges: { node: Node; cursor: string }[];
  pageInfo: PageInfoType;
  readonly totalCount: number | Promise<number>;
}

/** Makes the types `NameConnection` and `NameEdge`. Call it once for a name. */
export function connectionOf(name: string, nodeType: () => ClassType): ClassType {
  @ObjectType(`${name}Edge`, { description: 'An entry of a list, with its cursor.' })
  class Edge {
    @Field(nodeType, { description: 'The entry.' })
    node!: unknown;

    @Field(() => String, { description: 'Give it as `after` for what follows this entry.' })
    cursor!: string;
  }

  @ObjectType(`${name}Connection`, { description: 'One page of a list.' })
  class Connection {
    @Field(() => [nodeType()], { description: 'The entries.' })
    nodes!: unknown[];

    @Field(() => [Edge], { description: 'The entries with their cursors.' })
    edges!: Edge[];

    @Field(() => PageInfoType, { description: 'How to go on.' })
    pageInfo!: PageInfoType;

    @Field(() => Int, { description: 'How many entries the whole list has.' })
    totalCount!: number;
  }
  return Connection;
}

/** `view` turns each entry of the page into what its GraphQL type reads. */
export async function pageOf<Entry, Node = Entry>(
  limits: Limits,
  { first, after }: PageArgs,
  { read, keyOf, count }: Listing<Entry>,
  view = (entry: Entry): Node | Promise<Node> => entry as unknown as Node,
): Promise<Page<Node>> {
  const size = first ?? Math.min(DEFAULT_PAGE_SIZE, limits.pageSize);
  if (size < 0)
    throw InputError.of('INVALID_VALUE', `"first" must be at least 0, but is ${size}.`, ['first']);
  if (size > limits.pageSize)
    throw limitError(limits, 'pageSize', `"first" asks for ${size} entries.`, ['first']);
  const found = await read(size + 1, after == null ? undefined : keyIn(after));
  const nodes: Node[] = await Promise.all(found.slice(0, size).map(async (entry) => view(entry)));
  const edges = nodes.map((node, at) => ({ node, cursor: cursorOf(keyOf(found[at])) }));
  const cursors = { startCursor: edges[0]?.cursor, endCursor: edges.at(-1)?.cursor };
  let total: number | Promise<number> | undefined;
  return {
    nodes,
    edges,
    pageInfo: { hasNextPage: found.length > size, hasPreviousPage: after != null, ...cursors },
    get totalCount() {
      // Prisma's queries are lazy, and would run again for each `then`.
      return (total ??= Promise.resolve(count()));
    },
  };
}

/** For things that people name, of which there are too few to need an index. Only those on the page are read whole. */
export function pageByName<Node extends Named>(
  limits: Limits,
  page: PageArgs,
  entries: readonly Named[],
  readWhole: (ids: string[]) => Promise<Map<string, Node>>,
): Promise<Page<Node>> {
  // A name holds no control character, so the tab sorts before all of it.
  const keyOf = ({ id, name }: Named): string => `${name.toLowerCase()}\t${id}`;
  const sorted = entries.toSorted((a, b) => compareIds(keyOf(a), keyOf(b)));
  return pageOf<Node>(limits, page, {
    async read(take, after = '') {
      const ids = sorted
        .filter((entry) => keyOf(entry) > after)
        .slice(0, take)
        .map(({ id }) => id);
      const nodes = await readWhole(ids);
      return ids.flatMap((id) => nodes.get(id) ?? []);
    },
    keyOf,
    count: () => entries.length,
  });
}

interface Named {
  id: string;
  name: string;
}

export function invalidCursor(): InputError {
  return InputError.of('INVALID_CURSOR', '"after" is not a cursor of this list.', ['after']);
}

const CURSOR_MARK = 'after:';

function cursorOf(key: string): string {
  return Buffer.from(CURSOR_MARK + key).toString('base64url');
}

function keyIn(cursor: string): string {
  const key = Buffer.from(cursor, 'base64url').toString().slice(CURSOR_MARK.length);
  if (cursorOf(key) !== cursor || key.includes('\0')) throw invalidCursor();
  return key;
}
