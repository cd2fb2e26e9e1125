// Stops, transfers and parking, from the scenario to the history.
import { examplePath, readJsonFile } from '../../support/examples';
import { connectMqtt, startOutsideBroker } from '../../support/mqtt';
import { startTestServer, type TestServer } from '../../support/server';
import { planOn, shiftOn, startShiftOn } from '../../support/shift';
import { obedientDrivers, vehicleIn } from '../../support/shift-driving';
import { smallSiteDocument } from '../../support/small-site';
import { connectSocket } from '../../support/telemetry';
import { eventually } from '../../support/wait';

let server: TestServer;
beforeAll(async () => void (server = await startTestServer()));

test('a crew bus calls at four places, muck goes on from the tip, and a jumbo starts and ends in its niche', async () => {
  const example = readJsonFile(examplePath('crew-and-tip'));
  const [crew, drill] = example.trips;
  const document = {
    ...example,
    vehicles: example.vehicles
      .slice(0, 3)
      .map((vehicle) => ({ ...vehicle, speedKph: 25, loadedSpeedKph: 25 })),
    trips: [crew, { ...drill, dwellSeconds: 60 }],
    demands: [{ ...example.demands[0], quantity: 50, dwellSeconds: 20 }],
  };
  const { scenarioId, networkId } = await server.importScenario(document);
  const { id: scheduleId } = await planOn(server, scenarioId);
  const started = await server.mutate(
    'startShift',
    { scheduleId },
    'shift { id vehicles { vehicleId place { node } } }',
  );
  expect(vehicleIn(started.shift, 'JUMBO').place).toEqual({ node: 'NICHE' });
  const shift = shiftOn(server, started.shift.id, networkId);
  const calls = crew.stops.map(({ node, dwellSeconds }) => ({ node, dwellSeconds }));

  const broker = await startOutsideBroker();
  const device = await server.withRole('DEVICE', { networkId, vehicleId: 'BUS' });
  const bridged = await startTestServer({
    databaseUrl: server.databaseUrl,
    mqttBridge: { url: broker.url, key: device.key },
  });
  const [socket, mqtt] = [await connectSocket(device), await connectMqtt(broker.url)];
  await Promise.all([
    socket.emitWithAck('followInstructions'),
    mqtt.subscribeAsync(`adit/v1/${networkId}/BUS/instruction`),
  ]);
  for (const cab of [socket, mqtt]) {
    const { route, stops, siteIndex } = (await eventually(() => cab.heard('instruction')[0])).instruction;
    expect(stops).toMatchObject(calls);
    expect([stops.map(({ index }) => route[index]), siteIndex]).toEqual([
      calls.map(({ node }) => node),
      stops[0].index,
    ]);
  }
  await bridged.stop();
  await broker.stop();

  const drivers = obedientDrivers(server, shift, document);
  const end = await drivers.until();
  expect(end.status).toBe('FINISHED');
  expect(vehicleIn(drivers.states[0], 'BUS').instruction.stops).toMatchObject(calls);
  expect(vehicleIn(end, 'JUMBO').place).toMatchObject({ node: 'NICHE' });

  const {
    tripOutcomes,
    shift: driven,
    conflicts,
  } = await server.query(`{
    tripOutcomes(shiftId: "${shift.shiftId}") { tripId status from stops to }
    shift(id: "${shift.shiftId}") { drivenSchedule { lateSeconds trips { id stopIndexes visits { node arrive depart } } } }
    conflicts(filter: { networkId: "${networkId}", origin: OBSERVED, kinds: [HEAD_ON] }) { totalCount }
  }`);
  expect(tripOutcomes).toMatchObject([
    { tripId: 'crew', status: 'DONE', from: 'YARD', stops: calls.map(({ node }) => node), to: 'YARD' },
    { tripId: 'drill', status: 'DONE', from: 'NICHE', stops: ['N-FACE'], to: 'NICHE' },
    { status: 'DONE', from: 'YARD', stops: ['S-FACE'], to: 'TIP' },
    { status: 'DONE', from: 'TIP', stops: ['S-FACE'], to: 'TIP' },
  ]);
  const { stopIndexes, visits } = driven.drivenSchedule.trips.find(({ id }) => id === 'crew');
  const stays = stopIndexes.map((index) => visits[index]);
  expect(stays.filter(({ arrive, depart }, at) => depart - arrive < calls[at].dwellSeconds - 1)).toEqual([]);
  expect(stays[2].depart).toBeGreaterThanOrEqual(crew.stops[2].notBeforeSeconds);
  expect(driven.drivenSchedule.lateSeconds).toBe(Math.max(0, stays[1].arrive - crew.stops[1].dueSeconds));
  expect(conflicts.totalCount).toBe(0);
  expect(server.logged.filter(({ level }) => level === 'error')).toEqual([]);
});

