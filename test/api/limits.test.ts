import { once } from 'node:events';
import { getIntrospectionQuery } from 'graphql';
import WebSocket from 'ws';
import { DEFAULT_LIMITS, limitVariable, type Limits } from '../../src/services/limits';
import { runChanged } from '../../src/services/runs/runs';
import { ADMIN_KEY } from '../support/client';
import { example } from '../support/examples';
import { startTestServer, type TestServer } from '../support/server';
import { smallSiteDocument } from '../support/small-site';
import { eventually } from '../support/wait';

let server: TestServer, runId, scenarioId;
beforeAll(async () => {
  server = await startTestServer({ runs: 0 });
  ({ scenarioId } = await server.importScenario(example('district')));
  runId = (await server.mutate('startRun', { scenarioId }, 'run { id }')).run.id;
});
afterEach(() => Object.assign(server.deps.limits, DEFAULT_LIMITS));

const refusalBy = (name: keyof Limits) => ({ message: expect.stringContaining(limitVariable(name)) });
const follow = (selection = 'status') => `subscription { runUpdated(runId: "${runId}") { ${selection} } }`;

/** A graphql-ws client with no library, which can misbehave. */
async function rawSocket(key = ADMIN_KEY) {
  const socket = new WebSocket(`${server.url.replace('http', 'ws')}/graphql`, 'graphql-transport-ws');
  const messages: any[] = [];
  socket.on('message', (data) => messages.push(JSON.parse(String(data))));
  const send = (message) => socket.send(JSON.stringify(message));
  await once(socket, 'open');
  send({ type: 'connection_init', payload: { authorization: `Bearer ${key}` } });
  await once(socket, 'message');
  return {
    socket,
    messages,
    send,
    subscribe: (id, query) => send({ id: String(id), type: 'subscribe', payload: { query } }),
  };
}

test('real use is within the limits', async () => {
  expect((await server.query(getIntrospectionQuery())).__schema.types.length).toBeGreaterThan(50);
  const { scenarios } = await server.query(
    '{ scenarios { nodes { nodes { id } segments { from bends { x } } trips { id } runs(first: 5) { nodes { front { id } } } } } }',
  );
  expect(scenarios.nodes[0].trips).toHaveLength(example('district').trips.length);
});

const nested = (levels) =>
  levels === 0 ? 'id' : `scenarios(first: 1) { nodes { network { ${nested(levels - 1)} } } }`;
const doubling = Array.from(
  { length: 60 },
  (_, at) => `fragment F${at} on Query { ...F${at + 1} ...F${at + 1} }`,
).join(' ');

test.each<[keyof Limits, string]>([
  ['queryDepth', `{ ${nested(6)} }`],
  [
    'queryCost',
    'query($n: Int = 1000) { scenarios(first: $n) { nodes { runs(first: $n) { nodes { front { id } } } } } }',
  ],
  ['queryCost', `{ ...F0 } ${doubling} fragment F60 on Query { __typename }`],
  [
    'queryCost',
    `{ ${Array.from({ length: 400 }, (_, at) => `s${at}: __schema { ...S }`).join(' ')} } fragment S on __Schema { types { name description fields { name description } } }`,
  ],
  [
    'queryCost',
    `{ scenario(id: 1) { ${Array.from({ length: 1000 }, (_, at) => `c${at}: content`).join(' ')} } }`,
  ],
  ['pageSize', '{ runs(first: 1001) { totalCount } }'],
])('a query past %s is refused, over HTTP and over a socket', async (name, query) => {
  const expected = [{ ...refusalBy(name), extensions: { code: 'LIMIT_EXCEEDED' } }];
  expect((await server.request(query)).errors).toMatchObject(expected);
  expect((await server.subscribe(query).ended).errors).toMatchObject(expected);
});

test('a query with too many tokens, or nested too deep to parse, is refused', async () => {
  for (const query of [
    `{ ${'__typename '.repeat(6000)} }`,
    '{ a '.repeat(100_000),
    `{ a(b: ${'['.repeat(4900)}) }`,
  ]) {
    expect(await server.request(query)).toMatchObject({
      status: 400,
      errors: [{ extensions: { code: 'GRAPHQL_PARSE_FAILED' } }],
    });
    expect((await server.subscribe(query).ended).errors).toMatchObject([
      { message: expect.stringContaining('Syntax Error') },
    ]);
  }
});

test("an answer's lists are capped, afresh for each message of a subscription", async () => {
  server.deps.limits.answerValues = example('district').nodes.length + 1;
  const { errors } = await server.request(
    `{ scenario(id: "${scenarioId}") { nodes { a: id ... { b: id } } } }`,
  );
  expect(errors).toMatchObject([refusalBy('answerValues')]);

  const { run } = await server.mutate('startRun', { scenarioId }, 'run { id }');
  const { until } = server.subscribe(
    `subscription { runUpdated(runId: "${run.id}") { status scenario { nodes { id } } } }`,
  );
  await until();
  await server.mutate('cancelRun', { runId: run.id });
  await until(({ status }) => status === 'CANCELLED');
});

