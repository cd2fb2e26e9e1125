// Shifts that a program drives on their own time, hours after their start.
import { startTestServer, type TestServer } from '../../support/server';
import { shiftOn } from '../../support/shift';
import { skipSeconds } from '../../support/shift-driving';
import { smallSiteDocument } from '../../support/small-site';
import { eventually } from '../../support/wait';
import { driveThrough } from './support';

const AGO_SECONDS = 3 * 3600;
const GRADING = {
  id: 'grading',
  startSeconds: 400,
  durationSeconds: 200,
  closes: [{ from: 'N', to: 'BAY' }],
};

let server: TestServer;
beforeAll(async () => void (server = await startTestServer()));

/** A is planned to be through before the grading, and B to go in after it. */
async function startInThePast(on = server) {
  const { scenarioId, networkId } = await on.importScenario(smallSiteDocument({ activities: [GRADING] }));
  const scheduleId = await on.storeSchedule(scenarioId, {
    trips: [driveThrough('A/1', 0), driveThrough('B/1', 600)],
    activities: [{ id: 'grading', startSeconds: 400 }],
  });
  const startsAt = new Date(Date.now() - 1000 * AGO_SECONDS);
  const started = await on.mutate('startShift', { scheduleId, startsAt }, 'shift { id }');
  const shift = shiftOn(on, started.shift.id, networkId);
  const see = (vehicleId, place, seconds) =>
    shift.report(vehicleId, place, new Date(startsAt.getTime() + 1000 * seconds));
  return { ...shift, see };
}

const ownSeconds = async ({ read }) => {
  const { nowSeconds, behindSeconds } = await read('nowSeconds behindSeconds');
  return nowSeconds - behindSeconds;
};

test('a fixed activity keeps its place in the day, and nobody is missed', async () => {
  const { read, see, act, instructionOf } = await startInThePast();
  const STATE = 'activities { state expectedStartSeconds startedSeconds } alerts { nodes { kind } }';
  expect(await read(STATE)).toMatchObject({ activities: [{ state: 'WAITING', expectedStartSeconds: 400 }] });

  for (const [at, { node, arrive }] of driveThrough('A/1', 0).visits.entries()) {
    await eventually(async () => (await instructionOf('A')).mayReach >= at);
    await see('A', node, arrive);
  }
  await eventually(async () => (await instructionOf('A')) === null);
  expect(await read(STATE)).toMatchObject({ activities: [{ state: 'WAITING' }], alerts: { nodes: [] } });

  await see('C', 'P', 400);
  await eventually(async () => (await read(STATE)).activities[0].state === 'READY');
  expect((await act('startActivity', { activityId: 'grading' })).userErrors).toEqual([]);
  await see('C', 'P', 600);
  await act('endActivity', { activityId: 'grading' });
  const { activities, alerts, expectedEndSeconds } = await read(`${STATE} expectedEndSeconds`);
  expect(activities[0].startedSeconds).toBeCloseTo(400, -2);
  expect(expectedEndSeconds).toBeCloseTo(860, -2);
  expect(alerts.nodes).not.toContainEqual({ kind: 'SILENT' });
});

test('a closure ends by the wall clock, and a fresh fix ends the playing back', async () => {
  const shift = await startInThePast();
  await shift.act('closeSegment', { from: 'J', to: 'S', forSeconds: 100 });
  await shift.see('C', 'P', 5000);
  expect((await shift.read('restrictions { kind }')).restrictions).toHaveLength(1);
  skipSeconds(101);
  await eventually(async () => (await shift.read('restrictions { kind }')).restrictions.length === 0);
  expect(await ownSeconds(shift)).toBeCloseTo(5100, -2);
  await shift.report('C', 'P');
  await eventually(async () => (await shift.read('behindSeconds')).behindSeconds === 0);
});

test("its time outlasts a restart, and a controller's word does not make later fixes late", async () => {
  const first = await startTestServer();
  const { shiftId, networkId, see, act } = await startInThePast(first);
  await see('A', 'J', 20);
  await act('placeVehicle', { vehicleId: 'A', node: 'J' });
  await see('A', 'N', 100);
  await eventually(async () => (await ownSeconds(shiftOn(first, shiftId, networkId))) >= 100);
  await first.stop();

  const shift = shiftOn(await startTestServer({ databaseUrl: first.databaseUrl }), shiftId, networkId);
  await shift.act('holdVehicle', { vehicleId: 'C' });
  expect(await ownSeconds(shift)).toBeCloseTo(100, -2);
  expect((await shift.read('vehicles { place { node } }')).vehicles[0].place).toEqual({ node: 'N' });
});

test('a driver who taps is missed only once the drive should be over, and never while told to wait', async () => {
  const { segments, trips } = smallSiteDocument();
  const document = smallSiteDocument({
    segments: segments.map((one) => (one.to === 'J' ? { ...one, lengthMeters: 1500 } : one)),
    trips: trips.slice(0, 1),
  });
  const { scenarioId, networkId } = await server.importScenario(document);
  const { visits } = driveThrough('A/1', 280);
  visits[0] = { node: 'P', arrive: 0, depart: 0 };
  visits[8] = { node: 'P', arrive: 820, depart: 820 };
  const scheduleId = await server.storeSchedule(scenarioId, { trips: [{ id: 'A/1', visits }] });
  const started = await server.mutate('startShift', { scheduleId }, 'shift { id }');
  const { read, act } = shiftOn(server, started.shift.id, networkId);
  async function alertsAfter(seconds) {
    skipSeconds(seconds);
    await act('releaseVehicle', { vehicleId: 'C' });
    return (await read('openAlerts { kind }')).openAlerts.map(({ kind }) => kind);
  }

  expect(await alertsAfter(290)).toEqual([]);
  expect(await alertsAfter(600)).toEqual(['SILENT']);
  await server.mutate('reportTap', { networkId, vehicleId: 'A', node: 'J' });
  await act('holdVehicle', { vehicleId: 'A' });
  await alertsAfter(10);
  expect(await alertsAfter(3000)).not.toContain('SILENT');
});
