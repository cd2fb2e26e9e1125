import { Dispatcher } from '../../../src/dispatch/dispatcher';
import { cutOffDatabase, sql } from '../../support/database';
import { startTestServer } from '../../support/server';
import { startServerProcess } from '../../support/server-process';
import { shiftOn, startShiftOn } from '../../support/shift';
import { eventually } from '../../support/wait';

const FACE = 4;
const tokenOf = async (url) =>
  (await sql(url, 'SELECT fencing_token FROM shift_dispatches'))[0].fencing_token;

test('a shift changes hands when its server is paused and when it is killed, and no permission is taken back', async () => {
  const one = await startServerProcess();
  const { databaseUrl } = one;
  const started = await startShiftOn(one);
  const { shiftId, networkId, first, second } = started;
  await started.drive(first, { to: 2 });
  const two = await startServerProcess({ databaseUrl });
  const onTwo = shiftOn(two, shiftId, networkId);
  const seenOnOne = started.instructionsOf(second);
  const seenOnTwo = onTwo.instructionsOf(second);
  await Promise.all([seenOnOne.until(), seenOnTwo.until()]);

  const firstToken = await tokenOf(databaseUrl);
  one.child.kill('SIGSTOP');
  await onTwo.drive(first, { from: 2, to: FACE });
  expect((await onTwo.act('holdVehicle', { vehicleId: second })).userErrors).toEqual([]);
  expect(await tokenOf(databaseUrl)).toBeGreaterThan(firstToken);
  // It had been told to go, so its road is reserved until it says where it stands.
  await two.mutate('confirmStopped', { networkId, vehicleId: second, node: 'P' });
  const held = await onTwo.instructionOf(second);
  expect(held.hold.reason).toBe('HELD');

  // The server that wakes has not heard of the hold, and would let the vehicle go.
  one.child.kill('SIGCONT');
  await seenOnOne.until(({ hold }) => hold?.reason === 'HELD');
  await started.report(first, { from: 'FACE', to: 'BAY', offsetMeters: 4 });
  expect(await started.instructionOf(second)).toMatchObject({
    mayLeave: held.mayLeave,
    hold: { reason: 'HELD' },
  });

  await two.kill();
  expect((await started.act('releaseVehicle', { vehicleId: second })).userErrors).toEqual([]);
  await seenOnOne.until(({ mayLeave }) => mayLeave > held.mayLeave);
  await Promise.all([started.drive(first, { from: FACE }), started.drive(second)]);
  await eventually(async () => (await started.read('status')).status === 'FINISHED');
});

test('a thread of dispatch that dies, or gives no sign of life, is started again and goes on', async () => {
  const server = await startTestServer({ dispatchesOnEventLoop: false });
  const thread: any = server.deps.shiftRunners;
  const { first, drive, read, act } = await startShiftOn(server);
  await drive(first, { to: 2 });
  const indexOfFirst = async () =>
    (await read('vehicles { vehicleId routeIndex }')).vehicles.find(({ vehicleId }) => vehicleId === first)
      .routeIndex;
  await eventually(async () => (await indexOfFirst()) === 2);
  const { worker } = thread.running;
  worker.removeAllListeners('message');
  thread.hangsAfterSeconds = 2;
  await eventually(() => server.logged.some(({ msg }) => msg.includes('hangs')));
  thread.hangsAfterSeconds = 60;
  await eventually(() => thread.running && thread.running.worker !== worker);
  await drive(first, { from: 2, to: FACE });
  expect((await act('holdVehicle', { vehicleId: 'C' })).userErrors).toEqual([]);
  expect(await indexOfFirst()).toBe(FACE);
});

test('positions that came while no server dispatched are heard afterwards', async () => {
  const before = await startTestServer();
  const { shiftId, networkId, first, report } = await startShiftOn(before);
  await before.deps.shiftRunners.stop();
  for (const node of ['J', 'N']) await report(first, node);
  await before.stop();

  const after = shiftOn(await startTestServer({ databaseUrl: before.databaseUrl }), shiftId, networkId);
  await eventually(async () => {
    const { vehicles } = await after.read('vehicles { vehicleId routeIndex }');
    return vehicles.find(({ vehicleId }) => vehicleId === first).routeIndex === 2;
  });
});

test('a position that the dispatcher fails on does not stop the shift for good', async () => {
  const server = await startTestServer();
  const shift = await startShiftOn(server);
  const { report } = Dispatcher.prototype;
  const spy = jest.spyOn(Dispatcher.prototype, 'report').mockImplementation(function (reports, nowSeconds) {
    if (JSON.stringify(reports).includes('"node":"J"')) throw new Error('A fault in the dispatcher');
    return report.call(this, reports, nowSeconds);
  });
  await shift.report(shift.first, 'J');
  await eventually(() => server.logged.some(({ msg }) => msg.includes('keeps failing')));
  await eventually(async () => {
    await shift.report(shift.first, 'N');
    const { vehicles } = await shift.read('vehicles { routeIndex }');
    return vehicles.some(({ routeIndex }) => routeIndex === 2);
  });
  spy.mockRestore();
});

test('without Postgres, stopping everyone still reaches drivers, and is stored when it is back', async () => {
  const server = await startTestServer();
  const shift = await startShiftOn(server);
  await shift.drive(shift.first, { to: 1 });
  const instructions = shift.instructionsOf(shift.first);
  const before = await instructions.until(({ mayReach }) => mayReach > 1);
  const updates = shift.follow('allStopped');
  await updates.until();

  const bringBack = await cutOffDatabase(server.databaseUrl);
  await expect(shift.act('holdVehicle', { vehicleId: shift.first })).rejects.toThrow('UNAVAILABLE');
  expect(await shift.act('stopAllVehicles', { reason: 'Gas' })).toEqual({ action: null, userErrors: [] });
  const stopped = await instructions.until(({ hold }) => hold?.reason === 'ALL_STOPPED');
  expect(stopped).toMatchObject({ mustWait: true, hold: { message: expect.stringContaining('Gas') } });
  expect(stopped.mayReach).toBeLessThan(before.mayReach);
  await updates.until(({ allStopped }) => allStopped);

  await bringBack();
  await eventually(async () => (await shift.read('actions { totalCount }')).actions.totalCount > 0);
  expect(await shift.read('allStopped actions { nodes { kind } }')).toEqual({
    allStopped: true,
    actions: { nodes: [{ kind: 'STOP_ALL' }] },
  });
  const since = instructions.received.slice(instructions.received.indexOf(stopped));
  expect(since.every(({ hold }) => hold?.reason === 'ALL_STOPPED')).toBe(true);
  await shift.act('resumeAllVehicles');
  await eventually(() => instructions.received.at(-1).mayReach >= before.mayReach);
});
