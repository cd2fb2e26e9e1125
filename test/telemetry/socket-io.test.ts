import { feedAdvanced } from '../../src/store/telemetry/feed';
import { startTestServer, type TestServer } from '../support/server';
import { connectSocket, shiftOn, siteOn } from '../support/telemetry';
import { eventually } from '../support/wait';

let server: TestServer;
let other: TestServer;
beforeAll(async () => {
  server = await startTestServer();
  const limits = { messageBytes: 10_000, subscriptions: 2, requestsPerSecond: 20 };
  other = await startTestServer({
    databaseUrl: server.databaseUrl,
    limits,
    allowedOrigins: ['https://control.example'],
  });
});

const codesOf = async (answer) => (await answer).userErrors.map(({ code }) => code);
const ended = (socket) => new Promise((resolve) => socket.once('disconnect', resolve));

test.each(['websocket', 'polling'])(
  'over %s, a batch is acknowledged once stored, and followers on another server see it',
  async (transport) => {
    const { networkId, fix, at, storedCount } = await siteOn(server);
    const [sender, follower] = [
      await connectSocket(server, { transports: [transport] }),
      await connectSocket(other, { transports: [transport] }),
    ];
    const positions = [
      fix('A', 0, 'P'),
      { ...fix('B', 0, 'P'), at: 'noon' },
      null,
      fix('B', 0, { nod: 'P' }),
      fix('C', 0, 'S'),
    ];
    expect(await sender.emitWithAck('positions', { networkId, positions })).toMatchObject({
      accepted: 2,
      userErrors: [
        { path: ['positions', '1', 'at'] },
        { path: ['positions', '2'] },
        { message: expect.stringContaining('Did you mean "node"') },
      ],
    });
    expect(await storedCount()).toBe(2);

    expect(await follower.emitWithAck('followPositions', { networkId })).toEqual({ userErrors: [] });
    await eventually(() => follower.heard('positionsUpdated').length === 1);
    sender.emit('positions', { networkId, positions: [fix('A', 20, 'J')] });
    await eventually(() => follower.heard('positionsUpdated').length === 2);
    expect(follower.heard('positionsUpdated')).toMatchObject([
      { networkId, positions: [{ vehicleId: 'A', node: 'P' }, { vehicleId: 'C' }] },
      { positions: [{ vehicleId: 'A', node: 'J', at: at(20) }] },
    ]);
  },
);

test('what makes no sense is answered with its cause, with or without an acknowledgement', async () => {
  const socket = await connectSocket(server);
  expect(await socket.emitWithAck('positions', 'text')).toMatchObject({
    accepted: 0,
    userErrors: [{ code: 'INVALID_VALUE' }],
  });
  expect(await codesOf(socket.emitWithAck('positions'))).toEqual(['MISSING_FIELD']);
  expect(await codesOf(socket.emitWithAck('positions', { positions: [] }))).toEqual(['MISSING_FIELD']);
  for (const event of ['followPositions', 'followInstructions'])
    expect(await codesOf(socket.emitWithAck(event, { networkId: 'none' }))).toEqual(['NOT_FOUND']);
  expect(await codesOf(socket.emitWithAck('followShift', { shiftId: 'none' }))).toEqual(['NOT_FOUND']);
  socket.emit('position', {});
  expect(await eventually(() => socket.heard('refused')[0])).toMatchObject({
    event: 'position',
    code: 'UNKNOWN_EVENT',
  });
});

test('a cab gets its current instruction on every connection, then each new one, and is told when it has none', async () => {
  const { networkId, shiftId, fix, report } = await shiftOn(server, { gapSeconds: 20, agoSeconds: 400 });
  const device = await server.withRole('DEVICE', { networkId, vehicleId: 'A' });
  async function connectCab() {
    const cab = await connectSocket({ ...device, url: other.url });
    await cab.emitWithAck('followInstructions');
    return Object.assign(cab, { first: await eventually(() => cab.heard('instruction')[0]) });
  }
  const cab = await connectCab();
  expect(cab.first).toMatchObject({
    vehicleId: 'A',
    shiftId,
    instruction: { tripId: 'A/1', route: expect.arrayContaining(['FACE']) },
  });
  await report([fix('A', 300, 'P'), fix('A', 320, 'J'), fix('A', 340, 'N'), fix('A', 380, 'BAY')]);
  const next = await eventually(() =>
    cab.heard('instruction').find(({ instruction }) => instruction.mayReach > cab.first.instruction.mayReach),
  );
  expect((await connectCab()).first.instruction.mayReach).toBeGreaterThanOrEqual(next.instruction.mayReach);

  await server.mutate('endShift', { shiftId });
  await eventually(() => cab.heard('instruction').at(-1).instruction === null);
  expect((await connectCab()).first).toEqual({ vehicleId: 'A', shiftId: null, instruction: null });
  expect(cab.heard('instruction').filter(({ vehicleId }) => vehicleId !== 'A')).toEqual([]);
});

test('a follower of a shift gets its schedule at first and with each revision', async () => {
  const { shiftId, fix, report } = await shiftOn(server, { agoSeconds: 200 });
  const socket = await connectSocket(other);
  await socket.emitWithAck('followShift', { shiftId });
  expect(await eventually(() => socket.heard('shiftUpdated')[0])).toMatchObject({
    id: shiftId,
    status: 'ACTIVE',
    schedule: { trips: [{ id: 'A/1' }, { id: 'B/1' }] },
  });
  await report([fix('A', 170, 'P'), fix('A', 195, 'J')]);
  await eventually(() =>
    socket.heard('shiftUpdated').some(({ schedule }) => schedule?.trips[0].visits[1].arrive === 195),
  );
  await server.mutate('endShift', { shiftId });
  await eventually(() => socket.heard('shiftUpdated').at(-1).status === 'CANCELLED');
});

