// Every vehicle counts: those that lie, those that join, visitors, and those whose drivers only tap.
import { toGeoPosition } from '../../../src/model/geo';
import { Random } from '../../../src/model/random';
import { TAP_GRACE_SECONDS } from '../../../src/tracking/evidence';
import { startTestServer, type TestServer } from '../../support/server';
import { shiftOn, startShiftOn } from '../../support/shift';
import { obedientDrivers, skipSeconds, vehicleIn } from '../../support/shift-driving';
import { smallSiteDocument } from '../../support/small-site';
import { eventually } from '../../support/wait';

let server: TestServer;
beforeAll(async () => void (server = await startTestServer()));

/** One lane of 400 m between two portals. A drives it first, and B waits at its far end. */
const ONE_LANE = {
  name: 'One lane',
  geoReference: smallSiteDocument().geoReference,
  rules: { opposingClearanceSeconds: 0 },
  nodes: [
    { id: 'W', kind: 'portal', x: 0, y: 0 },
    { id: 'E', kind: 'portal', x: 400, y: 0 },
  ],
  segments: [{ from: 'W', to: 'E', lengthMeters: 400, lanes: 1 }],
  vehicles: [
    { id: 'A', speedKph: 18, home: 'W' },
    { id: 'B', speedKph: 18, home: 'E' },
  ],
  trips: [
    { id: 'east', vehicle: 'A', from: 'W', to: 'E', stops: [] },
    { id: 'west', vehicle: 'B', from: 'E', to: 'W', stops: [] },
  ],
};
const visit = (node, seconds) => ({ node, arrive: seconds, depart: seconds });

async function oneLane(input = {}) {
  const { scenarioId, networkId } = await server.importScenario(ONE_LANE);
  const trips = [
    { id: 'east', visits: [visit('W', 0), visit('E', 80)] },
    { id: 'west', visits: [visit('E', 80), visit('W', 160)] },
  ];
  const scheduleId = await server.storeSchedule(scenarioId, { trips });
  const {
    shift: { id: shiftId },
  } = await server.mutate('startShift', { scheduleId, ...input }, 'shift { id }');
  const shift = shiftOn(server, shiftId, networkId);
  const device = await server.withRole('DEVICE', { networkId, vehicleId: 'A' });
  const cab = async (name, fields = {}) =>
    (await device.attempt(name, { networkId, vehicleId: 'A', ...fields })).userErrors;
  /** An action is carried out after all that was heard or fell due before it, so this shows their effects. */
  async function after(seconds) {
    skipSeconds(seconds);
    await new Promise((resolve) => setTimeout(resolve, 300));
    await shift.act('limitSpeed', { from: 'W', to: 'E', speedLimitKph: 50 });
    return shift.read(
      'vehicles { vehicleId visitor place { node from } instruction { mayLeave hold { waitsFor } } } openAlerts { kind vehicleId }',
    );
  }
  const mayGo = (state, id) => vehicleIn(state, id).instruction.mayLeave >= 0;
  return { ...shift, scenarioId, scheduleId, device, cab, after, mayGo };
}

test('a coarse fix or an impossible jump frees no road, and a run of them raises an alert', async () => {
  const { networkId, report, after, mayGo } = await oneLane();
  await after(20);
  await report('A', { from: 'W', to: 'E', offsetMeters: 100 });
  await after(1);
  await report('A', 'E');
  await after(100);
  const { latitude, longitude } = toGeoPosition(
    { ...ONE_LANE.geoReference, rotationDegrees: 0 },
    { x: 400, y: 0 },
  );
  for (let count = 0; count < 10; count++) {
    skipSeconds(5);
    await fetch(
      `${server.url}/osmand?key=${server.key}&networkId=${networkId}&id=A&lat=${latitude}&lon=${longitude}&accuracy=1500`,
    );
  }
  const doubted = await after(1);
  expect([mayGo(doubted, 'B'), doubted.openAlerts]).toEqual([
    false,
    expect.arrayContaining([{ kind: 'DOUBT', vehicleId: 'A' }]),
  ]);
  await report('A', 'E');
  await eventually(async () => mayGo(await after(1), 'B'));
});

