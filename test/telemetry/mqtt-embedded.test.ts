import Ajv from 'ajv/dist/2020';
import addFormats from 'ajv-formats';
import { packetSizeGuard } from '../../src/api/telemetry/mqtt/packet-size';
import { cutOffDatabase } from '../support/database';
import { readJsonFile, sharedPath, testWithShared } from '../support/examples';
import { connectMqtt, startServerWithBroker, vdaMessages } from '../support/mqtt';
import { startTestServer } from '../support/server';
import { smallSiteDocument } from '../support/small-site';
import { shiftOn, siteOn } from '../support/telemetry';
import { eventually } from '../support/wait';

let server: Awaited<ReturnType<typeof startServerWithBroker>>;
beforeAll(async () => void (server = await startServerWithBroker({ ADIT_MAX_MESSAGE_BYTES: '20000' })));

async function connectDevice(scope, options = {}) {
  const { key, keyId } = await server.withRole('DEVICE', scope);
  return Object.assign(await connectMqtt(server.mqttUrl, { username: 'adit', password: key, ...options }), {
    key,
    keyId,
  });
}

/** Each message, and what `positions` then shows. */
function storyOf(version, at): [any, object][] {
  const { state, visualization, connection } = vdaMessages(version, 'A');
  const ahead = (nodeId) => [
    { nodeId: 'FACE', sequenceId: 8, released: false },
    { nodeId, sequenceId: 4, released: true },
  ];
  const errors = [
    { errorType: 'lowTyre', errorLevel: 'WARNING' },
    { errorType: 'brakes', errorLevel: 'FATAL', errorDescription: 'No\npressure' },
  ];
  return [
    [state(at(0), { lastNodeId: 'P' }), { node: 'P', connection: null }],
    [connection(at(0), 'ONLINE'), { node: 'P', connection: 'ONLINE' }],
    [state(at(5), { lastNodeId: 'P', driving: true }), { node: 'P', at: at(0) }],
    [
      state(at(10), { lastNodeId: 'P', driving: true, distanceSinceLastNode: 50 }),
      { from: 'P', to: 'J', offsetMeters: 50 },
    ],
    [
      state(at(22), { lastNodeId: 'J', driving: true, distanceSinceLastNode: 10, nodeStates: ahead('N') }),
      { from: 'J', to: 'N', offsetMeters: 10 },
    ],
    [state(at(24), { lastNodeId: 'J' }), { offsetMeters: 10 }],
    [visualization(at(30), { x: 150 }), { from: 'J', to: 'N', offsetMeters: 50 }],
    [state(at(50), { lastNodeId: 'N', x: 250, driving: true }), { from: 'N', to: 'BAY', offsetMeters: 50 }],
    [visualization(at(51), { x: 0, localised: false }), { at: at(50), offsetMeters: 50 }],
    [
      state(at(52), { lastNodeId: 'P', x: 0, localised: false, errors }),
      { at: at(50), offsetMeters: 50, error: 'brakes: No pressure' },
    ],
    [state(at(40), { lastNodeId: 'N' }), { at: at(50), error: 'brakes: No pressure' }],
    [state(at(53), { errors: errors.slice(0, 1) }), { at: at(50), error: null }],
    [connection(at(0), 'broken'), { offsetMeters: 50, connection: 'LOST' }],
    [visualization(at(60), { x: 260 }), { offsetMeters: 60, connection: 'ONLINE' }],
  ];
}

describe.each(['2.1', '3.0'])('VDA 5050 %s', (version) => {
  test('messages move the vehicle, and one that is not localised leaves its last good place', async () => {
    const { networkId, at, positions } = await siteOn(server);
    const vehicle = await connectDevice({ networkId });
    for (const [message, expected] of storyOf(version, at)) {
      // With QoS 1, the acknowledgement comes once it is stored.
      await vehicle.send(message);
      expect(await positions()).toMatchObject([expected]);
    }
  });

  testWithShared("those messages fit the standard's schemas", () => {
    const schemaOf = (kind) =>
      addFormats(new Ajv({ strict: false })).compile(
        readJsonFile(sharedPath(`formats/vda5050-${version}-${kind}.schema.json`)),
      );
    const schemas = Object.fromEntries(
      ['state', 'visualization', 'connection'].map((kind) => [kind, schemaOf(kind)]),
    );
    for (const [{ kind, message }] of storyOf(version, (seconds) => new Date(seconds * 1000).toISOString())) {
      schemas[kind](message);
      expect(schemas[kind].errors).toBeNull();
    }
    expect(schemas.state({})).toBe(false);
  });
});

