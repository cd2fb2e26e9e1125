import { requireScope } from '../../src/services/access/caller';
import { cutOffDatabase, sql } from '../support/database';
import { startTestServer, type TestServer } from '../support/server';
import { smallSiteDocument } from '../support/small-site';
import { eventually } from '../support/wait';

let server: TestServer, other: TestServer, runId, networkId;
beforeAll(async () => {
  server = await startTestServer({ runs: 0 });
  other = await startTestServer({ runs: 0, databaseUrl: server.databaseUrl });
  const site = await server.importScenario(smallSiteDocument());
  networkId = site.networkId;
  runId = (await server.mutate('startRun', { scenarioId: site.scenarioId }, 'run { id }')).run.id;
});

async function openSocket(client) {
  const subscription = client.subscribe(
    'subscription($runId: ID!) { runUpdated(runId: $runId) { status } }',
    { runId },
  );
  await subscription.until();
  return subscription;
}

const auditOf = async (keyId) =>
  (
    await server.query(
      'query($keyId: ID) { auditLog(keyId: $keyId) { nodes { keyName action input outcome result } } }',
      { keyId },
    )
  ).auditLog.nodes;

test('revoking a key closes its sockets on every server, and no others', async () => {
  const [revoked, kept] = [await server.withRole('VIEWER'), await server.withRole('VIEWER')];
  const sockets = [await openSocket(revoked), await openSocket(other.withKey(revoked.key))];
  const bystander = await openSocket(other.withKey(kept.key));
  await server.mutate('revokeKey', { keyId: revoked.keyId });
  for (const { ended } of sockets)
    expect(await ended).toEqual({ closeCode: 4403, reason: 'This key was revoked.' });
  expect((await other.withKey(revoked.key).request('{ caller { role } }')).status).toBe(401);
  bystander.close();
  expect(await bystander.ended).toEqual({});
});

test('a key that expires loses its socket', async () => {
  const client = await server.withRole('VIEWER', { expiresAt: new Date(Date.now() + 3_600_000) });
  const { ended } = await openSocket(client);
  const now = Date.now;
  const clock = jest.spyOn(Date, 'now').mockImplementation(() => now() + 3_600_000);
  expect(await ended.finally(() => clock.mockRestore())).toEqual({
    closeCode: 4403,
    reason: 'This key has expired.',
  });
});

test.each([
  [{ role: 'VIEWER', vehicleId: 'A' }, 'vehicleId'],
  [{ role: 'DEVICE', networkId: 'nothing' }, 'networkId'],
  [{ role: 'DEVICE', expiresAt: '2020-01-01T00:00:00Z' }, 'expiresAt'],
  [{ role: 'DEVICE', name: '' }, 'name'],
])('the key %j is refused', async (input, field) => {
  expect(await server.attempt('createKey', { name: 'x', ...input }, 'secret')).toMatchObject({
    secret: null,
    userErrors: [{ path: [field] }],
  });
});

test("a device's key holds only for its network and vehicle", async () => {
  const device = await server.withRole('DEVICE', { networkId, vehicleId: 'A' });
  const caller = await other.deps.gate.authenticate(device.key);
  requireScope(caller, { networkId, vehicleId: 'A' });
  expect(() => requireScope(caller, { networkId, vehicleId: 'B' })).toThrow('only for vehicle "A"');
  expect(() => requireScope(caller, { networkId: 'another', vehicleId: 'A' })).toThrow('another network');
});

test('the audit log has who did what, and what was refused', async () => {
  const controller = await server.withRole('CONTROLLER');
  const { scenarioId } = await controller.importScenario(smallSiteDocument());
  await controller.attempt('cancelRun', { runId: 'nothing' });
  await controller.request(`mutation { removeNetwork(input: { networkId: "${networkId}" }) { removedId } }`);
  await controller.query('{ scenarios { totalCount } }');
  expect(await auditOf(controller.keyId)).toMatchObject([
    { action: 'removeNetwork', input: { networkId }, outcome: 'FORBIDDEN' },
    { action: 'cancelRun', input: { runId: 'nothing' }, outcome: 'NOT_FOUND' },
    {
      keyName: 'CONTROLLER',
      action: 'importScenario',
      input: { content: expect.stringMatching(/^\(\d+ characters\)$/) },
      outcome: 'OK',
      result: { scenarioId },
    },
  ]);
});

test('a secret reaches neither the database nor the log, even when it is given in place of an id', async () => {
  const { key: secret } = await server.withRole('VIEWER');
  await server.attempt('revokeKey', { keyId: secret });
  server.deps.log.error({ err: new Error(`Leaked ${secret}`) }, 'A fault');
  const stored = await sql(
    server.databaseUrl,
    'SELECT k::text FROM api_keys k UNION ALL SELECT a::text FROM audit_records a',
  );
  const everything = JSON.stringify([stored, server.logged]);
  expect(everything).toContain('Leaked (a key)');
  expect(everything).not.toContain(secret);
});

test('while Postgres is away keys hold and writes are refused; then all recovers, and nothing was missed', async () => {
  const [controller, doomed] = [await server.withRole('CONTROLLER'), await server.withRole('VIEWER')];
  const [kept, lost] = [await openSocket(controller), await openSocket(doomed)];
  const readiness = async () => (await fetch(`${server.url}/readyz`)).status;
  const cancel = () =>
    controller.request(`mutation { cancelRun(input: { runId: "${runId}" }) { run { status } } }`);
  // As if another server had revoked it, and the notification were lost.
  await sql(server.databaseUrl, 'UPDATE api_keys SET revoked_at = now() WHERE id = $1', [doomed.keyId]);

  const restore = await cutOffDatabase(server.databaseUrl);
  await eventually(async () => (await readiness()) === 503);
  expect(await controller.query('{ caller { role } }')).toEqual({ caller: { role: 'CONTROLLER' } });
  expect((await cancel()).errors).toMatchObject([{ extensions: { code: 'UNAVAILABLE' } }]);
  expect((await controller.request('{ scenarios { totalCount } }')).errors).toMatchObject([
    { extensions: { code: 'UNAVAILABLE' } },
  ]);

  await restore();
  await eventually(async () => (await readiness()) === 200);
  expect((await lost.ended).closeCode).toBe(4403);
  expect((await cancel()).data.cancelRun.run.status).toBe('CANCELLED');
  await kept.until(({ status }) => status === 'CANCELLED');
  await eventually(async () => (await auditOf(controller.keyId)).length === 2);
  expect(await auditOf(controller.keyId)).toMatchObject([{ outcome: 'OK' }, { outcome: 'UNAVAILABLE' }]);
});
