// VDA 5050 orders, against the standard's schemas and another library's virtual vehicles.
import Ajv from 'ajv/dist/2020';
import addFormats from 'ajv-formats';
import { AgvController, VirtualAgvAdapter } from 'vda-5050-lib';
import { readJsonFile, sharedPath, testWithShared } from '../support/examples';
import { connectMqtt, startOutsideBroker, startServerWithBroker, vdaMessages } from '../support/mqtt';
import { startTestServer } from '../support/server';
import { startShiftOn } from '../support/shift';
import { smallSiteDocument } from '../support/small-site';
import { shiftOn } from '../support/telemetry';
import { eventually } from '../support/wait';

for (const version of ['2.1', '3.0'] as const)
  testWithShared(`in ${version}, the permission is the base, and it pauses and is cancelled`, async () => {
    const server = await startServerWithBroker();
    const segments = smallSiteDocument().segments.map((one) =>
      one.to === 'J' ? { ...one, speedLimitKph: 36, bends: [{ x: 50, y: 0 }] } : one,
    );
    const here = await startTestServer({ databaseUrl: server.databaseUrl });
    const { networkId, shiftId, at } = await shiftOn(here, {
      agoSeconds: 100,
      document: smallSiteDocument({ segments }),
    });
    const { key } = await server.withRole('DEVICE', { networkId, vehicleId: 'A' });
    const robot = await connectMqtt(server.mqttUrl, { username: 'adit', password: key });
    const { state } = vdaMessages(version, 'A');
    await robot.subscribeAsync(
      ['order', 'instantActions'].map((kind) => state(at(0)).topic.replace('state', kind)),
    );
    const act = (name, fields = '') =>
      server.query(
        `mutation { ${name}(input: { shiftId: "${shiftId}" ${fields} }) { userErrors { code } } }`,
      );
    const hearsAction = (type) =>
      eventually(() => robot.heard('instantActions').at(-1)?.actions[0].actionType === type);
    const baseOf = ({ nodes }) => nodes.filter(({ released }) => released).map(({ nodeId }) => nodeId);
    const stateOn = ({ orderId, orderUpdateId }, nodes, passed, seconds, fields = {}) => {
      const [{ nodeId: lastNodeId, sequenceId: lastNodeSequenceId, nodePosition }, ...nodeStates] =
        nodes.slice(passed);
      return state(at(seconds), {
        orderId,
        orderUpdateId,
        lastNodeId,
        lastNodeSequenceId,
        nodeStates,
        x: nodePosition.x,
        ...fields,
      });
    };

    await robot.send(state(at(0), { x: 0 }));
    await act('holdVehicle', 'vehicleId: "C"');
    expect(robot.heard()).toEqual([]);
    await server.mutate('configureDevice', { networkId, deviceId: 'acme/A', takesOrders: true });
    const order = await eventually(
      async () => (await robot.send(state(at(1), { x: 0 })), robot.heard('order')[0]),
    );
    expect(baseOf(order).slice(0, 4)).toEqual(['P', 'P:J:bend1', 'P:J:stop', 'J']);
    expect(baseOf(order)).not.toContain('FACE:BAY:stop');
    expect([order.nodes.at(-1), order.edges[0].maxSpeed ?? order.edges[0].maximumSpeed]).toMatchObject([
      { nodeId: 'P', released: false },
      10,
    ]);

    await robot.send(stateOn(order, order.nodes, 1, 11));
    await act('holdVehicle', 'vehicleId: "A"');
    await hearsAction('startPause');
    await robot.send(stateOn(order, order.nodes, 1, 12, { paused: true }));
    await act('releaseVehicle', 'vehicleId: "A"');
    await hearsAction('stopPause');

    // It drives to the end of its base, and stands there for as long as a stop would take.
    const end = baseOf(order).length - 1;
    for (let passed = 2; passed <= end; passed++)
      await robot.send(stateOn(order, order.nodes, passed, 13 + order.nodes[passed].nodePosition.x / 5));
    if (order.nodes[end].nodeId !== 'FACE') {
      const update = await eventually(() =>
        robot.heard('order').find(({ orderUpdateId }) => orderUpdateId === 1),
      );
      expect([update.orderId, update.nodes[0].sequenceId, update.nodes[0].nodeId]).toEqual([
        order.orderId,
        2 * end,
        order.nodes[end].nodeId,
      ]);
    }
    await server.mutate('endShift', { shiftId });
    await hearsAction('cancelOrder');

    const fits = addFormats(new Ajv({ strict: false })).compile(
      readJsonFile(sharedPath(`formats/vda5050-${version}-order.schema.json`)),
    );
    for (const message of robot.heard('order')) expect([fits(message), fits.errors]).toEqual([true, null]);
    expect(fits({})).toBe(false);
    await Promise.all([server.kill(), here.stop()]);
  });