test('a scenario past a size limit is refused by name', async () => {
  server.deps.limits.vehicles = 2;
  const { userErrors } = await server.attempt('importScenario', {
    content: JSON.stringify(smallSiteDocument()),
  });
  expect(userErrors).toMatchObject([{ ...refusalBy('vehicles'), path: ['vehicles'] }]);
});

test('only those who may upload get a large body, and a socket none', async () => {
  const padding = ' '.repeat(DEFAULT_LIMITS.messageBytes);
  const viewer = await server.withRole('VIEWER');
  expect((await server.request('{ __typename }', { padding })).status).toBe(200);
  expect(await viewer.request('{ __typename }', { padding })).toMatchObject({
    status: 413,
    errors: [refusalBy('messageBytes')],
  });
  expect(await server.request('{ __typename }', { padding: padding.repeat(8) })).toMatchObject({
    status: 413,
    errors: [refusalBy('bodyBytes')],
  });
  expect((await server.subscribe('{ __typename }', { padding }).ended).closeCode).toBe(1009);
});

test('a key that sends too fast is slowed, and another key is not', async () => {
  const [hasty, calm] = [await server.withRole('VIEWER'), await server.withRole('VIEWER')];
  server.deps.limits.requestsPerSecond = 2;
  const clock = jest.spyOn(performance, 'now').mockReturnValue(performance.now());
  const statuses: number[] = [];
  for (const client of [hasty, hasty, hasty, calm])
    statuses.push((await client.request('{ __typename }')).status);
  const { errors } = await hasty.subscribe('{ __typename }').ended;
  clock.mockRestore();
  expect([statuses, errors]).toMatchObject([[200, 200, 429, 200], [refusalBy('requestsPerSecond')]]);
  await eventually(async () => (await hasty.request('{ __typename }')).status === 200);
});

test('subscriptions and sockets are counted, and a client that vanishes leaves nothing behind', async () => {
  const viewer = await server.withRole('VIEWER');
  Object.assign(server.deps.limits, { subscriptions: 3, socketsPerKey: 1 });
  const { events } = server.deps.store;
  const listeners = events.listenerCount;
  const { socket, messages, subscribe } = await rawSocket(viewer.key!);
  for (const id of [1, 2, 3, 4]) subscribe(id, follow());
  await eventually(() => messages.length === 5);
  expect(messages.filter(({ type }) => type === 'error')).toMatchObject([
    { id: '4', payload: [refusalBy('subscriptions')] },
  ]);
  expect(await viewer.subscribe(follow()).ended).toEqual({
    closeCode: 1013,
    reason: expect.stringContaining(limitVariable('socketsPerKey')),
  });

  socket.terminate();
  await eventually(() => events.listenerCount === listeners);
  // This one is gone before its subscriptions have begun.
  const hasty = await rawSocket(viewer.key!);
  const subscribed = jest.spyOn(events, 'subscribe');
  for (const id of [1, 2, 3]) hasty.subscribe(id, follow());
  hasty.socket.close();
  await eventually(() => subscribed.mock.calls.length === 3 && events.listenerCount === listeners);
});

test('a client that stops reading gets the latest state when it reads again, not all that it missed', async () => {
  const { socket, messages, subscribe } = await rawSocket();
  subscribe(
    1,
    follow(`status scenario { ${['a', 'b', 'c', 'd', 'e'].map((alias) => `${alias}: content`).join(' ')} }`),
  );
  await eventually(() => messages.length === 2);
  socket.pause();
  const changes = 60;
  for (let change = 0; change < changes; change++) {
    await server.deps.store.transaction(async ({ prisma, publish }) => {
      await prisma.run.update({
        where: { id: runId },
        data: { status: change % 2 === 0 ? 'RUNNING' : 'QUEUED' },
      });
      publish(runChanged, runId, undefined);
    });
    await server.query(`{ run(id: "${runId}") { status } }`);
  }
  await server.mutate('cancelRun', { runId });
  socket.resume();
  await eventually(() => messages.at(-1).type === 'complete');
  expect(messages.at(-2).payload.data.runUpdated.status).toBe('CANCELLED');
  expect(messages.length).toBeLessThan(changes / 2);
  socket.close();
});

test('a batch far over the limit is refused before its positions are looked at', async () => {
  const own = await startTestServer();
  const text = 'mutation($input: ReportPositionsInput!) { reportPositions(input: $input) { accepted } }';
  // Looked at, each of these would be a fault of its own.
  const variables = { input: { networkId: 'n', positions: Array(30_000).fill({ at: 'never' }) } };
  expect(await own.request(text, variables)).toMatchObject({
    status: 413,
    errors: [{ message: expect.stringContaining('at most 10000'), extensions: { code: 'LIMIT_EXCEEDED' } }],
  });
  expect(await own.subscribe(text, variables).ended).toMatchObject({ closeCode: 1009 });
});

test('a query that repeats a field thousands of times is told so', async () => {
  const own = await startTestServer();
  const text = `{ caller { ${'role '.repeat(4900)} } }`;
  const told = [{ message: expect.stringContaining('Ask for each field once') }];
  expect((await own.request(text)).errors).toMatchObject(told);
  expect((await own.subscribe(text).ended).errors).toMatchObject(told);
});
