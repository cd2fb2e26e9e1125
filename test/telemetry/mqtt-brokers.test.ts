// Brokers as sites have them: with rules, with TLS, and Mosquitto.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { generate } from 'selfsigned';
import { scratchFolder } from '../support/cli';
import { connectMqtt, startOutsideBroker, startServerWithBroker, vdaMessages } from '../support/mqtt';
import { startTestServer, type TestServer } from '../support/server';
import { startServerProcess } from '../support/server-process';
import { shiftOn, siteOn } from '../support/telemetry';
import { eventually } from '../support/wait';

const scratch = scratchFolder();
const mosquitto = ['mosquitto', '/usr/sbin/mosquitto'].find((path) => !spawnSync(path, ['-h']).error);
let server: TestServer;
let tls: { ca: string; cert: string; key: string };
beforeAll(async () => {
  server = await startTestServer();
  const extensions = [{ name: 'subjectAltName', altNames: [{ type: 7, ip: '127.0.0.1' }] }] as any;
  const pems = await generate([{ name: 'commonName', value: 'broker' }], {
    keyType: 'ec',
    algorithm: 'sha256',
    extensions,
  });
  tls = {
    ca: pems.cert,
    cert: scratch.write('cert.pem', pems.cert),
    key: scratch.write('key.pem', pems.private),
  };
});

test('a filter that the broker refuses is told, as a lost broker is, and the rest works', async () => {
  const broker = await startOutsideBroker(0, '+/v3/');
  const { networkId, at, positions } = await shiftOn(server);
  const { key } = await server.withRole('DEVICE', { networkId });
  const bridged = await startTestServer({
    databaseUrl: server.databaseUrl,
    mqttBridge: { url: broker.url, key },
  });
  const cab = await connectMqtt(broker.url);
  await cab.subscribeAsync(`adit/v1/${networkId}/A/instruction`);
  await eventually(() => cab.heard()[0]?.instruction);
  await cab.send(vdaMessages('2.1', 'A').state(at(0), { lastNodeId: 'P' }));
  await eventually(async () => (await positions()).length === 1);
  expect(bridged.logged.flatMap(({ filter }) => filter ?? [])).toEqual(
    ['state', 'visualization', 'connection'].map((kind) => `+/v3/+/+/${kind}`),
  );
  const get = async ({ url }, path) => {
    const response = await fetch(url + path, { headers: { authorization: `Bearer ${server.key}` } });
    return `${response.status} ${await response.text()}`;
  };
  expect(await get(bridged, '/readyz')).toMatch(/^200 ready\n.*refuses the filter \+\/v3\/\+\/\+\/state\n/);
  expect(await get(bridged, '/metrics')).toMatch(/^adit_mqtt_bridge_up 1$[^]*_filters_refused 3$/m);

  await broker.stop();
  const lost = '503 not ready\nMQTT bridge: There is no connection.\n';
  await eventually(async () => (await get(bridged, '/readyz?strict')) === lost);
  expect(await get(bridged, '/metrics')).toMatch(/^adit_mqtt_bridge_up 0$/m);
  const mended = await startOutsideBroker(broker.port);
  await eventually(async () => (await get(bridged, '/readyz?strict')) === '200 ready\n');
  expect(await get(server, '/metrics')).not.toMatch(/^adit_mqtt/m);
  await bridged.stop();
  await mended.stop();
});

test("with the server's certificate, the embedded broker speaks only TLS", async () => {
  const secure = await startServerWithBroker(
    {},
    ['--tls-cert', tls.cert, '--tls-key', tls.key],
    server.databaseUrl,
  );
  const { networkId, at, positions } = await siteOn(server);
  const signIn = { username: networkId, password: server.key };
  const secureUrl = secure.mqttUrl.replace('mqtt:', 'mqtts:');
  await expect(connectMqtt(secure.mqttUrl, signIn)).rejects.toThrow();
  await expect(connectMqtt(secureUrl, signIn)).rejects.toThrow('self-signed');
  const vehicle = await connectMqtt(secureUrl, { ...signIn, ca: tls.ca });
  await vehicle.send(vdaMessages('2.1', 'A').state(at(0), { lastNodeId: 'P' }));
  expect(await positions()).toMatchObject([{ node: 'P' }]);
  await secure.kill();
});

(mosquitto ? test : test.skip)(
  'the bridge works with Mosquitto over TLS, and its will outlives it (skipped without Mosquitto)',
  async () => {
    const probe = createServer();
    await once(probe.listen(0, '127.0.0.1'), 'listening');
    const { port } = probe.address() as AddressInfo;
    await once(probe.close(), 'close');
    // Under root, Mosquitto changes to a user of its own.
    chmodSync(scratch.path(), 0o755);
    const settings = [
      `listener ${port} 127.0.0.1`,
      'allow_anonymous true',
      `certfile ${tls.cert}`,
      `keyfile ${tls.key}`,
    ];
    const broker = spawn(mosquitto!, ['-c', scratch.write('mosquitto.conf', `${settings.join('\n')}\n`)], {
      stdio: 'ignore',
    });
    try {
      const url = `mqtts://127.0.0.1:${port}`;
      const { networkId, shiftId, at, positions } = await shiftOn(server);
      const { key } = await server.withRole('DEVICE', { networkId });
      const env = { ADIT_MQTT_URL: url, ADIT_MQTT_KEY: key, NODE_EXTRA_CA_CERTS: tls.cert };
      const bridged = await startServerProcess({ databaseUrl: server.databaseUrl, env });
      const cab = await eventually(() => connectMqtt(url, { ca: tls.ca }));
      await cab.subscribeAsync(`adit/v1/${networkId}/#`, { qos: 1 });
      expect(await eventually(() => cab.heard('A/instruction')[0])).toMatchObject({
        shiftId,
        instruction: { tripId: 'A/1' },
      });
      await cab.send(vdaMessages('3.0', 'A').state(at(0), { lastNodeId: 'P' }));
      await eventually(
        async () => (await positions()).length === 1 && cab.heard('status').at(-1)?.state === 'dispatching',
      );
      await bridged.kill();
      await eventually(() => cab.heard('status').at(-1).state === 'offline');
    } finally {
      broker.kill();
    }
  },
);