test('nor does a jump between one shift and the next', async () => {
  const { shiftId, scheduleId, report, after } = await oneLane();
  await after(20);
  await report('A', { from: 'W', to: 'E', offsetMeters: 100 });
  await after(1);
  await server.mutate('endShift', { shiftId });
  await report('A', 'E');
  const { shift } = await server.mutate(
    'startShift',
    { scheduleId },
    'shift { vehicles { place { offsetMeters } } }',
  );
  expect(shift.vehicles[0].place).toEqual({ offsetMeters: 100 });
});

test('a vehicle that is added in mid-shift holds the lane that it reports from, and can be given trips', async () => {
  const { networkId, shiftId, report, after, mayGo } = await oneLane({
    startsAt: new Date(Date.now() + 60_000),
  });
  await server.mutate('saveVehicle', { networkId, vehicle: { id: 'PICKUP', speedKph: 30, home: 'W' } });
  await report('PICKUP', { from: 'E', to: 'W', offsetMeters: 200 });
  const state = await after(70);
  expect(mayGo(state, 'A')).toBe(false);
  await eventually(async () => vehicleIn(await after(0), 'PICKUP').visitor === false);
  await server.mutate('addTrip', { shiftId, vehicleId: 'PICKUP', from: 'W', to: 'E', stops: [] });
  const { shift, tripOutcomes } = await server.query(`{
    shift(id: "${shiftId}") { schedule { lateSeconds conflictCounts { total } warnings { code } trips { vehicleId stops { node } visits { stopLineSeconds } } } }
    tripOutcomes(shiftId: "${shiftId}") { vehicleId }
  }`);
  for (const trips of [shift.schedule.trips, tripOutcomes])
    expect(trips.map(({ vehicleId }) => vehicleId)).toContain('PICKUP');
});

test('a visitor that is placed by hand holds its road until it is cleared', async () => {
  const { act, after, mayGo } = await oneLane({ startsAt: new Date(Date.now() + 60_000) });
  expect((await act('placeVehicle', { vehicleId: 'Surveyor', from: 'W' })).userErrors).toMatchObject([
    { code: 'MISSING_FIELD' },
  ]);
  expect((await act('placeVehicle', { vehicleId: 'Surveyor', node: 'MOON' })).userErrors).toMatchObject([
    { code: 'UNKNOWN_NODE' },
  ]);
  await act('placeVehicle', { vehicleId: 'Surveyor', from: 'W', to: 'E', offsetMeters: 200 });
  const blocked = await after(70);
  expect(vehicleIn(blocked, 'Surveyor')).toMatchObject({ visitor: true, place: { from: 'W' } });
  expect([mayGo(blocked, 'A'), vehicleIn(blocked, 'A').instruction.hold.waitsFor]).toEqual([
    false,
    'Surveyor',
  ]);
  await act('clearVehicle', { vehicleId: 'Surveyor' });
  const freed = await after(1);
  expect(mayGo(freed, 'A') || mayGo(freed, 'B')).toBe(true);
});

test('a vehicle that was cleared by hand does not come back with the next shift', async () => {
  const { report, act, after, scheduleId } = await oneLane();
  await after(20);
  await report('A', { from: 'W', to: 'E', offsetMeters: 100 });
  await act('clearVehicle', { vehicleId: 'A' });
  const { shift } = await server.mutate(
    'startShift',
    { scheduleId, replaceActive: true },
    'shift { vehicles { place { from } } }',
  );
  expect(shift.vehicles).toEqual([{ place: null }, { place: null }]);
});

