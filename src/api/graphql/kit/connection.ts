// Lists that page. A cursor holds the sort key of its entry, so it stays good while entries come and go.
import { ArgsType, Field, Int, ObjectType, type ClassType } from 'type-graphql';
import { InputError } from '../../../model/fault';
import { limitError, type Limits } from '../../../services/limits';
import { listingOf, type Listing } from '../../../store/listing';

export const DEFAULT_PAGE_SIZE = 100;

@ArgsType()
export class PageArgs {
  @Field(() => Int, { nullable: true, description: `How many to give; ${DEFAULT_PAGE_SIZE} by default.` })
  first?: number | null;

  @Field(() => String, { nullable: true, description: 'The `endCursor` of the page before.' })
  after?: string | null;

  @Field(() => Int, { nullable: true, description: 'In place of `first`: how many to give from the end.' })
  last?: number | null;

  @Field(() => String, {
    nullable: true,
    description: 'In place of `after`: the `startCursor` of the next page.',
  })
  before?: string | null;
}

@ObjectType('PageInfo', { description: 'Where a page lies in its list.' })
class PageInfoType {
  @Field(() => Boolean, { description: 'Whether more follows. Going back: whether `before` was given.' })
  hasNextPage!: boolean;

  @Field(() => Boolean, { description: 'Whether `after` was given. Going back: whether more comes before.' })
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

/** `view` turns each entry of the page into what its GraphQL type reads. One for which it has nothing is left out. */
export async function pageOf<Entry, Node = Entry>(
  limits: Limits,
  { first, after, last, before }: PageArgs,
  { read, readBack, keyOf, count }: Listing<Entry>,
  view = (entry: Entry): Node | Promise<Node | undefined> => entry as unknown as Node,
): Promise<Page<Node>> {
  const isBack = (last ?? before) != null;
  if (isBack && (first ?? after) != null)
    throw InputError.of('INVALID_VALUE', 'Give "first" and "after", or "last" and "before".', ['last']);
  const [name, cursor] = isBack ? ['last', before] : ['first', after];
  const size = first ?? last ?? Math.min(DEFAULT_PAGE_SIZE, limits.pageSize);
  if (size < 0) throw InputError.of('INVALID_VALUE', `"${name}" must be at least 0, but is ${size}.`, [name]);
  if (size > limits.pageSize)
    throw limitError(limits, 'pageSize', `"${name}" asks for ${size} entries.`, [name]);

  const key = cursor == null ? undefined : keyIn(cursor, isBack ? 'before' : 'after');
  const found = await (isBack ? readBack : read)(size + 1, key);
  const entries = isBack ? found.slice(0, size).reverse() : found.slice(0, size);
  const views = await Promise.all(entries.map(async (entry) => view(entry)));
  const edges = views.flatMap((node, at) => (node ? { node, cursor: cursorOf(keyOf(entries[at])) } : []));
  const [hasMore, hasCursor] = [found.length > size, cursor != null];
  const pageInfo = {
    hasNextPage: isBack ? hasCursor : hasMore,
    hasPreviousPage: isBack ? hasMore : hasCursor,
    startCursor: edges[0]?.cursor,
    endCursor: edges.at(-1)?.cursor,
  };
  let total: number | Promise<number> | undefined;
  return {
    nodes: edges.map(({ node }) => node),
    edges,
    pageInfo,
    get totalCount() {
      // Prisma's queries are lazy, and would run again for each `then`.
      return (total ??= Promise.resolve(count()));
    },
  };
}

/** For things that people name, of which there are too few to need an index. */
export function byName<Entry extends { id: string; name: string }>(entries: Entry[]): Listing<Entry> {
  // A name holds no control character, so the tab sorts before all of it.
  return listingOf(entries, ({ id, name }) => `${name.toLowerCase()}\t${id}`, 'rising');
}

export function invalidCursor(argument = 'after'): InputError {
  return InputError.of('INVALID_CURSOR', `"${argument}" is not a cursor of this list.`, [argument]);
}

const CURSOR_MARK = 'after:';

function cursorOf(key: string): string {
  return Buffer.from(CURSOR_MARK + key).toString('base64url');
}

function keyIn(cursor: string, argument: string): string {
  const key = Buffer.from(cursor, 'base64url').toString().slice(CURSOR_MARK.length);
  if (cursorOf(key) !== cursor || key.includes('\0')) throw invalidCursor(argument);
  return key;
}
