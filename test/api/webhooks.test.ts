import { Webhook } from 'standardwebhooks';
import { lookUpPublic, refusePrivateUrl } from '../../src/services/webhooks/addresses';
import { queueEvents } from '../../src/store/webhooks/queue';
import { startReceiver } from '../support/receiver';
import { startTestServer, type TestServer } from '../support/server';
import { planOn, quickSiteDocument, shiftOn, startShiftOn } from '../support/shift';
import { siteOn } from '../support/telemetry';
import { eventually } from '../support/wait';

let server: TestServer;
beforeAll(async () => (server = await startTestServer({ allowsPrivateWebhooks: true })));

const hook = (networkId, { url }, more = {}, client = server) =>
  client.mutate('createWebhook', { networkId, url, ...more }, 'secret webhook { id }');
const typesOf = ({ received }) =>
  received.map(({ event: { type, data } }) => [type, data.tripId ?? data.activityId].join(' ').trim());
const logOf = async (networkId, client = server) =>
  (
    await client.query(
      `{ webhooks(networkId: "${networkId}") { nodes { deliveries { nodes { attempts outcome dueAt deliveredAt } } } } }`,
    )
  ).webhooks.nodes[0].deliveries.nodes;
const queue = (networkId, { store } = server.deps) =>
  store.transaction((transaction) =>
    queueEvents(transaction, networkId, [{ type: 'alert.raised', at: new Date(), data: {} }]),
  );

test("a shift's events arrive in order, signed so that the specification's own library takes them", async () => {
  const [a, b] = quickSiteDocument().trips;
  const trips = [a, { ...b, earliestStartSeconds: 3600 }];
  const { networkId, scenarioId } = await server.importScenario(quickSiteDocument({ trips }));
  const schedule = await planOn(server, scenarioId);
  const [all, shiftsOnly] = [await startReceiver(), await startReceiver()];
  const { secret } = await hook(networkId, all);
  await hook(networkId, shiftsOnly, { kinds: ['SHIFT'] });
  await server.mutate('startRehearsal', { scheduleId: schedule.id });
  const { shift } = await server.mutate('startShift', { scheduleId: schedule.id }, 'shift { id }');
  const driven = shiftOn(server, shift.id, networkId);
  await driven.act('cancelTrip', { tripId: 'B/1' });
  await driven.drive('A');
  await eventually(() => [all, shiftsOnly].every((one) => typesOf(one).includes('shift.ended')));

  expect(typesOf(all).filter((type) => !type.startsWith('alert'))).toEqual([
    'shift.started',
    'trip.cancelled B/1',
    'trip.started A/1',
    'trip.ended A/1',
    'shift.ended',
  ]);
  expect(typesOf(shiftsOnly)).toEqual(['shift.started', 'shift.ended']);
  expect(all.received.at(-1)!.event.data).toMatchObject({ networkId, shiftId: shift.id, status: 'FINISHED' });
  for (const { body, headers, event } of all.received)
    expect(new Webhook(secret).verify(body, headers as any)).toEqual(event);
  const [{ body, headers }] = shiftsOnly.received;
  expect(() => new Webhook(secret).verify(body, headers as any)).toThrow('signature');
});

test('an alert is told when it is raised and when it is cleared', async () => {
  const shift = await startShiftOn(server, quickSiteDocument());
  const receiver = await startReceiver();
  await hook(shift.networkId, receiver, { kinds: ['ALERT'] });
  await shift.report(shift.first, 'S');
  await eventually(() => receiver.received.length > 0);
  await server.mutate('endShift', { shiftId: shift.shiftId });
  const [{ event: raised }] = receiver.received;
  expect(raised).toMatchObject({
    type: 'alert.raised',
    data: { vehicleId: shift.first, message: expect.any(String) },
  });
  await eventually(() =>
    receiver.received.some(
      ({ event }) => event.type === 'alert.cleared' && event.data.alertId === raised.data.alertId,
    ),
  );
});

test("an activity's start and end are told", async () => {
  const shift = await startShiftOn(
    server,
    quickSiteDocument({ activities: [{ id: 'cure', durationSeconds: 600 }] }),
  );
  const receiver = await startReceiver();
  await hook(shift.networkId, receiver, { kinds: ['ACTIVITY'] });
  for (const action of ['startActivity', 'endActivity'])
    expect((await shift.act(action, { activityId: 'cure' })).userErrors).toEqual([]);
  await eventually(() => receiver.received.length === 2);
  expect(typesOf(receiver)).toEqual(['activity.started cure', 'activity.ended cure']);
});

