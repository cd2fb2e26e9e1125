// What is known of each device, and what follows from it.
import { toGeoPosition } from '../../src/model/geo';
import { connectMqtt, startOutsideBroker, vdaMessages } from '../support/mqtt';
import { startTestServer, type TestServer } from '../support/server';
import { smallSite, smallSiteDocument } from '../support/small-site';
import { connectSocket, shiftOn, siteOn } from '../support/telemetry';
import { eventually } from '../support/wait';

let server: TestServer;
let broker: Awaited<ReturnType<typeof startOutsideBroker>>;
beforeAll(async () => void ([server, broker] = await Promise.all([startTestServer(), startOutsideBroker()])));
afterAll(() => broker.stop());
afterEach(() => jest.restoreAllMocks());

const { latitude, longitude } = toGeoPosition(smallSite().geoReference!, { x: 150, y: 0 });
const post = (path, networkId, body?) =>
  fetch(`${server.url}${path}${path.includes('?') ? '&' : '?'}networkId=${networkId}&key=${server.key}`, {
    method: 'POST',
    ...(body && { headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) }),
  });
const devicesOf = async (networkId, fields) =>
  (
    await server.query(
      `{ devices(networkId: "${networkId}", includeVehicles: true) { nodes { ${fields} } } }`,
    )
  ).devices.nodes;
const alertsOf = async (shiftId, kind) =>
  (
    await server.query(`{ shift(id: "${shiftId}") { openAlerts { kind vehicleId message } } }`)
  ).shift.openAlerts.filter((alert) => alert.kind === kind);

/** A server that bridges the network, and a robot's connection to the same broker. */
async function robotsOn(networkId) {
  const { key } = await server.withRole('DEVICE', { networkId });
  const bridged = await startTestServer({
    databaseUrl: server.databaseUrl,
    mqttBridge: { url: broker.url, key },
  });
  await eventually(() => bridged.logged.some(({ msg }) => msg.includes('Connected to the MQTT')));
  const robot = await connectMqtt(broker.url);
  await robot.subscribeAsync(`adit/v1/${networkId}/errors`);
  return Object.assign(robot, { stop: bridged.stop });
}

test("accuracy and height are stored from every transport, and a device's default fills in", async () => {
  const { networkId, fix, at, report } = await siteOn(server);
  const robot = await robotsOn(networkId);
  await server.mutate('configureDevice', { networkId, deviceId: 'A', accuracyMeters: 9 });
  const point = { x: 150, y: 0 };
  await report([fix('A', 0, { ...point, z: 0.1, accuracyMeters: 1 })]);
  await (
    await connectSocket(server)
  ).emitWithAck('positions', {
    networkId,
    positions: [fix('A', 1, { ...point, z: 0.2, accuracyMeters: 2 })],
  });
  await post(`/osmand?id=A&lat=${latitude}&lon=${longitude}&timestamp=${at(2)}&z=0.3&accuracy=3`, networkId);
  await post('/osmand', networkId, {
    device_id: 'A',
    location: { timestamp: at(3), coords: { latitude, longitude, z: 0.4, accuracy: 4 } },
  });
  const forward = (seconds, fields) =>
    post('/traccar', networkId, {
      device: { uniqueId: 'A' },
      position: { fixTime: at(seconds), latitude, longitude, ...fields },
    });
  await forward(4, { accuracy: 5, attributes: { z: 0.5 } });
  await forward(5, { accuracy: 0, altitude: 1200 });
  const { topic, message } = vdaMessages('3.0', 'A').visualization(at(6), point);
  Object.assign(message.mobileRobotPosition, { z: 0.6, deviationRange: 6 });
  await robot.send({ topic, message });

  const text = `{ positionHistory(filter: { networkId: "${networkId}", since: "${at(0)}", until: "${at(9)}" }) { nodes { z accuracyMeters } } }`;
  const stored = await eventually(async () => {
    const { nodes } = (await server.query(text)).positionHistory;
    return nodes.length === 7 && nodes;
  });
  expect(stored.map(({ z, accuracyMeters }) => [z, accuracyMeters])).toEqual([
    [0.1, 1],
    [0.2, 2],
    [0.3, 3],
    [0.4, 4],
    [0.5, 5],
    [null, 9],
    [0.6, 6],
  ]);
  expect((await report([fix('A', 7, { ...point, accuracyMeters: -1 })])).userErrors).toMatchObject([
    { path: ['positions', '0', 'accuracyMeters'] },
  ]);
  await robot.stop();
});

test("another maker's robot with the same serial number does not move a vehicle, also after a restart", async () => {
  const { networkId, at, positions } = await siteOn(server);
  const own = vdaMessages('2.1', 'A').state(at(0), { lastNodeId: 'J' });
  const other = {
    topic: own.topic.replace('acme', 'othermaker'),
    message: { ...own.message, timestamp: at(20), lastNodeId: 'N' },
  };
  const before = await robotsOn(networkId);
  await before.send(own);
  await before.send(other);
  expect(await eventually(() => before.heard('errors')[0])).toMatchObject({
    code: 'UNKNOWN_VEHICLE',
    topic: other.topic,
  });
  await before.stop();
  const after = await robotsOn(networkId);
  await after.send(other);
  await eventually(() => after.heard('errors')[0]);
  expect(await positions()).toMatchObject([{ vehicleId: 'A', node: 'J' }]);
  expect(await devicesOf(networkId, 'id reportsAs')).toEqual([
    { id: 'acme/A', reportsAs: 'A' },
    { id: 'othermaker/A', reportsAs: null },
  ]);

  await server.mutate('assignDevice', { networkId, deviceId: 'othermaker/A', vehicleId: 'A' });
  await eventually(async () => (await after.send(other), (await positions())[0].node === 'N'));
  await after.stop();
});