test("a vehicle's last will marks its connection as lost", async () => {
  const { networkId, at, positions } = await siteOn(server);
  const { state, connection } = vdaMessages('2.1', 'A');
  const { topic, message } = connection(at(0), 'broken');
  const vehicle = await connectDevice(
    { networkId },
    { will: { topic, payload: JSON.stringify(message), qos: 1, retain: true } },
  );
  await vehicle.send(state(at(10), { lastNodeId: 'J' }));
  vehicle.stream.destroy();
  await eventually(async () => (await positions())[0].connection === 'LOST');
});

test('a refused message is explained on the errors topic, once, and the connection goes on', async () => {
  const { networkId, at, positions } = await siteOn(server);
  const vehicle = await connectDevice({ networkId });
  await vehicle.subscribeAsync(`adit/v1/${networkId}/errors`);
  const [own, unknown] = [vdaMessages('3.0', 'A'), vdaMessages('3.0', 'R-17')];
  for (const seconds of [0, 1]) await vehicle.send(unknown.state(at(seconds), { lastNodeId: 'P' }));
  await vehicle.publishAsync('uagv/v2/acme/A/state', '{', { qos: 1 });
  await vehicle.publishAsync('uagv/v2/acme/A/factsheet', '{}', { qos: 1 });
  await vehicle.send(own.state('noon'));
  await vehicle.send(own.state(at(0), { lastNodeId: 'nowhere' }));
  await eventually(() => vehicle.heard().length >= 4);
  expect(vehicle.heard().map(({ code }) => code)).toEqual([
    'UNKNOWN_VEHICLE',
    'INVALID_JSON',
    'INVALID_VALUE',
    'UNKNOWN_NODE',
  ]);

  const { devices } = await server.query(`{ devices(networkId: "${networkId}") { nodes { id protocol } } }`);
  expect(devices.nodes).toEqual([{ id: 'acme/R-17', protocol: 'VDA5050' }]);
  await server.mutate('assignDevice', { networkId, deviceId: 'acme/R-17', vehicleId: 'C' });
  await vehicle.send(unknown.state(at(2), { lastNodeId: 'P' }));
  expect(await positions()).toMatchObject([{ vehicleId: 'C' }]);
});

test('acknowledgements come in the order of their messages, though a refusal is quicker than a commit', async () => {
  const { networkId, at } = await siteOn(server);
  const vehicle = await connectDevice({ networkId });
  const acknowledged: number[] = [];
  vehicle.on('packetreceive', ({ cmd, messageId }) => cmd === 'puback' && acknowledged.push(messageId!));
  const { state } = vdaMessages('2.1', 'A');
  await Promise.all(
    [0, 1, 2, 3, 4, 5].map((n) => vehicle.send(state(n % 2 ? 'noon' : at(n), { lastNodeId: 'P' }))),
  );
  expect(acknowledged.map((id) => (id - acknowledged[0] + 65_535) % 65_535)).toEqual([0, 1, 2, 3, 4, 5]);
});

test("a cab gets its current instruction on every connection, and no one else's or a forged one", async () => {
  const id = 'Truck #1/a+b';
  const document = smallSiteDocument({
    vehicles: [id, 'B'].map((each) => ({ id: each, speedKph: 18 })),
    trips: [id, 'B'].map((vehicle, at) => ({
      id: `trip ${at}`,
      vehicle,
      from: 'P',
      site: 'FACE',
      dwellSeconds: 60,
    })),
  });
  const { networkId, shiftId } = await shiftOn(await startTestServer({ databaseUrl: server.databaseUrl }), {
    document,
  });
  const topic = `adit/v1/${networkId}/Truck%20%231%2Fa%2Bb/instruction`;
  const cab = await connectDevice({ networkId, vehicleId: id }, { clean: false, clientId: 'cab' });
  await cab.subscribeAsync(['#', 'uagv/v2/acme/A/order'], { qos: 1 });
  expect(await eventually(() => cab.heard(topic)[0])).toMatchObject({
    vehicleId: id,
    shiftId,
    instruction: { tripId: 'trip 0' },
  });
  await expect(cab.subscribeAsync(`adit/v1/${networkId}/B/instruction`)).rejects.toThrow('Subscribe error');

  const neighbour = await connectDevice({ networkId, vehicleId: 'B' }, { clientId: 'cab' });
  await neighbour.publishAsync(topic, '{"vehicleId":"forged"}', { qos: 1, retain: true });
  await server.mutate('endShift', { shiftId });
  await eventually(() => cab.heard(topic).at(-1).instruction === null);
  expect(cab.heard('instruction').filter(({ vehicleId }) => vehicleId !== id)).toEqual([]);

  const again = await connectMqtt(server.mqttUrl, {
    username: 'adit',
    password: cab.key,
    clean: false,
    clientId: 'cab',
  });
  await again.subscribeAsync(topic, { qos: 1 });
  expect(await eventually(() => again.heard()[0])).toEqual({
    vehicleId: id,
    shiftId: null,
    instruction: null,
  });
});