test('a tap frees road only after a moment, and can be taken back before that, and put right after', async () => {
  const { networkId, cab, after, mayGo, instructionOf } = await oneLane();
  const stored = async () =>
    (
      await server.query(
        `{ positionHistory(filter: { networkId: "${networkId}", since: "2000-01-01T00:00:00Z", until: "2100-01-01T00:00:00Z" }) { nodes { node source } } }`,
      )
    ).positionHistory.nodes;
  expect(await cab('takeBackTap')).toMatchObject([{ code: 'NO_TAP' }]);
  await after(90);
  for (let sent = 0; sent < 2; sent++) expect(await cab('reportTap', { node: 'E' })).toEqual([]);
  expect(mayGo(await after(1), 'B')).toBe(false);
  expect(await cab('takeBackTap')).toEqual([]);
  expect(mayGo(await after(2 * TAP_GRACE_SECONDS), 'B')).toBe(false);
  expect(await stored()).toEqual([{ node: 'W', source: 'HAND' }]);

  await after(90);
  await cab('reportTap', { from: 'W', to: 'E' });
  await after(TAP_GRACE_SECONDS + 1);
  await cab('reportTap', { node: 'E' });
  expect(mayGo(await after(TAP_GRACE_SECONDS + 1), 'B')).toBe(true);
  expect(await cab('takeBackTap')).toEqual([]);
  const putRight = await after(1);
  expect([mayGo(putRight, 'B'), vehicleIn(putRight, 'A').place]).toEqual([false, { node: null, from: 'W' }]);
  expect((await instructionOf('B')).mustWait).toBe(true);
  expect((await server.query(`{ positions(networkId: "${networkId}") { offsetMeters } }`)).positions).toEqual(
    [{ offsetMeters: 400 }],
  );
  expect(await cab('reportTap', { node: 'MOON' })).toMatchObject([{ code: 'UNKNOWN_NODE' }]);
  await expect(cab('reportTap', { vehicleId: 'B', node: 'W' })).rejects.toThrow('FORBIDDEN');
});

test.each([
  ['holdVehicle', { vehicleId: 'A' }],
  ['cancelTrip', { tripId: 'east' }],
  ['takeOutOfService', { vehicleId: 'A' }],
])(
  'after %s, a permission that was sent counts as used until the driver says where the vehicle stands',
  async (action, fields) => {
    const { networkId, device, act, cab, after, mayGo } = await oneLane();
    const updates = device.subscribe(
      `subscription { networkInstructions(networkId: "${networkId}") { unconfirmedRoad } }`,
    );
    expect(mayGo(await after(20), 'A')).toBe(true);
    await act(action, fields);
    expect(mayGo(await after(300), 'B')).toBe(false);
    expect(updates.received.at(-1).unconfirmedRoad).toEqual(['W', 'E']);
    expect(await cab('confirmStopped', { node: 'W' })).toEqual([]);
    await eventually(async () => mayGo(await after(1), 'B'), 5000);
    expect(updates.received.at(-1).unconfirmedRoad).toEqual([]);
    updates.close();
  },
);

test('and so it does in the next shift', async () => {
  const { scenarioId, networkId, after } = await oneLane();
  await after(20);
  const trips = [
    { id: 'west', visits: [visit('E', 0), visit('W', 80)] },
    { id: 'east', visits: [visit('W', 80), visit('E', 160)] },
  ];
  const scheduleId = await server.storeSchedule(scenarioId, { trips });
  const { shift } = await server.mutate(
    'startShift',
    { scheduleId, replaceActive: true, startsAt: new Date(Date.now()) },
    'shift { id }',
  );
  expect((await shiftOn(server, shift.id, networkId).instructionOf('B')).mayLeave).toBe(-1);
});

test('with 3 m of noise in x and y, a shift comes to its end, and no two vehicles meet', async () => {
  const { nodes, trips } = smallSiteDocument();
  const document = smallSiteDocument({
    vehicles: ['A', 'B'].map((id) => ({ id, speedKph: 36 })),
    trips: trips.map((trip) => ({ ...trip, dwellSeconds: 10 })),
  });
  const random = new Random(1);
  const noise = () => 3 * Math.sqrt(-2 * Math.log(1 - random.next())) * Math.cos(2 * Math.PI * random.next());
  const xOf = (id) => nodes.find((node) => node.id === id)!.x;
  const inLanes = new Map<number, string[]>();
  function sense({ node, from = node, to = node, offsetMeters = 0 }, atMs) {
    if (from !== to && [from, to].includes('BAY'))
      inLanes.set(atMs, [...(inLanes.get(atMs) ?? []), `${from} ${to}`]);
    return {
      x: xOf(from) + Math.sign(xOf(to) - xOf(from)) * offsetMeters + noise(),
      y: noise(),
      accuracyMeters: 7.5,
    };
  }
  const shift = await startShiftOn(server, document);
  const end = await obedientDrivers(server, shift, document, { tickSeconds: 4, sense }).until();
  expect(end.status).toBe('FINISHED');
  expect(inLanes.size).toBeGreaterThan(60);
  expect(
    [...inLanes.values()].filter(([one, other]) => one.split(' ').reverse().join(' ') === other),
  ).toEqual([]);
  expect((await shift.read('alerts { nodes { kind } }')).alerts.nodes).toEqual([]);
});
