import { GraphQLError, type GraphQLFormattedError } from 'graphql';
import type { Logger } from 'pino';
import { INTERNAL_ERROR, refusalOf } from '../../../services/refusal';

/** graphql-js gives up where it would have to compare too many fields with each other, and does not say why. */
const TOO_INTRICATE =
  'The query repeats the same fields or fragments too often to be checked. Ask for each field once.';

/** GraphQL's own complaints about a query pass as they are. Anything that a resolver threw goes through `refusalOf`. */
export function formatError(
  log: Logger,
  formatted: GraphQLFormattedError,
  error: unknown,
): GraphQLFormattedError {
  let cause = error;
  while (cause instanceof GraphQLError && cause.originalError) cause = cause.originalError;
  const isAboutQuery =
    cause instanceof GraphQLError || (error instanceof GraphQLError && !error.path && error.nodes);
  if (isAboutQuery && formatted.message === 'Validation aborted.')
    return { ...formatted, message: TOO_INTRICATE };
  if (isAboutQuery) return formatted;
  if (!formatted.path && (cause as Error).name === 'RangeError')
    return {
      message: 'Syntax Error: The query is nested too deep.',
      extensions: { code: 'GRAPHQL_PARSE_FAILED' },
    };
  const { code, message } = refusalOf(cause);
  if (code === INTERNAL_ERROR)
    log.error({ err: cause, field: formatted.path?.join('.') }, 'A GraphQL field failed');
  return { ...formatted, message, extensions: { code } };
}
