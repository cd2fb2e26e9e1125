import {
  HeaderMap,
  type ApolloServerPlugin,
  type GraphQLRequest,
  type GraphQLResponse,
} from '@apollo/server';
import { OperationTypeNode, type FormattedExecutionResult } from 'graphql';
import { isRecord } from '../../../model/shape';
import { KeyedRequest } from '../../../services/access/keyed-request';
import { bearerKey } from '../../../services/access/gate';
import { refusalOf } from '../../../services/refusal';
import { isOutage } from '../../../store/pool';
import type { Context } from '../kit/context';

const STATUS: Partial<Record<string, number>> = { IDEMPOTENCY_KEY_REUSED: 422, ALREADY_DONE: 409 };

/** A mutation that is sent again with its Idempotency-Key gets its first answer. */
export const idempotentAnswers: ApolloServerPlugin<Context> = {
  requestDidStart({ request, contextValue: context }) {
    const key = request.http?.headers.get('idempotency-key');
    if (key === undefined) return Promise.resolve();
    const { store } = context.deps;
    let isAnswered = false;
    return Promise.resolve({
      async responseForOperation({ operation }) {
        if (operation?.operation !== OperationTypeNode.MUTATION) return null;
        let answer: GraphQLResponse | null = null;
        try {
          const secret = bearerKey(request.http?.headers.get('authorization'))!;
          context.keyed = new KeyedRequest(store, { secret, key, input: inputOf(request) });
          const first = store.events.isConnected && (await context.keyed.firstAnswer());
          if (first) answer = responseOf(first);
        } catch (error) {
          // Stopping everyone must work while Postgres is away. Any other mutation will find that out for itself.
          if (!isOutage(error)) answer = refusal(error);
        }
        isAnswered = answer !== null;
        return answer;
      },
      async willSendResponse({ response }) {
        const { body } = response;
        // After an error, such as an outage, the request is to be tried again.
        if (!context.keyed || isAnswered || body.kind !== 'single' || body.singleResult.errors) return;
        if (!store.events.isConnected) return;
        try {
          body.singleResult = await context.keyed.keepAnswer(JSON.stringify(body.singleResult)).then(parsed);
        } catch (error) {
          if (isOutage(error)) return;
          const { http, body: refused } = refusal(error);
          Object.assign(response, { body: refused }).http.status = http.status;
        }
      },
    });
  },
};

/** The same whatever order the variables' fields are in. */
function inputOf({ query, operationName, variables }: GraphQLRequest): string {
  return JSON.stringify([query, operationName ?? null, variables ?? {}], (_, value: unknown) =>
    isRecord(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value,
  );
}

function parsed(answer: unknown): FormattedExecutionResult<Record<string, unknown>> {
  return JSON.parse(answer as string) as FormattedExecutionResult<Record<string, unknown>>;
}

function responseOf(answer: unknown, status?: number): GraphQLResponse {
  return {
    http: { status, headers: new HeaderMap() },
    body: { kind: 'single', singleResult: parsed(answer) },
  };
}

function refusal(error: unknown): GraphQLResponse {
  const { code, message, httpStatus } = refusalOf(error);
  return responseOf(
    JSON.stringify({ errors: [{ message, extensions: { code } }] }),
    STATUS[code] ?? httpStatus,
  );
}
