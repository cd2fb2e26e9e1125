import { serverSettings } from '../../src/cli/server/settings';
import { connectMqtt, startOutsideBroker, vdaMessages } from '../support/mqtt';
import { startTestServer, type TestServer } from '../support/server';
import { shiftOn, siteOn } from '../support/telemetry';
import { eventually } from '../support/wait';

let server: TestServer;
let broker: Awaited<ReturnType<typeof startOutsideBroker>>;
beforeAll(async () => void ([server, broker] = await Promise.all([startTestServer(), startOutsideBroker()])));
afterAll(() => broker.stop());

const startBridged = (key, url = broker.url) =>
  startTestServer({ databaseUrl: server.databaseUrl, mqttBridge: { url, key } });
const countLogged = ({ logged }, words) => logged.filter(({ msg }) => msg.includes(words)).length;

test('fixes come in and instructions go out, also after the broker restarts, until the key is revoked', async () => {
  const { networkId, shiftId, at, positions } = await shiftOn(server, { agoSeconds: 30 });
  const { key, keyId } = await server.withRole('DEVICE', { networkId });
  const bridged = await startBridged(key);
  async function connectVehicle(connections) {
    await eventually(() => countLogged(bridged, 'Connected to the MQTT broker') === connections);
    const vehicle = await connectMqtt(broker.url);
    await vehicle.subscribeAsync([`adit/v1/${networkId}/A/instruction`, `adit/v1/${networkId}/errors`], {
      qos: 1,
    });
    expect(await eventually(() => vehicle.heard('instruction')[0])).toMatchObject({
      shiftId,
      instruction: { tripId: 'A/1' },
    });
    return vehicle;
  }

  const vehicle = await connectVehicle(1);
  await vehicle.send(vdaMessages('2.1', 'A').state(at(0), { lastNodeId: 'P' }));
  await vehicle.send(vdaMessages('3.0', 'Z').state(at(0), { lastNodeId: 'P' }));
  await eventually(async () => (await positions())[0]?.node === 'P');
  expect(await eventually(() => vehicle.heard('errors')[0])).toMatchObject({ code: 'UNKNOWN_VEHICLE' });

  await broker.stop();
  broker = await startOutsideBroker(broker.port);
  const again = await connectVehicle(2);
  await again.send(vdaMessages('3.0', 'A').visualization(at(10), { x: 50 }));
  await eventually(async () => (await positions())[0].offsetMeters === 50);

  await server.mutate('revokeKey', { keyId });
  await eventually(() => countLogged(bridged, 'is not in force') === 1);
  await eventually(() => again.heard('instruction').at(-1).instruction === null);
  expect(JSON.stringify(bridged.logged)).not.toMatch(new RegExp(`${key}|broker-password`));
});

test('a broker that refuses, or a key that has lapsed, is logged, and the server runs', async () => {
  const { key } = await server.withRole('DEVICE', { networkId: (await siteOn(server)).networkId });
  const refused = await startBridged(key, broker.url.replace('broker-password', 'wrong-password'));
  await eventually(() => refused.logged.some(({ reason }) => /not authorized/i.test(reason)));
  expect(JSON.stringify(refused.logged)).not.toContain('wrong-password');
  expect(countLogged(await startBridged('unknown'), 'is not in force')).toBe(1);
});

test('settings that can never work stop the start, with the cause', async () => {
  const settings = (mqttUrl, env) => () =>
    serverSettings({ dataDir: '', host: '', port: 0, runs: 0, examples: false, mqttUrl }, env);
  expect(settings('broker:1883', { ADIT_MQTT_KEY: 'key' })).toThrow('must have the form mqtt://');
  expect(settings(broker.url, {})).toThrow('needs ADIT_MQTT_KEY');
  await expect(startBridged(server.key)).rejects.toThrow('made for one network');
});
