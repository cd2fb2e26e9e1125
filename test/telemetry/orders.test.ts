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

/** In the standard, such a message has an order's header, and a list of an order's actions. */
function instantActionsSchemaOf({ properties, definitions }) {
  const header = ['headerId', 'timestamp', 'version', 'manufacturer', 'serialNumber'];
  return {
    required: [...header, 'actions'],
    additionalProperties: false,
    properties: {
      ...Object.fromEntries(header.map((name) => [name, properties[name]])),
      actions: { items: { ...definitions.action, additionalProperties: false } },
    },
  };
}

/** The library speaks only 2.0. This stands between one of its robots and Adit, and renames what later versions rename. */
async function translate(brokerUrl, serialNumber, version) {
  const isThree = version.startsWith('3');
  const [inner, outer] = ['inner/uagv/v2', isThree ? 'vda5050/v3' : 'uagv/v2'].map(
    (start) => `${start}/virtual/${serialNumber}/`,
  );
  const fromRobot = ({ agvPosition, ...rest }) =>
    isThree
      ? { ...rest, mobileRobotPosition: { ...agvPosition, localized: agvPosition?.positionInitialized } }
      : { ...rest, agvPosition };
  const toRobot = (message) => {
    const start = message.nodes?.[0].nodePosition;
    if (start?.allowedDeviationXY)
      start.allowedDeviationXy = start.allowedDeviationXY.a ?? start.allowedDeviationXY;
    message.edges?.forEach((edge, at) =>
      Object.assign(edge, { startNodeId: message.nodes[at].nodeId, endNodeId: message.nodes[at + 1].nodeId }),
    );
    return message;
  };
  const relay = await connectMqtt(brokerUrl);
  relay.on('message', (topic, payload) => {
    const [kind, message] = [topic.split('/').at(-1), JSON.parse(String(payload))];
    if (topic.startsWith(inner))
      relay.publish(outer + kind, JSON.stringify({ ...fromRobot(message), version }));
    else relay.publish(inner + kind, JSON.stringify({ ...toRobot(message), version: '2.0.0' }));
  });
  await relay.subscribeAsync([
    `${inner}state`,
    `${inner}visualization`,
    `${outer}order`,
    `${outer}instantActions`,
  ]);
}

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

    const orderSchema = readJsonFile(sharedPath(`formats/vda5050-${version}-order.schema.json`));
    const schemas = { order: orderSchema, instantActions: instantActionsSchemaOf(orderSchema) };
    for (const [kind, schema] of Object.entries(schemas)) {
      const fits = addFormats(new Ajv({ strict: false })).compile(schema);
      for (const message of robot.heard(kind)) expect([fits(message), fits.errors]).toEqual([true, null]);
      expect(fits({ ...robot.heard(kind)[0], nodes: [{}], actions: [{}] })).toBe(false);
    }
    await Promise.all([server.kill(), here.stop()]);
  });

const ROBOT_VERSIONS = { R1: '2.0.0', R2: '2.1.0', R3: '3.0.0' };

test("another library's virtual vehicles, one for each version, and a driver share a single lane, through a stop and a closure", async () => {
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
    vehicles: ['R1', 'R2', 'R3', 'DRIVER'].map((id) => ({ id, speedKph: id === 'DRIVER' ? 200 : 72 })),
    trips: ['R1', 'R2', 'R3', 'DRIVER'].map((vehicle) => ({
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
  await listener.subscribeAsync(['uagv/v2/#', 'vda5050/v3/#']);
  const robots = await Promise.all(
    Object.entries(ROBOT_VERSIONS).map(async ([serialNumber, version]) => {
      const isNative = version === '2.0.0';
      if (!isNative) await translate(broker.url, serialNumber, version);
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
        ...(!isNative && {
          topicFormat: 'inner/%interfaceName%/%majorVersion%/%manufacturer%/%serialNumber%/%topic%',
        }),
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
  expect([tripOutcomes, conflicts.totalCount]).toEqual([Array(4).fill({ status: 'DONE' }), 0]);
  expect(actionsSent()[0]).toBe('startPause');
  const updates = listener.heard('order').filter(({ orderUpdateId }) => orderUpdateId > 0);
  expect(new Set(updates.map(({ version }) => version))).toEqual(new Set(Object.values(ROBOT_VERSIONS)));
  expect(listener.heard('state').flatMap(({ errors }) => errors)).toEqual([]);
});
