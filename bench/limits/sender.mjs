// The client of refusal.mjs. It sends what it is told to, and reports the answer.
import { connectSocket, graphql } from '../telemetry/client.mjs';
import { createClient } from 'graphql-ws';
import WebSocket from 'ws';

const REPORT = 'mutation($input: ReportPositionsInput!) { reportPositions(input: $input) { accepted } }';

const WAYS = {
  HTTP: (server, { query, variables }) => graphql(server, query, variables),
  async 'graphql-ws'({ url, key }, request) {
    const client = createClient({
      url: `${url.replace('http', 'ws')}/graphql`,
      webSocketImpl: WebSocket,
      connectionParams: { authorization: `Bearer ${key}` },
      retryAttempts: 0,
    });
    for await (const message of client.iterate(request)) return message;
  },
  async 'socket.io'(server, { variables }) {
    const socket = await connectSocket(server);
    return socket.emitWithAck('positions', variables.input).finally(() => socket.close());
  },
};

process.on('message', async ({ way, fixes = 0, fields, ...server }) => {
  const positions = Array(fixes).fill({ vehicleId: 'T1', at: '2026-03-01T06:00:00Z', node: 'A' });
  const request = fields
    ? { query: `{ caller { ${'role '.repeat(fields)} } }` }
    : { query: REPORT, variables: { input: { networkId: 'n', positions } } };
  const answer = await WAYS[way](server, request).then(
    JSON.stringify,
    (error) => error.message ?? `Closed with ${error.code}.`,
  );
  process.send(answer.slice(0, 130));
});
