import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { connectAsync, type MqttClient } from 'mqtt';
import { startServerProcess } from './server-process';
import { eventually } from './wait';

const clients: MqttClient[] = [];
afterAll(() => Promise.all(clients.map((client) => client.endAsync(true))));

/** `heard(end)` gives the messages so far whose topics end so. */
export async function connectMqtt(url, options = {}) {
  const client = await connectAsync(url, { reconnectPeriod: 0, ...options }, false);
  clients.push(client.on('error', () => {}));
  const messages: { topic: string; text: string }[] = [];
  client.on('message', (topic, payload) => messages.push({ topic, text: payload.toString() }));
  return Object.assign(client, {
    heard: (end = '') =>
      messages.filter(({ topic }) => topic.endsWith(end)).map(({ text }) => JSON.parse(text)),
    closed: new Promise<void>((resolve) => client.once('close', resolve)),
    send: ({ topic, message }) => client.publishAsync(topic, JSON.stringify(message), { qos: 1 }),
  });
}

/** A process, since the broker is an ES module, which Jest does not load. */
export async function startServerWithBroker(env = {}, args: string[] = [], databaseUrl?) {
  const server = await startServerProcess({ args: ['--mqtt-port', '0', ...args], env, databaseUrl });
  const [, port] = await eventually(() =>
    /"port":(\d+),"msg":"Listening for MQTT"/.exec(server.output.stderr),
  );
  return { ...server, mqttUrl: `mqtt://127.0.0.1:${port}` };
}

export async function startOutsideBroker(port = 0, refusedFilters = 'none') {
  const child = spawn(process.execPath, [join(__dirname, 'mqtt-broker.mjs'), String(port), refusedFilters], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const [printed] = await once(child.stdout, 'data');
  const stop = () => (child.stdin.end(), once(child, 'close'));
  return { port: Number(printed), url: `mqtt://site:broker-password@127.0.0.1:${Number(printed)}`, stop };
}

/** Whole messages of one vehicle, in VDA 5050 version 2.1 or 3.0. */
export function vdaMessages(version: '2.1' | '3.0', serialNumber) {
  const isOld = version === '2.1';
  let headerId = 0;
  const of = (kind, timestamp, fields) => ({
    kind,
    topic: `${isOld ? 'uagv/v2' : 'vda5050/v3'}/acme/${serialNumber}/${kind}`,
    message: {
      headerId: (headerId += 3),
      timestamp,
      version: `${version}.0`,
      manufacturer: 'acme',
      serialNumber,
      ...fields,
    },
  });
  const position = ({ x, y = 0, localised = true }: any) =>
    x === undefined
      ? {}
      : isOld
        ? { agvPosition: { x, y, theta: 0, mapId: 'tunnel', positionInitialized: localised } }
        : { mobileRobotPosition: { x, y, theta: 0, mapId: 'tunnel', localized: localised } };
  const ofVersion = isOld
    ? {
        batteryState: { batteryCharge: 80, charging: false },
        safetyState: { eStop: 'NONE', fieldViolation: false },
      }
    : {
        powerSupply: { stateOfCharge: 80, charging: false },
        instantActionStates: [],
        safetyState: { activeEmergencyStop: 'NONE', fieldViolation: false },
      };
  const idle = {
    orderId: '',
    orderUpdateId: 0,
    lastNodeId: '',
    lastNodeSequenceId: 0,
    nodeStates: [],
    edgeStates: [],
    driving: false,
    actionStates: [],
    operatingMode: 'AUTOMATIC',
    errors: [],
  };
  return {
    state: (timestamp, { x, y, localised, ...fields }: any = {}) =>
      of('state', timestamp, { ...idle, ...ofVersion, ...position({ x, y, localised }), ...fields }),
    visualization: (timestamp, place) =>
      of('visualization', timestamp, { ...(!isOld && { referenceStateHeaderId: 0 }), ...position(place) }),
    connection: (timestamp, state) =>
      of('connection', timestamp, {
        connectionState: state === 'broken' ? (isOld ? 'CONNECTIONBROKEN' : 'CONNECTION_BROKEN') : state,
      }),
  };
}