test('connecting needs a key and a network, and reporting a key that may', async () => {
  const { networkId, at, positions } = await siteOn(server);
  for (const options of [
    {},
    { username: networkId, password: 'wrong' },
    { username: 'none', password: server.key },
  ])
    await expect(connectMqtt(server.mqttUrl, options)).rejects.toThrow('Bad username or password');
  const message = vdaMessages('2.1', 'A').state(at(0), { lastNodeId: 'P' });
  const viewer = await connectMqtt(server.mqttUrl, {
    username: networkId,
    password: (await server.withRole('VIEWER')).key,
  });
  for (const client of [viewer, await connectDevice({ networkId, vehicleId: 'B' })]) {
    await client.subscribeAsync('adit/v1/+/errors');
    await client.send(message);
    expect(await eventually(() => client.heard()[0])).toMatchObject({
      code: 'FORBIDDEN',
      topic: message.topic,
    });
  }
  expect(await positions()).toEqual([]);
  await (await connectMqtt(server.mqttUrl, { username: networkId, password: server.key })).send(message);
  expect(await positions()).toHaveLength(1);
});

test('revoking a key, or too large a message, closes the connection', async () => {
  const { networkId } = await siteOn(server);
  const [revoked, large] = [await connectDevice({ networkId }), await connectDevice({ networkId })];
  await server.mutate('revokeKey', { keyId: revoked.keyId });
  large.publish('uagv/v2/acme/A/state', ' '.repeat(30_000));
  await Promise.all([revoked.closed, large.closed]);
  await expect(connectMqtt(server.mqttUrl, { username: 'adit', password: revoked.key })).rejects.toThrow(
    'Bad username or password',
  );
  expect(server.output.stderr).not.toContain(revoked.key);
});

test("a packet's size is read however the stream is cut", () => {
  const packet = (...length) =>
    Buffer.from([0x30, ...length, ...Array(length[0] - 128 + 128 * length[1]).fill(0xff)]);
  const stream = Buffer.concat([Buffer.from([0xc0, 0]), packet(0x80 + 72, 1), packet(0x80 + 73, 1)]);
  const fits = packetSizeGuard(200);
  expect([...stream].findIndex((byte) => !fits(Buffer.from([byte])))).toBe(2 + 203 + 2);
  expect([packetSizeGuard(200)(stream), packetSizeGuard(201)(stream)]).toEqual([false, true]);
});

test('while Postgres is away a QoS 1 message is not acknowledged, and is stored when it is sent again', async () => {
  const { networkId, at, positions } = await siteOn(server);
  const vehicle = await connectDevice({ networkId }, { reconnectPeriod: 100, reconnectOnConnackError: true });
  const reconnect = await cutOffDatabase(server.databaseUrl);
  const sent = vehicle.send(vdaMessages('2.1', 'A').state(at(0), { lastNodeId: 'J' }));
  expect(await Promise.race([sent.then(() => 'acknowledged'), vehicle.closed.then(() => 'closed')])).toBe(
    'closed',
  );
  await reconnect();
  await sent;
  expect(await eventually(positions)).toMatchObject([{ node: 'J' }]);
});

test('SIGTERM closes the connections and ends the server in good order', async () => {
  const vehicle = await connectDevice({ networkId: (await siteOn(server)).networkId });
  expect(await server.kill('SIGTERM')).toBe(0);
  await vehicle.closed;
  expect(server.output.stderr).not.toContain('took too long');
});