test('each role may use its own events, and no key or a wrong one does not connect', async () => {
  const { networkId, shiftId } = await shiftOn(server);
  const events = {
    positions: { networkId, positions: [] },
    followPositions: { networkId },
    followInstructions: { networkId, vehicleId: 'A' },
    followShift: { shiftId },
  };
  async function allowed(role, scope = {}) {
    const socket = await connectSocket(await server.withRole(role, scope));
    const answers = await Promise.all(
      Object.entries(events).map(([event, input]) => codesOf(socket.emitWithAck(event, input))),
    );
    socket.close();
    return Object.keys(events).filter((_, at) => !answers[at].includes('FORBIDDEN'));
  }
  expect(await allowed('ADMINISTRATOR')).toEqual(Object.keys(events));
  expect(await allowed('CONTROLLER')).toEqual(Object.keys(events));
  expect(await allowed('VIEWER')).toEqual(['followPositions', 'followInstructions', 'followShift']);
  expect(await allowed('DEVICE')).toEqual(['positions', 'followInstructions']);
  expect(await allowed('DEVICE', { networkId, vehicleId: 'B' })).toEqual(['positions']);
  expect(await allowed('DEVICE', { networkId: (await siteOn(server)).networkId })).toEqual([]);
  for (const key of [undefined, 'wrong', { a: 1 }])
    await expect(connectSocket({ url: server.url, key })).rejects.toMatchObject({
      data: { code: 'UNAUTHENTICATED' },
    });
});

test('revoking a key closes its sockets on every server, and ends what they followed', async () => {
  const { networkId } = await siteOn(server);
  const viewer = await server.withRole('VIEWER');
  const socket = await connectSocket({ ...viewer, url: other.url });
  const listenersBefore = other.deps.store.events.listenerCount;
  for (const event of ['followPositions', 'followPositions', 'followInstructions'])
    await socket.emitWithAck(event, { networkId });
  expect(other.deps.store.events.listenerCount).toBeGreaterThan(listenersBefore);
  const closed = ended(socket);
  await server.mutate('revokeKey', { keyId: viewer.keyId });
  expect(await closed).toBe('io server disconnect');
  expect(socket.heard('refused')).toEqual([{ code: 'UNAUTHENTICATED', message: 'This key was revoked.' }]);
  await eventually(() => other.deps.store.events.listenerCount <= listenersBefore);
});

test.each(['websocket', 'polling'])('over %s, only pages of allowed origins connect', async (transport) => {
  const from = (origin) => connectSocket(other, { transports: [transport], extraHeaders: { origin } });
  expect((await from('https://control.example')).connected).toBe(true);
  await expect(from('https://elsewhere.example')).rejects.toThrow(/websocket error|xhr poll error/);
});

test('the limits on streams, rate and size hold', async () => {
  const { networkId } = await siteOn(server);
  const socket = await connectSocket(
    { ...(await server.withRole('CONTROLLER')), url: other.url },
    { transports: ['websocket'] },
  );
  const follow = (vehicleId) => codesOf(socket.emitWithAck('followInstructions', { networkId, vehicleId }));
  expect([await follow('A'), await follow('B'), await follow('A'), await follow('C')]).toEqual([
    [],
    [],
    [],
    ['LIMIT_EXCEEDED'],
  ]);
  const burst = await Promise.all(
    Array.from({ length: 500 }, () => codesOf(socket.emitWithAck('positions', { networkId, positions: [] }))),
  );
  expect(burst).toContainEqual(['RATE_LIMITED']);
  const closed = ended(socket);
  socket.emit('positions', { networkId, positions: ['x'.repeat(10_000)] });
  expect(await closed).toBe('transport close');
});

test('a client that stops reading gets the latest state afterwards, and not all that it missed', async () => {
  const { networkId } = await siteOn(server);
  const [slow, quick] = [
    await connectSocket(server, { transports: ['websocket'] }),
    await connectSocket(server, { transports: ['websocket'] }),
  ];
  for (const socket of [slow, quick]) await socket.emitWithAck('followPositions', { networkId });
  const latest = (socket) => socket.heard('positionsUpdated').at(-1)?.positions[0]?.x;
  const wire = (slow.io.engine.transport as any).ws;
  wire.pause();
  // Messages of 4 MB soon fill the system's buffers.
  const conditions = [{ vehicleId: 'A', error: 'x'.repeat(4_000_000) }];
  for (let sequence = 1; sequence <= 15; sequence++) {
    const fixes = [
      { vehicleId: 'A', atMs: sequence, sequence, match: 'offNetwork', point: { x: sequence, y: 0 } },
    ];
    server.deps.store.events.deliver([
      {
        topic: feedAdvanced.name,
        key: networkId,
        payload: { afterSequence: sequence - 1, sequence, fixes, conditions },
      },
    ]);
    await eventually(() => latest(quick) === sequence);
  }
  wire.resume();
  await eventually(() => latest(slow) === 15);
  expect(slow.heard('positionsUpdated').length).toBeLessThan(10);
});