test.each([
  ['2.1', 'eStop'],
  ['3.0', 'activeEmergencyStop'],
] as const)("a robot's error counts whatever is wrong with its position (%s)", async (version, stopField) => {
  const { networkId, at, positions } = await siteOn(server);
  const robot = await robotsOn(networkId);
  const { state, visualization } = vdaMessages(version, 'A');
  const fatal = (errorType) => ({ errors: [{ errorType, errorLevel: 'FATAL' }] });
  await robot.send(visualization(at(100), { x: 150 }));
  await eventually(async () => (await positions()).length > 0);
  for (const [message, error] of [
    [
      state(at(90), { lastNodeId: 'J', ...fatal('older than the visualization') }),
      'older than the visualization',
    ],
    [state(at(91), { lastNodeId: 'no\0where', ...fatal('at an unknown node') }), 'at an unknown node'],
    [
      state(at(92), { safetyState: { [stopField]: 'MANUAL', fieldViolation: false } }),
      'emergency stop: MANUAL',
    ],
    [state(at(93)), null],
    [state(at(86_400), fatal('dated tomorrow')), 'dated tomorrow'],
  ]) {
    await robot.send(message);
    await eventually(async () => (await positions())[0].error === error);
  }
  expect(await positions()).toMatchObject([{ at: at(100), x: 150 }]);
  await eventually(() => robot.heard('errors').length === 2);
  expect(robot.heard('errors').map(({ code }) => code)).toEqual(['UNKNOWN_NODE', 'TIME_IN_FUTURE']);
  await robot.stop();
});

test('a device tells when it was last heard, and why its fixes are refused', async () => {
  const { networkId, fix, report } = await siteOn(server, smallSiteDocument({ geoReference: undefined }));
  await server.mutate('assignDevice', { networkId, deviceId: 'phone', vehicleId: 'A' });
  const fields = 'id lastHeardAt lastAcceptedAt lastRefusalCode lastRefusal';
  expect(await devicesOf(networkId, fields)).toMatchObject([{ lastHeardAt: null }]);
  await post(`/osmand?id=phone&lat=${latitude}&lon=${longitude}`, networkId);
  await report([fix('B', 0, 'P')]);
  const [own, phone] = await devicesOf(networkId, fields);
  expect(phone).toMatchObject({
    lastHeardAt: expect.any(String),
    lastAcceptedAt: null,
    lastRefusalCode: 'NO_GEO_REFERENCE',
    lastRefusal: expect.stringContaining('geoReference'),
  });
  expect(own).toMatchObject({ id: 'B', lastAcceptedAt: own.lastHeardAt, lastRefusal: null });
  await report([fix('B', 20, 'J')]);
  await eventually(async () => (await devicesOf(networkId, fields))[0].lastHeardAt > own.lastHeardAt);
});

test('an unknown tracker raises an alert that says where it is, until it is assigned', async () => {
  const { networkId, shiftId, fix, report } = await shiftOn(server);
  await report([fix('pickup-7', 0, ['N', 'BAY', 50])]);
  expect(await eventually(async () => (await alertsOf(shiftId, 'UNKNOWN_DEVICE'))[0])).toMatchObject({
    vehicleId: 'pickup-7',
    message: expect.stringContaining('N – BAY'),
  });
  await server.mutate('assignDevice', { networkId, deviceId: 'pickup-7', vehicleId: 'C' });
  await eventually(async () => (await alertsOf(shiftId, 'UNKNOWN_DEVICE')).length === 0);
});

test.each([
  [3600, '60 min ahead'],
  [-20, '20 s behind'],
])('a clock that is %i s off is noticed, shown and allowed for', async (offsetSeconds, words) => {
  const { networkId, shiftId, report, positions } = await shiftOn(server);
  const realNow = Date.now;
  let skippedMs = 0;
  jest.spyOn(Date, 'now').mockImplementation(() => realNow() + skippedMs);
  for (; skippedMs <= 30_000; skippedMs += 10_000)
    await report([{ vehicleId: 'C', at: new Date(Date.now() + 1000 * offsetSeconds), node: 'P' }]);
  const [{ clockOffsetSeconds }] = await devicesOf(networkId, 'clockOffsetSeconds');
  expect(Math.abs(clockOffsetSeconds - offsetSeconds)).toBeLessThanOrEqual(1);
  expect(Math.abs(Date.parse((await positions())[0].at) - realNow() - 30_000)).toBeLessThan(5000);
  const { message } = await eventually(async () => (await alertsOf(shiftId, 'CLOCK_OFF'))[0]);
  expect(message.replace('21 s', '20 s')).toContain(`vehicle C is ${words}`);

  // Once it is put right, its fixes are not dated into the future.
  if (offsetSeconds > 0) return;
  const at = new Date(Date.now()).toISOString();
  await report([{ vehicleId: 'C', at, node: 'P' }]);
  expect(await positions()).toMatchObject([{ at }]);
});

test('a shift that was started in the past may be driven at any pace, and its times stay as they were sent', async () => {
  const { networkId, fix, at, report, positions } = await shiftOn(server, { agoSeconds: 3 * 3600 });
  const realNow = Date.now;
  let skippedMs = 0;
  jest.spyOn(Date, 'now').mockImplementation(() => realNow() + skippedMs);
  for (; skippedMs <= 30_000; skippedMs += 10_000) await report([fix('C', skippedMs / 1000, 'P')]);
  expect(await report([fix('C', 3000, 'P')])).toMatchObject({ accepted: 1 });
  expect([await positions(), await devicesOf(networkId, 'clockOffsetSeconds')]).toMatchObject([
    [{ at: at(3000) }],
    [{ clockOffsetSeconds: 0 }],
  ]);
});
