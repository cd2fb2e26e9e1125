// Plan against actual takes in the fixes that came too late for the dispatcher.
import { toGeoPosition } from '../../src/model/geo';
import { keepTrackedTrips } from '../../src/services/shifts/driven';
import { startTestServer, type TestServer } from '../support/server';
import { smallSite } from '../support/small-site';
import { shiftOn } from '../support/telemetry';
import { eventually } from '../support/wait';

let server: TestServer;
beforeAll(async () => void (server = await startTestServer()));

const outcomesOf = async (shiftId) =>
  (
    await server.query(
      `{ tripOutcomes(shiftId: "${shiftId}") { tripId status latenessSeconds actual { startSeconds endSeconds waitingSeconds } } }`,
    )
  ).tripOutcomes;
const near = (seconds) => expect.closeTo(seconds, -1);

/** The body that Traccar Client for Android posts for one location. */
function phoneMessage(timestamp, x) {
  const coords = {
    ...toGeoPosition(smallSite().geoReference!, { x, y: 0.4 }),
    accuracy: 1.5,
    speed: 5,
    heading: 90,
    altitude: 1203.6,
  };
  const rest = {
    is_moving: true,
    odometer: 5120,
    event: 'motionchange',
    battery: { level: 0.8, is_charging: false },
    activity: { type: 'in_vehicle' },
    extras: {},
  };
  return JSON.stringify({ location: { timestamp, coords, ...rest }, device_id: '70315526' });
}

test("a phone's backlog that arrives after the shift shows its trip, also once the fixes have expired", async () => {
  const { networkId, shiftId, at, rows } = await shiftOn(server, { agoSeconds: 600 });
  await server.mutate('assignDevice', { networkId, deviceId: '70315526', vehicleId: 'A' });
  const { key } = await server.withRole('DEVICE', { networkId, vehicleId: 'A' });
  await server.mutate('endShift', { shiftId });
  expect(await outcomesOf(shiftId)).toMatchObject(Array(2).fill({ status: 'UNFINISHED', actual: null }));

  // It leaves 40 s late, and stands 90 s at the face, where 60 s were planned.
  for (let seconds = 30; seconds <= 340; seconds += 5) {
    const x = Math.max(0, Math.min(5 * (seconds - 40), 500, 5 * (330 - seconds)));
    const response = await fetch(`${server.url}/osmand?key=${key}`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: phoneMessage(at(seconds), x),
    });
    expect(response.status).toBe(200);
  }
  const outcomes = await outcomesOf(shiftId);
  expect(outcomes).toMatchObject([
    {
      status: 'DONE',
      latenessSeconds: near(70),
      actual: { startSeconds: near(40), endSeconds: near(330), waitingSeconds: near(30) },
    },
    { status: 'UNFINISHED', actual: null },
  ]);

  await keepTrackedTrips(server.deps.store, Date.now());
  for (const table of ['positions', 'track_steps']) await rows(`DELETE FROM ${table} WHERE network_id = $1`);
  expect(await outcomesOf(shiftId)).toEqual(outcomes);
});

test('late fixes put right what the dispatcher had to guess', async () => {
  const { shiftId, fix, report } = await shiftOn(server, { agoSeconds: 600 });
  await report([fix('A', 0, 'P'), fix('A', 20, 'J'), fix('A', 100, 'FACE'), fix('A', 500, 'P')]);
  await eventually(async () => (await outcomesOf(shiftId))[0].latenessSeconds === 240);
  await report([fix('A', 170, 'FACE'), fix('A', 190, 'BAY'), fix('A', 250, 'J'), fix('A', 270, 'P')]);
  expect((await outcomesOf(shiftId))[0]).toMatchObject({
    latenessSeconds: 10,
    actual: { endSeconds: 270, waitingSeconds: 10 },
  });
});

test('a cancelled trip is neither done nor early', async () => {
  const { shiftId, fix, report } = await shiftOn(server, { agoSeconds: 100 });
  await report([fix('A', 0, 'P'), fix('A', 20, 'J')]);
  for (const tripId of ['A/1', 'B/1']) await server.mutate('cancelTrip', { shiftId, tripId });
  await report([fix('A', 150, 'P')]);
  await eventually(
    async () =>
      !(await server.query(`{ shift(id: "${shiftId}") { vehicles { place { node } } } }`)).shift.vehicles[0]
        .place,
  );
  expect(await outcomesOf(shiftId)).toMatchObject([
    { status: 'CANCELLED', latenessSeconds: null, actual: { startSeconds: 0, endSeconds: null } },
    { status: 'CANCELLED', latenessSeconds: null, actual: null },
  ]);
});

test('a trip that is driven faster than planned is done', async () => {
  const { shiftId, fix, report } = await shiftOn(server, { agoSeconds: 200 });
  await report(
    Object.entries({ 0: 'P', 16: 'J', 80: 'FACE', 100: 'BAY', 165: 'P' }).map(([seconds, node]) =>
      fix('A', Number(seconds), node),
    ),
  );
  await eventually(async () => (await outcomesOf(shiftId))[0].status === 'DONE', 10_000);
  expect((await outcomesOf(shiftId))[1]).toMatchObject({ status: 'PLANNED', actual: null });
});