test('a head-on is told, also with no shift', async () => {
  const site = await siteOn(server);
  const receiver = await startReceiver();
  await hook(site.networkId, receiver);
  await site.report([
    site.fix('A', 0, 'N'),
    site.fix('A', 40, 'BAY'),
    site.fix('B', 5, 'BAY'),
    site.fix('B', 45, 'N'),
  ]);
  await eventually(() => receiver.received.length > 0);
  expect(receiver.received[0].event).toMatchObject({
    type: 'conflict.observed',
    data: { kind: 'headOn', vehicleIds: ['A', 'B'] },
  });
});

test('a redirect is not followed, and the message is tried again under its id, after a restart too', async () => {
  const own = await startTestServer({ allowsPrivateWebhooks: true });
  const { networkId } = await siteOn(own);
  const receiver = await startReceiver((response, number) =>
    (number === 0 ? response.writeHead(307, { location: '/moved' }) : response).end(),
  );
  await hook(networkId, receiver, {}, own);
  await queue(networkId, own.deps);
  await eventually(async () => (await logOf(networkId, own))[0].outcome);
  await own.stop();
  const next = await startTestServer({ allowsPrivateWebhooks: true, databaseUrl: own.databaseUrl });
  await eventually(async () => (await logOf(networkId, next))[0].deliveredAt);
  expect(await logOf(networkId, next)).toMatchObject([{ attempts: 2, outcome: 'HTTP 200', dueAt: null }]);
  const id = receiver.received[0].headers['webhook-id'];
  expect(receiver.received.map(({ path, headers }) => [path, headers['webhook-id']])).toEqual([
    ['/hook', id],
    ['/hook', id],
  ]);
});

test('an event that is rolled back is not sent, and a receiver that hangs holds up no other', async () => {
  const { networkId } = await siteOn(server);
  const [hanging, quick] = [await startReceiver(() => {}), await startReceiver()];
  for (const receiver of [hanging, quick]) await hook(networkId, receiver);
  const failing = server.deps.store.transaction(async (transaction) => {
    await queueEvents(transaction, networkId, [{ type: 'shift.ended', at: new Date(), data: {} }]);
    throw new Error('undone');
  });
  await expect(failing).rejects.toThrow('undone');
  for (let count = 0; count < 3; count++) await queue(networkId);
  await eventually(() => quick.received.length === 3);
  expect([typesOf(quick), hanging.received.length]).toEqual([Array(3).fill('alert.raised'), 1]);
});

describe('the check of an address, which makes no connection', () => {
  const isRefused = (host) => {
    try {
      refusePrivateUrl(new URL(`https://${host}/`));
      return false;
    } catch {
      return true;
    }
  };

  test('it refuses private and link-local addresses, however they are written', () => {
    const hosts = [
      'localhost',
      'a.localhost.',
      '127.1',
      '0x7f000001',
      '0.0.0.0',
      '10.2.3.4',
      '172.31.0.1',
      '192.168.1.1',
      '169.254.7.7',
      '100.64.0.1',
      '[::1]',
      '[::]',
      '[fe80::1]',
      '[fd12::1]',
      '[::ffff:10.0.0.1]',
    ];
    expect(hosts.filter((host) => !isRefused(host))).toEqual([]);
    expect(['hooks.example.com', '203.0.113.7', '172.32.0.1', '[2001:db8::1]'].filter(isRefused)).toEqual([]);
  });

  test('it refuses a name by the addresses that it has', async () => {
    const outcome = (host) =>
      new Promise((resolve) =>
        lookUpPublic(host, {}, (error, address) => resolve(error?.message ?? address)),
      );
    expect(await outcome('localhost')).toContain('private or link-local');
    expect(await outcome('203.0.113.7')).toBe('203.0.113.7');
  });

  test('without the setting, a receiver on this machine is refused: at once, and if the setting was taken away', async () => {
    const lax = await startTestServer({ allowsPrivateWebhooks: true });
    const [{ networkId }, receiver] = [await siteOn(lax), await startReceiver()];
    await hook(networkId, receiver, {}, lax);
    await lax.stop();
    const strict = await startTestServer({ databaseUrl: lax.databaseUrl });
    const codeFor = async (url) =>
      (await strict.attempt('createWebhook', { networkId, url })).userErrors[0].code;
    expect([await codeFor(receiver.url), await codeFor('not an address')]).toEqual([
      'PRIVATE_ADDRESS',
      'INVALID_VALUE',
    ]);
    await queue(networkId, strict.deps);
    await eventually(async () =>
      (await logOf(networkId, strict))[0].outcome?.includes('private or link-local'),
    );
    expect(receiver.received).toEqual([]);
  });
});
