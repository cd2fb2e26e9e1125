import { startTestServer, type TestServer } from '../../support/server';
import { shiftOn, startShiftOn } from '../../support/shift';
import { smallSiteDocument } from '../../support/small-site';
import { eventually } from '../../support/wait';
import { driveThrough } from './support';

let server: TestServer;
beforeAll(async () => {
  server = await startTestServer();
});

const LANE = { from: 'N', to: 'BAY' };

test('a closure with no end makes trips wait with an alert, which is acknowledged and clears', async () => {
  const shift = await startShiftOn(server);
  const alerts = server.subscribe(
    `subscription { alertUpdated(shiftId: "${shift.shiftId}") { id kind acknowledgedBy clearedSeconds } }`,
  );
  const { action } = await shift.act('closeSegment', { ...LANE, reason: 'Rock fall' });
  expect(action).toMatchObject({ kind: 'CLOSE', reason: 'Rock fall' });
  const closed = await shift.read(
    'restrictions { kind untilSeconds } waitingTrips { tripId } revisions(first: 1) { nodes { reason } }',
  );
  expect(closed.restrictions).toEqual([{ kind: 'CLOSE', untilSeconds: null }]);
  expect(closed.waitingTrips).toHaveLength(2);
  expect(closed.revisions.nodes[0].reason).toContain('Rock fall');

  const { id } = await alerts.until(({ kind }) => kind === 'TRIP_WAITING');
  await server.mutate('acknowledgeAlert', { alertId: id });
  await alerts.until((alert) => alert.id === id && alert.acknowledgedBy === action.actor);
  await shift.act('reopenSegment', LANE);
  await alerts.until((alert) => alert.id === id && alert.clearedSeconds !== null);
  expect(
    await shift.read(
      'restrictions { kind } waitingTrips { tripId } openAlerts { id } actions { nodes { kind } }',
    ),
  ).toEqual({
    restrictions: [],
    waitingTrips: [],
    openAlerts: [],
    actions: { nodes: [{ kind: 'REOPEN' }, { kind: 'CLOSE' }] },
  });
  alerts.close();
});

test('a restriction with an end lifts by itself, and a speed limit reaches the driver', async () => {
  const shift = await startShiftOn(server);
  await shift.act('limitSpeed', { ...LANE, speedLimitKph: 5 });
  await shift.act('narrowSegment', { from: 'P', to: 'J', forSeconds: 3 });
  const { vehicles } = await shift.read('vehicles { instruction { speedLimits { speedLimitKph } } }');
  expect(vehicles[0].instruction.speedLimits).toContainEqual({ speedLimitKph: 5 });
  const updates = shift.follow('restrictions { kind }');
  expect(await updates.until(({ restrictions }) => restrictions.length === 1)).toEqual({
    restrictions: [{ kind: 'LIMIT_SPEED' }],
  });
  updates.close();
});

test.each([
  ['holdVehicle', 'releaseVehicle', 'HELD'],
  ['stopAllVehicles', 'resumeAllVehicles', 'ALL_STOPPED'],
])('%s withdraws a permission until %s', async (stop, go, reason) => {
  const shift = await startShiftOn(server);
  const fields = reason === 'HELD' ? { vehicleId: shift.first } : {};
  await shift.drive(shift.first, { to: 1 });
  const before = await shift.instructionOf(shift.first);
  await shift.act(stop, fields);
  const stopped = await eventually(async () => {
    const instruction = await shift.instructionOf(shift.first);
    return instruction.hold?.reason === reason && instruction;
  });
  expect(stopped.mayReach).toBeLessThan(before.mayReach);
  await shift.act(go, fields);
  await eventually(async () => (await shift.instructionOf(shift.first)).mayReach >= before.mayReach);
});

test('trips are added, cancelled, and handed on by a vehicle that goes out of service', async () => {
  const shift = await startShiftOn(server, smallSiteDocument(), {
    startsAt: new Date(Date.now() + 3_600_000),
  });
  const trips = async () => (await shift.read('schedule { trips { id vehicleId site } }')).schedule.trips;
  await shift.act('addTrip', { vehicleId: 'C', tripId: 'extra', site: 'S' });
  expect(await trips()).toContainEqual({ id: 'extra', vehicleId: 'C', site: 'S' });
  await shift.act('cancelTrip', { tripId: 'B/1' });
  const { revisions } = await shift.read(
    'revisions(causes: [COMMAND]) { totalCount nodes { removedTripIds endChangeSeconds } }',
  );
  expect(revisions).toMatchObject({
    totalCount: 2,
    nodes: [{ removedTripIds: ['B/1'] }, { removedTripIds: [] }],
  });
  expect(revisions.nodes[0].endChangeSeconds).toBeLessThanOrEqual(0);
  await shift.act('takeOutOfService', { vehicleId: 'A' });
  expect((await trips()).map(({ id }) => id).sort()).toEqual(['A/1', 'extra']);
  expect((await trips()).map(({ vehicleId }) => vehicleId)).not.toContain('A');
  await shift.act('returnToService', { vehicleId: 'A' });
  expect((await shift.read('vehicles { inService }')).vehicles[0].inService).toBe(true);
});

test('a bad action names its cause, and changes nothing', async () => {
  const shift = await startShiftOn(server, smallSiteDocument(), {
    startsAt: new Date(Date.now() + 3_600_000),
  });
  for (const [name, fields, cause] of [
    ['closeSegment', { from: 'P', to: 'FACE' }, 'FACE'],
    ['closeSegment', { ...LANE, forSeconds: -5 }, /end|until/i],
    ['closeSegment', { ...LANE, forSeconds: 1e300 }, /end|until/i],
    ['limitSpeed', { ...LANE, speedLimitKph: 0 }, /speed/i],
    ['holdVehicle', { vehicleId: 'Z' }, '"Z"'],
    ['cancelTrip', { tripId: 'none' }, '"none"'],
    ['addTrip', { vehicleId: 'A', site: 'MOON' }, 'MOON'],
    ['addTrip', { vehicleId: 'A', site: 'S', tripId: 'A/1' }, 'A/1'],
    ['addTrip', { vehicleId: 'A', site: 'S', dwellSeconds: -1 }, 'dwellSeconds'],
  ] as const) {
    expect(await shift.act(name, fields)).toMatchObject({
      action: null,
      userErrors: [{ message: expect.stringMatching(cause) }],
    });
  }
  expect(await shift.read('revision actions { totalCount }')).toEqual({
    revision: 0,
    actions: { totalCount: 0 },
  });
});

test('what a late vehicle was heading for is recorded as a predicted conflict', async () => {
  const { scenarioId, networkId } = await server.importScenario(smallSiteDocument());
  const scheduleId = await server.storeSchedule(scenarioId, {
    trips: [driveThrough('A/1', 0), driveThrough('B/1', 280)],
  });
  const startsAt = new Date(Date.now() - 260_000);
  const { shift } = await server.mutate('startShift', { scheduleId, startsAt }, 'shift { id }');
  await shiftOn(server, shift.id, networkId).report('A', 'FACE', new Date(startsAt.getTime() + 250_000));
  await eventually(async () => {
    const { conflicts } = await server.query(
      `{ conflicts(filter: { networkId: "${networkId}", origin: PREDICTED }) { nodes { kind } } }`,
    );
    return conflicts.nodes.some(({ kind }) => kind === 'HEAD_ON');
  });
});
