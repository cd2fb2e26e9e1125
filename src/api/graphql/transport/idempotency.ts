// A mutation that is sent again with its Idempotency-Key gets its first answer, whichever way it comes.
import { HeaderMap, type ApolloServerPlugin, type GraphQLResponse } from '@apollo/server';
import {
  execute,
  GraphQLError,
  OperationTypeNode,
  type ExecutionArgs,
  type ExecutionResult,
  type FormattedExecutionResult,
} from 'graphql';
import { InputError } from '../../../model/fault';
import { isRecord } from '../../../model/shape';
import { bearerKey } from '../../../services/access/gate';
import { KeyedRequest } from '../../../services/access/keyed-request';
import { refusalOf } from '../../../services/refusal';
import { isOutage } from '../../../store/pool';
import type { Store } from '../../../store/store';
import type { Context } from '../kit/context';

const STATUS: Partial<Record<string, number>> = { IDEMPOTENCY_KEY_REUSED: 422, ALREADY_DONE: 409 };

type Answer = FormattedExecutionResult<Record<string, unknown>>;

interface Request {
  query?: string;
  operationName?: string | null;
  variables?: Record<string, unknown> | null;
  extensions?: Record<string, unknown> | null;
}

/** A message on a socket has no headers, so the key may also come among the request's extensions. */
export function keyedRequestOf(
  store: Store,
  secret: string,
  request: Request,
  header?: string,
): KeyedRequest | undefined {
  const key = header ?? request.extensions?.idempotencyKey ?? undefined;
  if (key === undefined) return undefined;
  if (typeof key !== 'string') throw InputError.of('INVALID_VALUE', '"idempotencyKey" must be text.');
  return new KeyedRequest(store, { secret, key, input: inputOf(request) });
}

export const idempotentAnswers: ApolloServerPlugin<Context> = {
  requestDidStart({ request, contextValue: context }) {
    let isAnswered = false;
    return Promise.resolve({
      async responseForOperation({ operation }) {
        if (operation?.operation !== OperationTypeNode.MUTATION) return null;
        const { headers } = request.http!;
        let response: GraphQLResponse | null;
        try {
          const secret = bearerKey(headers.get('authorization'))!;
          context.keyed = keyedRequestOf(context.deps.store, secret, request, headers.get('idempotency-key'));
          const first = await firstAnswer(context);
          response = first ? responseOf(first) : null;
        } catch (error) {
          response = refusal(error);
        }
        isAnswered = response !== null;
        return response;
      },
      async willSendResponse({ response }) {
        const { body } = response;
        if (isAnswered || body.kind !== 'single') return;
        try {
          body.singleResult = await keptAnswer(context, body.singleResult);
        } catch (error) {
          const { http, body: refused } = refusal(error);
          Object.assign(response, { body: refused }).http.status = http.status;
        }
      },
    });
  },
};

/** As graphql-js's `execute`, for a socket. */
export async function executeOnce(args: ExecutionArgs): Promise<ExecutionResult> {
  const context = args.contextValue as Context;
  try {
    return (await firstAnswer(context)) ?? (await keptAnswer(context, await execute(args)));
  } catch (error) {
    return { errors: [new GraphQLError('Refused', { originalError: error as Error })] };
  }
}

async function firstAnswer({ keyed, deps }: Context): Promise<Omit<Answer, 'errors'> | undefined> {
  const text = keyed && deps.store.events.isConnected && (await keyed.firstAnswer().catch(unlessOutage));
  return text ? (JSON.parse(text as string) as Answer) : undefined;
}

/** Gives the answer that counts. One with errors, as in an outage, is not kept: its request is to be tried again. */
async function keptAnswer<Result extends { errors?: unknown }>(
  { keyed, deps }: Context,
  result: Result,
): Promise<Result> {
  if (!keyed || result.errors || !deps.store.events.isConnected) return result;
  const text = await keyed.keepAnswer(JSON.stringify(result)).catch(unlessOutage);
  return text ? (JSON.parse(text as string) as Result) : result;
}

/** Stopping everyone must work while Postgres is away. Any other mutation will find that out for itself. */
function unlessOutage(error: unknown): undefined {
  if (!isOutage(error)) throw error;
}

/** The same whatever order the variables' fields are in. */
function inputOf({ query, operationName, variables }: Request): string {
  return JSON.stringify([query, operationName ?? null, variables ?? {}], (_, value: unknown) =>
    isRecord(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value,
  );
}

function responseOf(singleResult: Answer, status?: number): GraphQLResponse {
  return { http: { status, headers: new HeaderMap() }, body: { kind: 'single', singleResult } };
}

function refusal(error: unknown): GraphQLResponse {
  const { code, message, httpStatus } = refusalOf(error);
  return responseOf({ errors: [{ message, extensions: { code } }] }, STATUS[code] ?? httpStatus);
}