test("two of another library's virtual vehicles and a driver share a single lane, through a stop and a closure", async () => {
  const [server, broker] = await Promise.all([startTestServer(), startOutsideBroker()]);
  const document = {
    name: 'Robots',
    rules: { junctionClearanceSeconds: 0, opposingClearanceSeconds: 0, followingGapSeconds: 0 },
    nodes: [
      { id: 'P', kind: 'portal', x: 0, y: 0 },
      { id: 'N', x: 40, y: 0 },
      { id: 'FACE', kind: 'site', capacity: 1, x: 80, y: 0 },
    ],
    segments: [
      { from: 'P', to: 'N', lengthMeters: 40 },
      { from: 'N', to: 'FACE', lengthMeters: 40, lanes: 1 },
    ],
    vehicles: ['R1', 'R2', 'DRIVER'].map((id) => ({ id, speedKph: id === 'DRIVER' ? 200 : 72 })),
    trips: ['R1', 'R2', 'DRIVER'].map((vehicle) => ({
      id: vehicle,
      vehicle,
      from: 'P',
      site: 'FACE',
      dwellSeconds: 2,
    })),
  };
  const shift = await startShiftOn(server, document);
  const { networkId, shiftId } = shift;
  const { key } = await server.withRole('DEVICE', { networkId });
  const bridged = await startTestServer({
    databaseUrl: server.databaseUrl,
    mqttBridge: { url: broker.url, key },
  });
  await eventually(() => bridged.logged.some(({ msg }) => msg.includes('Connected to the MQTT')));
  const listener = await connectMqtt(broker.url);
  await listener.subscribeAsync('uagv/v2/#');
  const robots = await Promise.all(
    ['R1', 'R2'].map(async (serialNumber) => {
      await server.mutate('configureDevice', {
        networkId,
        deviceId: `virtual/${serialNumber}`,
        takesOrders: true,
        accuracyMeters: 0.2,
      });
      const transport = {
        brokerUrl: `mqtt://127.0.0.1:${broker.port}`,
        username: 'site',
        password: 'broker-password',
      };
      const robot = new AgvController(
        { manufacturer: 'virtual', serialNumber },
        { interfaceName: 'uagv', vdaVersion: '2.0.0', transport },
        { agvAdapterType: VirtualAgvAdapter, publishStateInterval: 1000, publishVisualizationInterval: 200 },
        { vehicleSpeed: 20, tickRate: 20 } as any,
      );
      await robot.start();
      return robot;
    }),
  );
  const actionsSent = () => listener.heard('instantActions').map(({ actions }) => actions[0].actionType);
  try {
    const driven = shift.drive('DRIVER');
    const held = await eventually(() =>
      robots.find(({ currentState }) => currentState.nodeStates.length > 4),
    );
    // Not a hold, which withdraws nothing from a robot whose permission ends at the next stop line.
    await shift.act('stopAllVehicles');
    await eventually(() => held.currentState.paused);
    await shift.act('resumeAllVehicles');
    await eventually(() => !held.currentState.paused);
    await shift.act('closeSegment', { from: 'N', to: 'FACE', forSeconds: 3 });
    await driven;
    await eventually(async () => (await shift.read('status')).status === 'FINISHED', 90_000);
  } finally {
    await Promise.all(robots.map((robot) => robot.stop()));
    await bridged.stop();
    await broker.stop();
  }
  const { tripOutcomes, conflicts } = await server.query(`{
    tripOutcomes(shiftId: "${shiftId}") { status }
    conflicts(filter: { networkId: "${networkId}", origin: OBSERVED, kinds: [HEAD_ON] }) { totalCount }
  }`);
  expect([tripOutcomes, conflicts.totalCount]).toEqual([Array(3).fill({ status: 'DONE' }), 0]);
  expect(actionsSent()[0]).toBe('startPause');
  expect(listener.heard('order').some(({ orderUpdateId }) => orderUpdateId > 0)).toBe(true);
  expect(listener.heard('state').flatMap(({ errors }) => errors)).toEqual([]);
});
