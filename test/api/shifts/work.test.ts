// A shift's work as it changes: activities, demands, calls, recall, evacuation, and the next day.
import { startTestServer, type TestServer } from '../../support/server';
import { shiftOn, startShiftOn } from '../../support/shift';
import { obedientDrivers, vehicleIn } from '../../support/shift-driving';
import { smallSiteDocument } from '../../support/small-site';
import { eventually } from '../../support/wait';
import { driveThrough } from './support';

let server: TestServer;
beforeAll(async () => void (server = await startTestServer()));

const isAtFace = (id) => (state) => vehicleIn(state, id).place?.node === 'FACE';
const isIdle = ({ vehicles }) => vehicles.every(({ instruction }) => !instruction);

async function startOn(document, schedule, input = {}) {
  const { scenarioId, networkId } = await server.importScenario(document);
  const scheduleId = await server.storeSchedule(scenarioId, schedule);
  const {
    shift: { id },
  } = await server.mutate('startShift', { scheduleId, ...input }, 'shift { id }');
  const shift = shiftOn(server, id, networkId);
  return { ...shift, drivers: obedientDrivers(server, shift, document) };
}
const withTwoTrips = (changes = {}, input = {}) =>
  startOn(smallSiteDocument(changes), { trips: [driveThrough('A/1', 0), driveThrough('B/1', 280)] }, input);

test('a blast is refused while anyone is inside, and only a controller reopens its roads', async () => {
  const [drill, muck] = smallSiteDocument().trips;
  const document = smallSiteDocument({
    trips: [drill, { ...muck, after: ['blast'] }],
    activities: [{ id: 'blast', durationSeconds: 60, closes: [{ from: 'BAY', to: 'FACE' }], after: ['A/1'] }],
  });
  const schedule = {
    trips: [driveThrough('A/1', 0), driveThrough('B/1', 280)],
    activities: [{ id: 'blast', startSeconds: 200 }],
  };
  const { act, read, drivers } = await startOn(document, schedule);
  const ACTIVITY = 'activities { activityId state inside overruled }';
  await drivers.until(isAtFace('A'));
  const { userErrors } = await act('startActivity', { activityId: 'blast' });
  expect(userErrors).toContainEqual({ code: 'ZONE_NOT_CLEAR', message: expect.stringMatching(/\bA\b/) });
  expect(await read(ACTIVITY)).toMatchObject({ activities: [{ activityId: 'blast', inside: ['A'] }] });

  await drivers.until(({ activities }) => activities[0].state === 'READY', ACTIVITY);
  expect((await act('startActivity', { activityId: 'blast' })).userErrors).toEqual([]);
  let ticks = 0;
  const overdue = await drivers.until(
    () => ticks++ === 20,
    `${ACTIVITY} openAlerts { kind activityId } schedule { activities { id } }`,
  );
  expect(overdue).toMatchObject({
    activities: [{ state: 'RUNNING', inside: [], overruled: null }],
    schedule: { activities: [{ id: 'blast' }] },
  });
  expect(overdue.openAlerts).toContainEqual({ kind: 'ACTIVITY_DUE', activityId: 'blast' });
  expect(vehicleIn(overdue, 'B').instruction.mayLeave).toBeLessThan(3);
  await act('endActivity', { activityId: 'blast' });
  expect((await drivers.until()).status).toBe('FINISHED');
  expect((await read('actions { nodes { kind activityId } }')).actions.nodes).toEqual(
    ['END_ACTIVITY', 'START_ACTIVITY'].map((kind) => ({ kind, activityId: 'blast' })),
  );
});

test('a truck at the face is recalled, and an evacuation tells who is out', async () => {
  const { shiftId, act, drivers } = await withTwoTrips({}, { staysOpen: true });
  await drivers.until(isAtFace('A'));
  expect((await act('recallVehicle', { vehicleId: 'A' })).userErrors).toEqual([]);
  expect(vehicleIn(await drivers.until(() => true), 'A').instruction.purpose).toBe('RECALL');
  await drivers.until(isAtFace('B'));

  const EVACUATION = 'evacuation { reason expectedEndSeconds vehicles { vehicleId out } }';
  const { shift } = await server.mutate(
    'evacuate',
    { shiftId, reason: 'Smoke' },
    `shift { nowSeconds ${EVACUATION} }`,
  );
  expect(shift.evacuation).toMatchObject({
    reason: 'Smoke',
    vehicles: expect.arrayContaining([{ vehicleId: 'B', out: false }]),
  });
  expect(shift.evacuation.expectedEndSeconds - shift.nowSeconds).toBeGreaterThan(95);
  const out = await drivers.until(
    ({ evacuation }) => evacuation.vehicles.every((one) => one.out),
    EVACUATION,
  );
  expect(out.vehicles.map(({ place }) => place)).toEqual([null, null, null]);
  await act('endEvacuation');
  expect((await drivers.until(() => true, EVACUATION)).evacuation).toBeNull();
});

