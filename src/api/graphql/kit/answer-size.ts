// A query's cost is only a guess, as lists that don't page have any length. So each is counted as the answer is made.
import { Kind, type GraphQLFieldResolver, type GraphQLResolveInfo, type SelectionSetNode } from 'graphql';
import { limitError } from '../../../services/limits';
import type { Context } from './context';

export type Resolver = GraphQLFieldResolver<unknown, Context, Record<string, unknown>>;

const widths = new WeakMap<SelectionSetNode, number>();

/** How many fields a selection has, at all depths. */
function widthOf(
  selectionSet: SelectionSetNode | undefined,
  fragments: GraphQLResolveInfo['fragments'],
): number {
  if (!selectionSet) return 1;
  let width = widths.get(selectionSet);
  if (width === undefined) {
    width = 0;
    for (const node of selectionSet.selections)
      width += widthOf(
        (node.kind === Kind.FRAGMENT_SPREAD ? fragments[node.name.value] : node).selectionSet,
        fragments,
      );
    widths.set(selectionSet, width);
  }
  return width;
}

/** For a field that gives a list. */
export function counted(resolve: Resolver): Resolver {
  return (source, args, context, info) => {
    const { answer, deps } = context;
    const count = (list: unknown): unknown => {
      if (!Array.isArray(list)) return list;
      for (const node of info.fieldNodes)
        answer.values += list.length * widthOf(node.selectionSet, info.fragments);
      if (answer.values <= deps.limits.answerValues) return list;
      throw limitError(
        deps.limits,
        'answerValues',
        'The answer has too many values. Ask for less at a time.',
      );
    };
    const list = resolve(source, args, context, info);
    return list instanceof Promise ? list.then(count) : count(list);
  };
}

/** For a subscription, whose every message is an answer of its own. */
export function countedAfresh(resolve: Resolver): Resolver {
  return (source, args, context, info) => {
    context.answer.values = 0;
    return resolve(source, args, context, info);
  };
}
