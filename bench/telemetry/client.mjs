import { setTimeout as sleep } from 'node:timers/promises';
import { createClient } from 'graphql-ws';
import { io } from 'socket.io-client';
import WebSocket from 'ws';

export async function graphql({ url, key }, query, variables) {
  const response = await fetch(`${url}/graphql`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', authorization: `Bearer ${key}` },
    body: JSON.stringify({ query, variables }),
  });
  const { data, errors } = await response.json();
  const [value] = Object.values(data ?? {});
  if (errors || value?.userErrors?.length) throw new Error(JSON.stringify(errors ?? value.userErrors[0]));
  return value;
}

/** The best schedule after a few moves. */
export async function planned(server, scenarioId, selection = '') {
  const start = `mutation { startRun(input: { scenarioId: "${scenarioId}", iterations: 20, seed: 1 }) { run { id } userErrors { message } } }`;
  const { run } = await graphql(server, start);
  while (!(await graphql(server, `{ run(id: "${run.id}") { finishedAt } }`)).finishedAt) await sleep(500);
  const [{ id }] = (await graphql(server, `{ run(id: "${run.id}") { front { id } } }`)).front;
  return graphql(server, `{ schedule(id: "${id}") { id ${selection} } }`);
}

export function connectSocket({ url, key }) {
  const socket = io(url, {
    auth: { token: key },
    transports: ['websocket'],
    forceNew: true,
    reconnection: false,
  });
  return new Promise((resolve, reject) =>
    socket.once('connect', () => resolve(socket)).once('connect_error', reject),
  );
}

/** Subscribes over a socket of its own, and resolves with the first message. */
export function follow({ url, key }, query, hear) {
  const client = createClient({
    url: `${url.replace('http', 'ws')}/graphql`,
    webSocketImpl: WebSocket,
    connectionParams: { authorization: `Bearer ${key}` },
  });
  return new Promise((resolve, error) =>
    client.subscribe({ query }, { next: ({ data }) => resolve(hear(data)), error, complete() {} }),
  );
}

export function percentile(values, share) {
  const sorted = Float64Array.from(values).sort();
  return sorted[Math.min(sorted.length - 1, Math.floor(share * sorted.length))];
}
