// Many screens follow the same thing with the same query. Working out the answer once for all of them is what keeps a
// hundred followers of every vehicle's position affordable.
import { createSourceEventStream, execute, type ExecutionArgs, type ExecutionResult } from 'graphql';
import { mapItems } from '../../../services/map-items';
import type { Context } from '../kit/context';

const answers = new WeakMap<object, Map<string, ExecutionResult | Promise<ExecutionResult>>>();

/** As graphql-js's `subscribe`. A source marks an event as the same for every subscriber of a role by freezing it. */
export async function sharedSubscribe(
  args: ExecutionArgs,
): Promise<AsyncIterableIterator<ExecutionResult> | ExecutionResult> {
  const events = await createSourceEventStream(args);
  if (!(Symbol.asyncIterator in events)) return events;
  const { document, operationName, variableValues, contextValue } = args;
  const question = JSON.stringify([
    (contextValue as Context).caller.role,
    document.loc?.source.body,
    operationName,
    variableValues,
  ]);

  return mapItems(events[Symbol.asyncIterator](), (event) => {
    const answer = (): ExecutionResult | Promise<ExecutionResult> => execute({ ...args, rootValue: event });
    if (typeof event !== 'object' || event === null || !Object.isFrozen(event)) return answer();
    const known = answers.get(event) ?? new Map<string, ReturnType<typeof answer>>();
    const result = known.get(question) ?? Promise.resolve(answer()).then(quickToSend);
    answers.set(event, known.set(question, result));
    return result;
  });
}

/** Each socket turns the answer into JSON, which is slow for dates and for graphql-js's objects with no prototype. */
function quickToSend({ data, ...rest }: ExecutionResult): ExecutionResult {
  return { ...rest, data: JSON.parse(JSON.stringify(data ?? null)) as ExecutionResult['data'] };
}
