// A cab must know when its instruction may be out of date, on every way out.
import { cutOffDatabase } from '../support/database';
import { connectMqtt, startOutsideBroker, startServerWithBroker } from '../support/mqtt';
import { startTestServer } from '../support/server';
import { startServerProcess } from '../support/server-process';
import { startShiftOn } from '../support/shift';
import { connectSocket } from '../support/telemetry';
import { eventually } from '../support/wait';

const lastState = (cab) => cab.heard('status').at(-1)?.state;

test('a cab that connects while Postgres is away is told to wait, and still gets a stop of all vehicles', async () => {
  const server = await startServerWithBroker();
  const shift = await startShiftOn(server);
  const { networkId, first } = shift;
  const device = await server.withRole('DEVICE', { networkId, vehicleId: first });
  async function connectCabs() {
    const socket = await connectSocket(device);
    expect(await socket.emitWithAck('followInstructions')).toEqual({ userErrors: [] });
    const mqtt = await connectMqtt(server.mqttUrl, { username: 'adit', password: device.key });
    await mqtt.subscribeAsync(`adit/v1/${networkId}/#`);
    const { received: updates } = device.subscribe(
      `subscription { networkInstructions(networkId: "${networkId}") { instruction { mayLeave mustWait hold { message } } } }`,
    );
    const { received: statuses } = device.subscribe(
      `subscription { dispatchStatus(networkId: "${networkId}") { state allStopped } }`,
    );
    return [socket, mqtt, { heard: (name) => (name === 'status' ? statuses : updates) }];
  }
  const lastOf = (cab) => cab.heard('instruction').at(-1)?.instruction;
  const everyCab = (cabs, holds) => eventually(() => cabs.every(holds));
  const early = await connectCabs();
  await everyCab(early, (cab) => /^dispatching$/i.test(lastState(cab)) && lastOf(cab)?.mayLeave >= 0);

  const bringBack = await cutOffDatabase(server.databaseUrl);
  await everyCab(early, (cab) => /^no_?database$/i.test(lastState(cab)));
  // Their last limit stays good.
  expect(early.map((cab) => lastOf(cab).mustWait)).toEqual([false, false, false]);
  const late = await connectCabs();
  await everyCab(late, (cab) => /^no_?database$/i.test(lastState(cab)) && lastOf(cab));
  for (const cab of late) expect(lastOf(cab)).toMatchObject({ mustWait: true, mayLeave: -1 });

  await shift.act('stopAllVehicles', { reason: 'Gas' });
  const cabs = [...early, ...late];
  await everyCab(
    cabs,
    (cab) => lastOf(cab).hold?.message.includes('Gas') && cab.heard('status').at(-1).allStopped,
  );
  const heardBefore = cabs.map((cab) => cab.heard('instruction').length);
  await bringBack();
  await eventually(async () => (await shift.read('actions { totalCount }')).actions.totalCount === 1);
  await everyCab(cabs, (cab) => /^dispatching$/i.test(lastState(cab)));
  const since = cabs.flatMap((cab, at) => cab.heard('instruction').slice(heardBefore[at]));
  expect(since.filter(({ instruction }) => !instruction.mustWait)).toEqual([]);
  await shift.act('resumeAllVehicles');
  await everyCab(cabs, (cab) => !lastOf(cab).mustWait);
});

test('the status repeats, tells of a shift that no server dispatches, and names the next shift', async () => {
  const server = await startTestServer();
  const { networkId, shiftId, schedule } = await startShiftOn(server);
  const cab = await connectSocket(server);
  await cab.emitWithAck('followInstructions', { networkId });
  const { _pingInterval, _pingTimeout } = cab.io.engine as any;
  expect(_pingInterval + _pingTimeout).toBeLessThan(15_000);
  await eventually(() => cab.heard('status').at(-1)?.shiftId === shiftId);
  const { shift } = await server.mutate(
    'startShift',
    { scheduleId: schedule.id, replaceActive: true },
    'shift { id }',
  );
  await eventually(() => cab.heard('status').filter((status) => status.shiftId === shift.id).length > 1);
  expect(lastState(cab)).toBe('dispatching');

  await server.deps.shiftRunners.stop();
  await eventually(() => lastState(cab) === 'noDispatcher');
  await server.mutate('endShift', { shiftId: shift.id });
  await eventually(() => lastState(cab) === 'noShift');
});

test.each(['SIGKILL', 'SIGTERM'] as const)(
  'after %s, an outside broker tells cabs that Adit is gone',
  async (signal) => {
    const [server, broker] = await Promise.all([startTestServer(), startOutsideBroker()]);
    const { networkId } = await startShiftOn(server);
    const env = {
      ADIT_MQTT_URL: broker.url,
      ADIT_MQTT_KEY: (await server.withRole('DEVICE', { networkId })).key,
    };
    const bridged = await startServerProcess({ databaseUrl: server.databaseUrl, env });
    async function connectCab() {
      const cab = await connectMqtt(broker.url);
      await cab.subscribeAsync(`adit/v1/${networkId}/status`, { qos: 1 });
      return cab;
    }
    const cab = await connectCab();
    await eventually(() => lastState(cab) === 'dispatching');
    await bridged.kill(signal);
    await eventually(() => lastState(cab) === 'offline');
    const later = await connectCab();
    expect(await eventually(() => later.heard()[0])).toEqual({ networkId, state: 'offline' });
    await broker.stop();
  },
);
