import { ApolloServer, type ApolloServerPlugin } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import { expressMiddleware } from '@as-integrations/express5';
import express from 'express';
import { GraphQLError, OperationTypeNode, type GraphQLSchema } from 'graphql';
import { hasRole, type Caller } from '../../../services/access/caller';
import { bearerKey } from '../../../services/access/gate';
import type { Part } from '../../../services/core';
import type { Dependencies } from '../../../services/dependencies';
import type { HttpServer } from '../../http/http-server';
import { createContext, type Context } from '../kit/context';
import { dropLongBatches, refuseLargeBatch } from './batch-size';
import { formatError } from './errors';
import { idempotentAnswers } from './idempotency';
import { refuseLargeQuery } from './query-size';

const BAD_REQUEST = { http: { status: 400 } };

const checkOperation: ApolloServerPlugin<Context> = {
  requestDidStart: () =>
    Promise.resolve({
      // eslint-disable-next-line @typescript-eslint/require-await -- Apollo wants a promise
      async didResolveOperation({ schema, document, operation, request, contextValue }) {
        if (!operation) return;
        dropLongBatches(contextValue, request);
        if (operation.operation === OperationTypeNode.SUBSCRIPTION) {
          const extensions = { ...BAD_REQUEST, code: 'BAD_REQUEST' };
          throw new GraphQLError('A subscription needs a WebSocket, with graphql-ws.', { extensions });
        }
        try {
          refuseLargeQuery(contextValue.deps.limits, {
            schema,
            document,
            operation,
            variables: request.variables,
          });
        } catch (error) {
          throw new GraphQLError('Too large', { originalError: error as Error, extensions: BAD_REQUEST });
        }
      },
    }),
};

export function graphqlOverHttp(deps: Dependencies, http: HttpServer, schema: GraphQLSchema): Part {
  const { gate, limits, log } = deps;
  const apollo = new ApolloServer<Context>({
    schema,
    logger: log,
    introspection: true,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    persistedQueries: false,
    // A browser sends no key by itself, so a forged request has none.
    csrfPrevention: false,
    parseOptions: { maxTokens: limits.queryTokens },
    formatError: (formatted, error) => formatError(log, formatted, error),
    plugins: [
      idempotentAnswers,
      checkOperation,
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
    ],
  });
  const [readUpload, readMessage] = [limits.bodyBytes, limits.messageBytes].map((limit) =>
    express.json({ limit, verify: (_request, _response, body) => refuseLargeBatch(body) }),
  );
  return {
    async start() {
      await apollo.start();
      http.routes.all(
        '/graphql',
        // A browser that opens the address gets the dashboard, which has the explorer there.
        ({ method, headers, query }, _response, next) => {
          const isVisit = method === 'GET' && headers.accept?.includes('text/html') && !('query' in query);
          next(isVisit ? 'route' : undefined);
        },
        // The key is checked before a byte of the body is read.
        async (request, response, next) => {
          const caller = await gate.authenticate(bearerKey(request.headers.authorization));
          gate.spend(caller);
          response.set('Cache-Control', 'no-store').locals.caller = caller;
          (hasRole(caller, ['controller']) ? readUpload : readMessage)(request, response, next);
        },
        (request, _response, next) => {
          // Without a body, the middleware would blame the server's set-up and not the request.
          request.body ??= {};
          next();
        },
        expressMiddleware(apollo, {
          context: ({ res }) => Promise.resolve(createContext(deps, res.locals.caller as Caller)),
        }),
      );
    },
    stop: () => apollo.stop(),
  };
}
