import { createClient } from 'graphql-ws';
import WebSocket from 'ws';
import { sql } from '../support/database';
import { startTestServer, type TestServer } from '../support/server';
import { quickSiteDocument, startShiftOn } from '../support/shift';

let server: TestServer, other: TestServer;
beforeAll(async () => {
  server = await startTestServer();
  other = await startTestServer({ databaseUrl: server.databaseUrl });
});

function queryOf(name, selection) {
  const type = `${name[0].toUpperCase()}${name.slice(1)}Input!`;
  return `mutation($input: ${type}) { it: ${name}(input: $input) { ${selection} userErrors { code } } }`;
}

async function sendBySocket({ url, key }, idempotencyKey, name, input, selection) {
  const socket = createClient({
    url: `${url.replace('http', 'ws')}/graphql`,
    webSocketImpl: WebSocket,
    connectionParams: { authorization: `Bearer ${key}` },
  });
  const request = { query: queryOf(name, selection), variables: { input }, extensions: { idempotencyKey } };
  const { data, errors }: any = await new Promise((next) =>
    socket.subscribe(request, { next, error: (errors) => next({ errors }), complete() {} }),
  );
  return data?.it ?? { code: errors[0].extensions.code };
}

async function send(client, key, name, input, selection) {
  const query = queryOf(name, selection);
  const response = await fetch(`${client.url}/graphql`, {
    method: 'POST',
    headers: {
      'content-type': 'application/json',
      authorization: `Bearer ${client.key}`,
      ...(key && { 'idempotency-key': key }),
    },
    body: JSON.stringify({ query, variables: { input } }),
  });
  const { data, errors } = JSON.parse(await response.text());
  return data?.it ?? { status: response.status, code: errors[0].extensions.code };
}

const importing = (client, key, name, by: any = send) =>
  by(
    client,
    key,
    'importScenario',
    { content: JSON.stringify(quickSiteDocument({ name })) },
    'scenario { id version }',
  );
const countNamed = async (name) =>
  (await sql(server.databaseUrl, 'SELECT FROM scenarios WHERE name = $1', [name])).length;
const loseAnswers = () => sql(server.databaseUrl, "DELETE FROM request_steps WHERE step = 'answer'");

test('an import that is sent to two servers at once, and again later, acts once', async () => {
  const answers = await Promise.all(
    [server, other, server, other].map((one) => importing(one, 'k1', 'Once')),
  );
  const { id } = answers[0].scenario;
  await server.mutate('updateScenario', {
    scenarioId: id,
    content: JSON.stringify(quickSiteDocument({ name: 'Once', trips: [] })),
  });
  answers.push(await importing(other, 'k1', 'Once'));
  expect(answers).toEqual(Array(5).fill({ scenario: { id, version: 1 }, userErrors: [] }));
  expect(await countNamed('Once')).toBe(1);
  await importing(server, undefined, 'Once');
  expect(await countNamed('Once')).toBe(2);
});

test('on a socket the key is an extension, and a retry may come either way', async () => {
  const first = await importing(server, 'k0', 'By socket', sendBySocket);
  expect(first.scenario.version).toBe(1);
  expect(await importing(other, 'k0', 'By socket', sendBySocket)).toEqual(first);
  expect(await importing(other, 'k0', 'By socket')).toEqual(first);
  await loseAnswers();
  expect(await importing(other, 'k0', 'By socket', sendBySocket)).toEqual(first);
  expect(await countNamed('By socket')).toBe(1);
  expect(await importing(server, 'k0', 'Other', sendBySocket)).toEqual({ code: 'IDEMPOTENCY_KEY_REUSED' });
  expect(await importing(server, 7, 'Other', sendBySocket)).toEqual({ code: 'INVALID_VALUE' });
});

test("a key can't be used for another input, and is its caller's own", async () => {
  await importing(server, 'k2', 'First');
  expect(await importing(server, 'k2', 'Second')).toEqual({ status: 422, code: 'IDEMPOTENCY_KEY_REUSED' });
  expect(await importing(server, 'k'.repeat(256), 'Second')).toEqual({ status: 400, code: 'INVALID_VALUE' });
  expect(await countNamed('Second')).toBe(0);
  await importing(await server.withRole('CONTROLLER'), 'k2', 'First');
  expect(await countNamed('First')).toBe(2);
});

test('where a server died between the commit and the answer, a shift starts once and a trip is added once', async () => {
  const { schedule } = await startShiftOn(server);
  const start = (client) =>
    send(client, 'k3', 'startShift', { scheduleId: schedule.id, replaceActive: true }, 'shift { id }');
  const started = await start(server);
  await loseAnswers();
  expect(await start(other)).toEqual(started);

  const shiftId = started.shift.id;
  const add = (client) =>
    send(client, 'k4', 'addTrip', { shiftId, vehicleId: 'C', from: 'P', site: 'S' }, 'action { id }');
  const added = await add(server);
  await loseAnswers();
  expect(added.userErrors).toEqual([]);
  expect(await add(other)).toEqual(added);
  expect(
    await sql(server.databaseUrl, 'SELECT FROM shift_actions WHERE shift_id = $1', [shiftId]),
  ).toHaveLength(1);
});

test('an edit whose answer was lost is said to be done, and not to be stale', async () => {
  const { scenarioId } = await server.importScenario(quickSiteDocument());
  const input = {
    scenarioId,
    expectedVersion: 1,
    content: JSON.stringify(quickSiteDocument({ name: 'New' })),
  };
  await send(server, 'k5', 'updateScenario', input, '');
  await loseAnswers();
  expect(await send(server, 'k5', 'updateScenario', input, '')).toEqual({
    status: 409,
    code: 'ALREADY_DONE',
  });
});

test("a new key's secret comes again, and is not in the database", async () => {
  const create = (client) => send(client, 'k6', 'createKey', { name: 'Cab', role: 'DEVICE' }, 'secret');
  const { secret } = await create(server);
  expect((await create(other)).secret).toBe(secret);
  const rows = await sql(server.databaseUrl, 'SELECT sealed FROM request_steps');
  expect(rows.filter(({ sealed }) => sealed.includes(secret))).toEqual([]);
});
