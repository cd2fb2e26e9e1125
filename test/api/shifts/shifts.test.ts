import { startTestServer, type TestServer } from '../../support/server';
import { planOn, quickSiteDocument, SCHEDULE, shiftOn, startShiftOn } from '../../support/shift';
import { smallSiteDocument } from '../../support/small-site';
import { eventually } from '../../support/wait';
import { driveThrough } from './support';

let server: TestServer;
beforeAll(async () => {
  server = await startTestServer();
});

const FACE = 4;

test('a permission is released by positions, and the shift finishes by itself', async () => {
  const shift = await startShiftOn(server);
  const updates = shift.follow('status');
  await shift.drive(shift.first, { to: FACE });
  await eventually(async () => (await shift.instructionOf(shift.second)).hold?.waitsFor === shift.first);
  expect((await shift.instructionOf(shift.second)).mayReach).toBeLessThan(FACE);

  await Promise.all([shift.drive(shift.first, { from: FACE }), shift.drive(shift.second)]);
  expect(await updates.ended).toEqual({});
  expect(updates.received.at(-1).status).toBe('FINISHED');
  const { drivenSchedule, vehicles } = await shift.read(
    `drivenSchedule { ${SCHEDULE} } vehicles { instruction { tripId } }`,
  );
  expect(drivenSchedule.trips.map(({ visits }) => visits.length)).toEqual([9, 9]);
  expect(vehicles.map(({ instruction }) => instruction)).toEqual([null, null, null]);
});

test('the driven schedule holds only what has happened', async () => {
  const shift = await startShiftOn(server);
  await shift.drive(shift.first, { to: 2 });
  const { drivenSchedule } = await shift.read('drivenSchedule { trips { vehicleId visits { node } } }');
  expect(drivenSchedule.trips).toEqual([
    { vehicleId: shift.first, visits: [{ node: 'P' }, { node: 'J' }, { node: 'N' }] },
  ]);
});

test("a schedule's conflicts are recorded as planned, and become waits", async () => {
  const { scenarioId, networkId } = await server.importScenario(smallSiteDocument());
  const scheduleId = await server.storeSchedule(scenarioId, {
    trips: [driveThrough('A/1', 0), driveThrough('B/1', 100)],
  });
  const { shift } = await server.mutate(
    'startShift',
    { scheduleId },
    'shift { id plannedSchedule { conflictCounts { total } } schedule { conflictCounts { total } } }',
  );
  const { conflicts } = await server.query(
    `{ conflicts(filter: { networkId: "${networkId}", shiftId: "${shift.id}", origin: PLANNED }) { totalCount } }`,
  );
  expect(conflicts.totalCount).toBeGreaterThan(0);
  expect(shift.plannedSchedule.conflictCounts.total).toBe(conflicts.totalCount);
  expect(shift.schedule.conflictCounts.total).toBe(0);
});

test('a network has one active shift, even when two are started at once', async () => {
  const { scenarioId } = await server.importScenario(quickSiteDocument());
  const { id: scheduleId } = await planOn(server, scenarioId);
  const attempts = await Promise.all(
    [1, 2].map(() => server.attempt('startShift', { scheduleId }, 'shift { id }')),
  );
  expect(attempts.flatMap(({ userErrors }) => userErrors)).toMatchObject([{ code: 'SHIFT_ACTIVE' }]);
  expect((await server.attempt('startShift', { scheduleId: 'none' })).userErrors).toMatchObject([
    { code: 'NOT_FOUND' },
  ]);
});

test('ending a shift completes its subscriptions, and refuses what comes after', async () => {
  const shift = await startShiftOn(server);
  const instructions = shift.instructionsOf('A');
  await instructions.until();
  const { shift: ended } = await server.mutate(
    'endShift',
    { shiftId: shift.shiftId, reason: 'Blasting' },
    'shift { status endReason }',
  );
  expect(ended).toEqual({ status: 'CANCELLED', endReason: 'Blasting' });
  expect(await instructions.ended).toEqual({});
  expect((await shift.act('holdVehicle', { vehicleId: 'A' })).userErrors).toMatchObject([
    { code: 'SHIFT_ENDED' },
  ]);
  expect((await server.attempt('endShift', { shiftId: shift.shiftId })).userErrors).toMatchObject([
    { code: 'SHIFT_ENDED' },
  ]);
});