test('a trip that ends in a single lane keeps its place, and whoever it blocks waits with the reason and an alert', async () => {
  const { nodes, segments, trips } = smallSiteDocument();
  const document = smallSiteDocument({
    nodes: [...nodes, { id: 'MID', x: 300, y: 0 }],
    segments: [
      ...segments.filter(({ to }) => to !== 'BAY'),
      ...[
        ['N', 'MID'],
        ['MID', 'BAY'],
      ].map(([from, to]) => ({ from, to, lengthMeters: 100, lanes: 1 })),
    ],
    trips: [{ ...trips[0], site: 'S', dwellSeconds: 0 }],
  });
  const shift = await startShiftOn(server, document, { staysOpen: true });
  await server.mutate('addTrip', {
    shiftId: shift.shiftId,
    vehicleId: 'A',
    tripId: 'transfer',
    stops: [],
    to: 'MID',
  });
  const drivers = obedientDrivers(server, shift, document);
  await drivers.until((state) => !vehicleIn(state, 'A').instruction);

  const stops = [
    { node: 'S', leavesLoaded: true },
    { node: 'FACE', dwellSeconds: 20, leavesLoaded: false, dueSeconds: 1 },
  ];
  await server.mutate('addTrip', { shiftId: shift.shiftId, vehicleId: 'B', tripId: 'blocked', stops });
  const more =
    'openAlerts { message } waitingTrips { tripId reason } openTrips { tripId isAdded stops } isEndKnown';
  let ticks = 0;
  const state = await drivers.until(() => ticks++ === 10, more);
  expect(vehicleIn(state, 'A').place).toMatchObject({ node: 'MID' });
  const { instruction } = vehicleIn(state, 'B');
  expect(instruction.route.slice(0, instruction.mayLeave + 2)).not.toContain('MID');
  expect(instruction.hold).toMatchObject({ waitsFor: 'A' });
  expect(state.openAlerts).toContainEqual({ message: expect.stringMatching(/ehicle A\b.*MID/) });
  expect(state).toMatchObject({
    isEndKnown: false,
    openTrips: [{ tripId: 'blocked', isAdded: true, stops: ['S', 'FACE'] }],
  });

  await server.mutate('guideVehicle', { shiftId: shift.shiftId, vehicleId: 'A' });
  const done = await drivers.until(
    ({ openTrips }) => openTrips.length === 0,
    `${more} schedule { lateSeconds }`,
  );
  expect(done).toMatchObject({ status: 'ACTIVE', openAlerts: [], isEndKnown: true });
  expect(done.schedule.lateSeconds).toBeGreaterThan(200);
});

test("an added trip starts where its vehicle's last one ends", async () => {
  const { shiftId, read } = await startShiftOn(server);
  await server.mutate('addTrip', { shiftId, vehicleId: 'C', stops: [], to: 'S' });
  await server.mutate('addTrip', { shiftId, vehicleId: 'C', site: 'FACE' });
  expect((await read('openTrips { from to }')).openTrips.slice(-2)).toEqual([
    { from: 'P', to: 'S' },
    { from: 'S', to: 'P' },
  ]);
});

test('addTrip names all its faults, where they are in its input', async () => {
  const { shiftId } = await startShiftOn(server);
  const input = {
    shiftId,
    vehicleId: 'A',
    tripId: 'A/1',
    stops: [{ node: 'S' }, { node: 'MOON' }],
    to: 'MARS',
  };
  const { userErrors } = await server.attempt('addTrip', input);
  expect(userErrors.map(({ path }) => path.join('.')).sort()).toEqual(['stops.1.node', 'to', 'tripId']);
  expect((await server.attempt('addTrip', { shiftId, vehicleId: 'Z', site: 'S' })).userErrors).toMatchObject([
    { path: ['vehicleId'] },
  ]);
});