test('an open shift runs on demands and calls alone', async () => {
  const vehicles = [
    { id: 'A', speedKph: 18, capacity: 10 },
    { id: 'BUS', kind: 'personnel', speedKph: 18 },
  ];
  const trips = smallSiteDocument().trips.slice(0, 1);
  const { shiftId, networkId, act, read, drivers } = await startOn(
    smallSiteDocument({ vehicles, trips }),
    { trips: [driveThrough('A/1', 0)] },
    { staysOpen: true },
  );
  expect((await drivers.until(isIdle)).status).toBe('ACTIVE');
  const DEMANDS = 'demands { demandId quantity carried planned closed }';
  const { shift } = await server.mutate(
    'addDemand',
    { shiftId, demandId: 'heap', site: 'S', quantity: 20 },
    `shift { ${DEMANDS} }`,
  );
  expect(shift.demands).toEqual([{ demandId: 'heap', quantity: 20, carried: 0, planned: 20, closed: false }]);
  await act('resizeDemand', { demandId: 'heap', quantity: 40 });
  expect((await read('openTrips { demandId }')).openTrips).toEqual(Array(4).fill({ demandId: 'heap' }));
  await drivers.until(({ demands }) => demands[0].carried === 10, DEMANDS);
  await act('closeDemand', { demandId: 'heap' });

  const foreman = await server.withRole('DEVICE', { networkId });
  const call = await foreman.mutate(
    'callVehicle',
    { site: 'BAY', kind: 'PERSONNEL', reason: 'Crew out' },
    'tripId vehicleId',
  );
  expect(call.vehicleId).toBe('BUS');
  expect(await drivers.until(isIdle, DEMANDS)).toMatchObject({
    status: 'ACTIVE',
    demands: [{ carried: 10, closed: true }],
  });
  const { tripOutcomes } = await server.query(`{ tripOutcomes(shiftId: "${shiftId}") { tripId status } }`);
  expect(tripOutcomes).toContainEqual({ tripId: call.tripId, status: 'DONE' });
  expect(tripOutcomes.filter(({ status }) => status === 'DONE')).toHaveLength(3);
  expect((await read('schedule { lateSeconds trips { id } }')).schedule.trips.length).toBeGreaterThanOrEqual(
    3,
  );
});

test("tomorrow's shift takes over the unfinished work, and the vehicles where they stand", async () => {
  const { shiftId, read, drivers } = await withTwoTrips();
  await drivers.until(isAtFace('A'));
  expect((await server.attempt('startNextShift', { shiftId })).userErrors).toMatchObject([
    { code: 'SHIFT_ACTIVE' },
  ]);
  await server.mutate('endShift', { shiftId });
  const { shift } = await server.mutate(
    'startNextShift',
    { shiftId },
    'shift { startsAt vehicles { vehicleId place { node } } openTrips { vehicleId } }',
  );
  expect(Date.parse(shift.startsAt) - Date.parse((await read('startsAt')).startsAt)).toBe(86_400_000);
  expect(vehicleIn(shift, 'A').place).toEqual({ node: 'FACE' });
  expect(shift.openTrips.map(({ vehicleId }) => vehicleId)).toEqual(['A', 'A', 'B', 'B']);
  expect((await server.attempt('startNextShift', { shiftId })).userErrors).toMatchObject([
    { path: ['shiftId'] },
  ]);
});

test('a closure is given a later end, and reopening it can keep a speed limit', async () => {
  const { shiftId, act, read } = await withTwoTrips();
  const lane = { from: 'N', to: 'BAY' };
  await act('limitSpeed', { ...lane, speedLimitKph: 5 });
  for (const forSeconds of [1200, 2400]) await act('closeSegment', { ...lane, forSeconds });
  const RESTRICTIONS = 'restrictions { kind untilSeconds }';
  expect((await read(RESTRICTIONS)).restrictions).toEqual([
    { kind: 'LIMIT_SPEED', untilSeconds: null },
    { kind: 'CLOSE', untilSeconds: expect.closeTo(2400, -2) },
  ]);
  await server.query(
    `mutation { reopenSegment(input: { shiftId: "${shiftId}", from: "N", to: "BAY", kinds: [CLOSE] }) { userErrors { code } } }`,
  );
  expect((await read(RESTRICTIONS)).restrictions).toEqual([{ kind: 'LIMIT_SPEED', untilSeconds: null }]);
});

test('a rehearsal takes real sensors and drivers, and comes to its end', async () => {
  const { schedule, networkId } = await startShiftOn(server, smallSiteDocument());
  const disturbances = JSON.stringify({
    positionNoiseMeters: 1,
    outlierShare: 0.01,
    instructionDelaySeconds: 2,
    lengthMeters: 10,
    coverageHoles: [{ from: 'N', to: 'BAY' }],
  });
  const { shift } = await server.mutate(
    'startRehearsal',
    { scheduleId: schedule.id, speed: 100, disturbances },
    'shift { id }',
  );
  const updates = shiftOn(server, shift.id, networkId).follow('status vehicles { lengthMeters aheadMeters }');
  await eventually(() => updates.received.at(-1)?.status === 'FINISHED');
  expect(updates.received[0].vehicles[0].lengthMeters).toBe(10);
  expect(updates.received.some(({ vehicles }) => vehicles[0].aheadMeters > 0)).toBe(true);
});