test('a new shift takes over the vehicles underground, and a cab follows from one to the next', async () => {
  const old = await startShiftOn(server);
  const cab = await server.withRole('DEVICE', { networkId: old.networkId, vehicleId: old.first });
  const updates = cab.subscribe(
    `subscription { networkInstructions(networkId: "${old.networkId}") { vehicleId shiftId } }`,
  );
  await old.drive(old.first, { to: FACE });
  const { shift } = await server.mutate(
    'startShift',
    { scheduleId: old.schedule.id, replaceActive: true },
    'shift { id }',
  );

  const next = shiftOn(server, shift.id, old.networkId);
  expect(await old.read('status')).toEqual({ status: 'CANCELLED' });
  expect((await next.read('vehicles { vehicleId place { node } }')).vehicles).toContainEqual({
    vehicleId: old.first,
    place: { node: 'FACE' },
  });
  expect((await next.instructionOf(old.second)).mayReach).toBeLessThan(FACE);
  await updates.until(({ shiftId }) => shiftId === shift.id);
  expect(new Set(updates.received.map(({ vehicleId }) => vehicleId))).toEqual(new Set([old.first]));
  updates.close();
});

test('a vehicle that is underground before the first shift keeps others from its place', async () => {
  const { scenarioId, networkId } = await server.importScenario(quickSiteDocument());
  await shiftOn(server, 'none yet', networkId).report('C', 'FACE', new Date(Date.now() - 5000));
  const { id: scheduleId } = await planOn(server, scenarioId);
  const { shift } = await server.mutate(
    'startShift',
    { scheduleId },
    'shift { vehicles { vehicleId place { node } instruction { mayReach } } }',
  );
  const [a, b, c] = shift.vehicles;
  expect(c.place).toEqual({ node: 'FACE' });
  expect(Math.max(a.instruction.mayReach, b.instruction.mayReach)).toBeLessThan(FACE);
});

test("a device reads only its own vehicle's instructions", async () => {
  const { shiftId, networkId } = await startShiftOn(server);
  const device = await server.withRole('DEVICE', { networkId, vehicleId: 'A' });
  const { errors } = await shiftOn(device, shiftId, networkId).instructionsOf('B').ended;
  expect(errors).toMatchObject([{ extensions: { code: 'FORBIDDEN' } }]);
  const unknown = await shiftOn(server, shiftId, networkId).instructionsOf('Z').ended;
  expect(unknown.errors).toMatchObject([{ extensions: { code: 'UNKNOWN_VEHICLE' } }]);
});

test("a rehearsal drives itself beside a real shift, and stays out of the site's positions and history", async () => {
  const real = await startShiftOn(server, smallSiteDocument());
  const disturbances = JSON.stringify({
    speedNoise: 0.2,
    dwellNoise: 0.4,
    events: [{ type: 'close', from: 'N', to: 'BAY', atSeconds: 1, forSeconds: 90 }],
  });
  const input = { scheduleId: real.schedule.id, speed: 100, disturbances };
  const { shift } = await server.mutate('startRehearsal', input, 'shift { id isRehearsal }');
  expect(shift.isRehearsal).toBe(true);
  const rehearsal = shiftOn(server, shift.id, real.networkId);
  const updates = rehearsal.follow('status vehicles { place { from } }');
  await updates.until(({ status }) => status === 'FINISHED');
  expect(updates.received.some(({ vehicles }) => vehicles[0].place?.from)).toBe(true);
  const { drivenSchedule } = await rehearsal.read(`drivenSchedule { ${SCHEDULE} }`);
  expect(drivenSchedule.conflictCounts.total).toBe(0);
  expect(drivenSchedule.makespanSeconds).toBeGreaterThan(real.schedule.makespanSeconds + 30);

  const site = await server.query(`{
    positions(networkId: "${real.networkId}") { at }
    conflicts(filter: { networkId: "${real.networkId}", shiftId: "${shift.id}" }) { totalCount }
  }`);
  expect(site).toEqual({ positions: [], conflicts: { totalCount: 0 } });
  expect(await real.read('status')).toEqual({ status: 'ACTIVE' });
  expect((await server.attempt('startRehearsal', { ...input, speed: 101 })).userErrors).toMatchObject([
    { path: ['speed'] },
  ]);
});
