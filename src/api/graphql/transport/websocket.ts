import {
  getOperationAST,
  GraphQLError,
  OperationTypeNode,
  parse,
  validate,
  type ExecutionArgs,
  type GraphQLFormattedError,
  type GraphQLSchema,
} from 'graphql';
import {
  CloseCode,
  handleProtocols,
  makeServer,
  type Context as SocketContext,
  type SubscribePayload,
} from 'graphql-ws';
import { WebSocketServer, type WebSocket } from 'ws';
import type { Caller } from '../../../services/access/caller';
import { bearerKey } from '../../../services/access/gate';
import type { Part } from '../../../services/core';
import type { Dependencies } from '../../../services/dependencies';
import { limitError } from '../../../services/limits';
import { refusalOf } from '../../../services/refusal';
import type { HttpServer } from '../../http/http-server';
import { createContext } from '../kit/context';
import { dropLongBatches, refuseLargeBatch } from './batch-size';
import { formatError } from './errors';
import { executeOnce, keyedRequestOf } from './idempotency';
import { refuseLargeQuery } from './query-size';
import { sharedSubscribe } from './shared-subscribe';

const GOING_AWAY = 1001;
const MESSAGE_TOO_LARGE = 1009;
const TRY_AGAIN_LATER = 1013;
const SIGN_IN_MS = 10_000;
const PING_MS = 15_000;
/** Each subscription waits until its last message has left, so only a client that asks and never reads gets here. */
const MAX_UNSENT_BYTES = 64 * 1024 * 1024;

interface Client {
  socket: WebSocket;
  caller?: Caller;
}

type ClientContext = SocketContext<Record<string, unknown> | undefined, Client>;

export function graphqlOverWebSocket(deps: Dependencies, http: HttpServer, schema: GraphQLSchema): Part {
  const format = (errors: readonly GraphQLError[]): GraphQLFormattedError[] =>
    errors.map((error) => formatError(deps.log, error.toJSON(), error));
  const protocol = makeServer<Record<string, unknown> | undefined, Client>({
    connectionInitWaitTimeout: SIGN_IN_MS,
    execute: executeOnce,
    subscribe: sharedSubscribe,
    onConnect: (context) => signIn(deps, context),
    onSubscribe: (context, _id, payload) => {
      try {
        return prepare(deps, schema, context, payload);
      } catch (error) {
        return [
          error instanceof GraphQLError
            ? error
            : new GraphQLError('Refused', { originalError: error as Error }),
        ];
      }
    },
    onNext: (_context, _id, _payload, _args, { data, errors }) => errors && { data, errors: format(errors) },
    onError: (_context, _id, _payload, errors) => format(errors),
  });

  const server = new WebSocketServer({
    noServer: true,
    maxPayload: deps.limits.messageBytes,
    handleProtocols,
  });
  http.onUpgrade('/graphql', (request, stream, head) =>
    server.handleUpgrade(request, stream, head, (socket) => {
      const fail = (error: unknown): void => {
        deps.log.error({ err: error }, 'A GraphQL socket failed');
        socket.close(CloseCode.InternalServerError, 'The server failed.');
      };
      const closed = protocol.opened(
        {
          protocol: socket.protocol,
          send: (message) => send(socket, message),
          close: (code, reason) => socket.close(code, reason),
          onMessage: (handle) =>
            socket.on('message', (data: Buffer) => {
              try {
                refuseLargeBatch(data);
              } catch (error) {
                return socket.close(MESSAGE_TOO_LARGE, refusalOf(error).message);
              }
              handle(data.toString()).catch(fail);
            }),
        },
        { socket },
      );
      // ws closes the socket itself after a bad or oversized frame.
      socket.on('error', () => {}).once('close', () => void closed().catch(fail));
      dropWhenDead(socket);
    }),
  );
  return {
    stop() {
      for (const socket of server.clients) socket.close(GOING_AWAY, 'The server is stopping.');
      server.close();
    },
  };
}

function secretOf(connectionParams: ClientContext['connectionParams']): string | undefined {
  return bearerKey(connectionParams?.authorization ?? connectionParams?.Authorization);
}

async function signIn(
  { gate }: Dependencies,
  { connectionParams, extra: client }: ClientContext,
): Promise<boolean> {
  const { socket } = client;
  try {
    const caller = await gate.authenticate(secretOf(connectionParams));
    if (socket.readyState !== socket.OPEN) return false;
    socket.once(
      'close',
      gate.holdSocket(caller, (reason) => socket.close(CloseCode.Forbidden, reason)),
    );
    client.caller = caller;
    return true;
  } catch (error) {
    const { code, message } = refusalOf(error);
    socket.close(code === 'UNAUTHENTICATED' ? CloseCode.Forbidden : TRY_AGAIN_LATER, message);
    return false;
  }
}

function prepare(
  deps: Dependencies,
  schema: GraphQLSchema,
  { extra, subscriptions, connectionParams }: ClientContext,
  request: SubscribePayload,
): ExecutionArgs | readonly GraphQLError[] {
  const { gate, limits } = deps;
  const { query, operationName, variables } = request;
  // graphql-ws takes no operation before `signIn` has succeeded.
  const caller = extra.caller!;
  gate.spend(caller);
  if (Object.keys(subscriptions).length > limits.subscriptions)
    throw limitError(limits, 'subscriptions', 'This socket has too many operations open.');
  const document = parse(query, { maxTokens: limits.queryTokens });
  const errors = validate(schema, document);
  if (errors.length > 0) return errors;
  const operation = getOperationAST(document, operationName);
  if (operation) refuseLargeQuery(limits, { schema, document, operation, variables });
  const contextValue = createContext(deps, caller);
  dropLongBatches(contextValue, request);
  if (operation?.operation === OperationTypeNode.MUTATION)
    contextValue.keyed = keyedRequestOf(deps.store, secretOf(connectionParams)!, request);
  return { schema, document, operationName, variableValues: variables, contextValue };
}

/** Settles when the message has left, which is what holds a slow client's subscriptions back. */
function send(socket: WebSocket, message: string): Promise<void> {
  if (socket.bufferedAmount > MAX_UNSENT_BYTES) socket.terminate();
  return new Promise((resolve) => socket.send(message, () => resolve()));
}

function dropWhenDead(socket: WebSocket): void {
  let hasAnswered = true;
  const timer = setInterval(() => {
    if (!hasAnswered) return socket.terminate();
    hasAnswered = false;
    socket.ping();
  }, PING_MS);
  socket.on('pong', () => (hasAnswered = true)).once('close', () => clearInterval(timer));
}
