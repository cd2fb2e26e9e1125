import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { get } from 'node:https';
import { join } from 'node:path';
import { generate } from 'selfsigned';
import WebSocket from 'ws';
import { serverSettings } from '../../src/cli/server/settings';
import { scratchFolder } from '../support/cli';
import { ADMIN_KEY } from '../support/client';
import { root } from '../support/examples';
import { startTestServer, type TestServer } from '../support/server';

const ALLOWED = 'https://control.example.com';
const FLAGS = { dataDir: 'unused', host: '127.0.0.1', port: 0, runs: 0, examples: false };
const scratch = scratchFolder();
let server: TestServer;
beforeAll(async () => (server = await startTestServer({ runs: 0, allowedOrigins: [ALLOWED] })));

const post = (body, headers = {}) =>
  fetch(`${server.url}/graphql`, {
    method: 'POST',
    body,
    headers: { authorization: `Bearer ${ADMIN_KEY}`, 'content-type': 'application/json', ...headers },
  });

async function upgradeStatus(url, options = {}) {
  const socket = new WebSocket(url.replace('http', 'ws'), 'graphql-transport-ws', options);
  const status = await once(socket, 'open').then(
    () => 101,
    ({ message }) => Number(/\d{3}/.exec(message)),
  );
  socket.terminate();
  return status;
}

test("only the dashboard's own origin and the allowed ones get in, by HTTP or by socket", async () => {
  for (const [origin, isAllowed] of [
    [server.url, true],
    [ALLOWED, true],
    [`${ALLOWED}.example.org`, false],
    ['null', false],
  ] as const) {
    const response = await post('{"query": "{ __typename }"}', { origin });
    expect([response.status, await upgradeStatus(`${server.url}/graphql`, { origin })]).toEqual(
      isAllowed ? [200, 101] : [403, 403],
    );
    expect(response.headers.get('access-control-allow-origin')).toBe(origin === ALLOWED ? ALLOWED : null);
  }
  const headers = {
    origin: ALLOWED,
    'access-control-request-method': 'POST',
    'access-control-request-headers': 'authorization',
  };
  const preflight = await fetch(`${server.url}/graphql`, { method: 'OPTIONS', headers });
  expect([preflight.status, preflight.headers.get('access-control-allow-headers')]).toEqual([
    204,
    'authorization',
  ]);
});

test.each([
  ['{"query": ', 'BAD_REQUEST'],
  ['', 'BAD_REQUEST'],
  ['[]', 'BAD_REQUEST'],
  ['{"query": "{ nothing }"}', 'GRAPHQL_VALIDATION_FAILED'],
  ['{"query": "query A { __typename }", "operationName": "B"}', 'OPERATION_RESOLUTION_FAILURE'],
  [
    '{"query": "query($n: Int) { runs(first: $n) { totalCount } }", "variables": {"n": "x"}}',
    'BAD_USER_INPUT',
  ],
  [
    '{"query": "mutation($at: DateTime) { createKey(input: {name: \\"x\\", role: VIEWER, expiresAt: $at}) { secret } }", "variables": {"at": "soon"}}',
    'BAD_USER_INPUT',
  ],
  ['{"query": "subscription { runUpdated(runId: 1) { id } }"}', 'BAD_REQUEST'],
])('the body %s is refused as %s, with no stack trace', async (body, code) => {
  const response = await post(body);
  const { errors }: any = await response.json();
  expect([response.status, errors[0].extensions]).toEqual([400, { code }]);
  expect(server.logged.filter(({ level }) => level === 'error')).toEqual([]);
});

test("a fault of the server's own goes to the log, and not to the client", async () => {
  jest.spyOn(server.deps.store.prisma.scenario, 'findMany').mockRejectedValue(new Error('a detail'));
  const answers = [
    await server.request('{ scenarios { totalCount } }'),
    await server.subscribe('{ scenarios { totalCount } }').ended,
  ];
  jest.restoreAllMocks();
  for (const { errors } of answers)
    expect(errors).toMatchObject([{ extensions: { code: 'INTERNAL_SERVER_ERROR' } }]);
  expect(JSON.stringify(answers)).not.toContain('a detail');
  expect(server.logged.filter(({ err }) => err?.message === 'a detail')).toHaveLength(2);
});

test("the dashboard needs no key, answers at the app's own addresses, and has a strict policy", async () => {
  const fetchPath = (path, accept = 'text/html') => fetch(`${server.url}${path}`, { headers: { accept } });
  const [home, view] = [await fetchPath('/'), await fetchPath('/scenarios/123')];
  expect([home.status, await view.text()]).toEqual([200, await home.text()]);
  expect(view.headers.get('content-security-policy')).toMatch(/^default-src 'self';(?!.*unsafe)/);

  const script = readdirSync(join(root, 'dist/dashboard/assets')).find((name) =>
    /^(index|main).*\.js$/.test(name),
  );
  const { headers } = await fetchPath(`/assets/${script}`, '*/*');
  expect([headers.get('content-encoding'), headers.get('cache-control')]).toEqual([
    expect.stringMatching(/gzip|br/),
    expect.stringContaining('immutable'),
  ]);

  const others = [
    await fetchPath('/assets/gone.js'),
    await fetchPath('/nothing', '*/*'),
    await fetchPath('/%E0'),
  ];
  expect([...others.map(({ status }) => status), await upgradeStatus(`${server.url}/nothing`)]).toEqual([
    404, 404, 400, 404,
  ]);
});

test('with a certificate, requests and sockets go over TLS', async () => {
  const extensions = [{ name: 'subjectAltName', altNames: [{ type: 7, ip: '127.0.0.1' }] }] as any;
  const pems = await generate([{ name: 'commonName', value: 'adit' }], {
    keyType: 'ec',
    algorithm: 'sha256',
    extensions,
  });
  const [tlsCert, tlsKey] = [scratch.write('cert.pem', pems.cert), scratch.write('key.pem', pems.private)];
  const { url } = await startTestServer({
    runs: 0,
    tls: serverSettings({ ...FLAGS, tlsCert, tlsKey }, {}).tls,
  });
  const [response] = await once(get(`${url}/readyz`, { ca: pems.cert }), 'response');
  expect([response.resume().statusCode, await upgradeStatus(`${url}/graphql`, { ca: pems.cert })]).toEqual([
    200, 101,
  ]);
  expect(() => serverSettings({ ...FLAGS, tlsCert: tlsKey, tlsKey: tlsCert }, {})).toThrow(
    'not a certificate and its key',
  );
});

test.each([
  [{ tlsCert: 'cert.pem' }, {}, 'go together'],
  [{ tlsCert: 'gone.pem', tlsKey: 'gone.pem' }, {}, "Can't read gone.pem"],
  [{ allowOrigin: ['*'] }, {}, 'takes an origin'],
  [{ allowOrigin: [`${ALLOWED}/page`] }, {}, 'takes an origin'],
  [{}, { DATABASE_URL: 'mysql://x' }, 'DATABASE_URL must'],
  [{}, { ADIT_MAX_TRIP: '5' }, 'Did you mean "ADIT_MAX_TRIPS"'],
  [{}, { ADIT_MAX_TRIPS: '1e3' }, 'ADIT_MAX_TRIPS must be a whole number'],
])('the settings %j %j are refused', (flags, env, message) => {
  expect(() => serverSettings({ ...FLAGS, ...flags }, env)).toThrow(message);
});

test('a port that is taken is refused in plain words', async () => {
  await expect(startTestServer({ port: Number(new URL(server.url).port) })).rejects.toThrow('it is in use');
});
