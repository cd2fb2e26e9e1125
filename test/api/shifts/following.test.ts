// Following a shift's schedule and a network's alerts, and finding things again by id or date.
import { Random } from '../../../src/model/random';
import { startTestServer, type TestServer } from '../../support/server';
import { shiftOn, startShiftOn } from '../../support/shift';
import { smallSiteDocument } from '../../support/small-site';
import { eventually } from '../../support/wait';

let server: TestServer;
beforeAll(async () => void (server = await startTestServer()));

const TRIP = 'id vehicleId site visits { node arrive depart stopLineSeconds }';
const LATER = () => ({ startsAt: new Date(Date.now() + 3_600_000) });
const sorted = (trips) => [...trips].sort((a, b) => a.id.localeCompare(b.id));

function retimed(trip, moves) {
  const moveAt = (index) => moves.findLast((_, at) => at % 2 === 1 && moves[at - 1] <= index) ?? 0;
  const visits = trip.visits.map(({ node, arrive, depart }, at) => ({
    node,
    arrive: arrive + moveAt(2 * at),
    depart: depart + moveAt(2 * at + 1),
  }));
  return { ...trip, visits };
}

function applied(changes, held: any[] = []) {
  const trips = new Map(held.map((trip) => [trip.id, trip]));
  for (const change of changes) {
    for (const id of change.removedTripIds) trips.delete(id);
    for (const trip of change.trips) trips.set(trip.id, trip);
    for (const { tripId, moves } of change.retimings) trips.set(tripId, retimed(trips.get(tripId), moves));
  }
  return sorted(trips.values());
}

test.each([1, 2, 3])(
  'applying the changes gives the queried schedule, for all or one vehicle, and on resuming (seed %i)',
  async (seed) => {
    const random = new Random(seed);
    const shift = await startShiftOn(server, smallSiteDocument(), { ...LATER(), staysOpen: true });
    const follow = (args = '') =>
      server.subscribe(
        `subscription { scheduleUpdated(shiftId: "${shift.shiftId}" ${args}) { revision isWhole removedTripIds retimings { tripId moves } trips { ${TRIP} } } }`,
      );
    const [all, own, small] = [follow(), follow('vehicleIds: ["A"]'), follow('withRetimings: true')];
    await Promise.all([all.until(), own.until(), small.until()]);
    await shift.act('limitSpeed', { from: 'P', to: 'J', speedLimitKph: 9 });
    expect(await small.until(({ isWhole }) => !isWhole)).toMatchObject({
      trips: [],
      retimings: { length: 2 },
    });
    const pick = (items) => items[random.between(0, items.length - 1)];
    const snapshots: any[] = [];
    for (let step = 0; step < 12; step++) {
      const vehicleId = pick(['A', 'B', 'C']);
      const [name, fields] = pick([
        ['addTrip', { vehicleId, tripId: `added ${step}`, site: pick(['S', 'FACE']) }],
        ['cancelTrip', { tripId: pick(['A/1', 'B/1', `added ${step - 1}`]) }],
        [pick(['takeOutOfService', 'returnToService']), { vehicleId }],
        ['limitSpeed', { from: 'J', to: 'S', speedLimitKph: random.between(5, 15) }],
        [pick(['closeSegment', 'reopenSegment']), { from: 'N', to: 'BAY' }],
      ]);
      await shift.act(name, fields);
      snapshots.push(await shift.read(`revision schedule { trips { ${TRIP} } }`));
    }
    const middle = pick(snapshots);
    const resumed = follow(`afterRevision: ${middle.revision}`);
    await resumed.until();
    await server.mutate('endShift', { shiftId: shift.shiftId });
    await Promise.all([all.ended, own.ended, small.ended, resumed.ended]);

    const trips = sorted((await shift.read(`schedule { trips { ${TRIP} } }`)).schedule.trips);
    expect(applied(all.received)).toEqual(trips);
    const timesOf = (list) => list.map((trip) => retimed(trip, []));
    expect(timesOf(applied(small.received))).toEqual(timesOf(trips));
    expect(applied(own.received)).toEqual(trips.filter(({ vehicleId }) => vehicleId === 'A'));
    expect(applied(resumed.received, middle.schedule.trips)).toEqual(trips);
    expect([all.received[0].isWhole, all.received[1].isWhole, resumed.received[0].isWhole]).toEqual([
      true,
      false,
      false,
    ]);
    all.received.forEach(({ trips: sent }, at) => {
      for (const trip of sent) expect(applied(all.received.slice(0, at))).not.toContainEqual(trip);
    });
  },
);

test("a network's alerts go on from shift to shift, with their clock times", async () => {
  const first = await startShiftOn(server);
  const { networkId, schedule } = first;
  const feed = server.subscribe(
    `subscription { networkAlertUpdated(networkId: "${networkId}") { shiftId clearedAt } }`,
  );
  await first.act('closeSegment', { from: 'N', to: 'BAY' });
  await feed.until();
  const { shift } = await server.mutate(
    'startShift',
    { scheduleId: schedule.id, replaceActive: true },
    'shift { id }',
  );
  await feed.until(({ shiftId, clearedAt }) => shiftId === first.shiftId && clearedAt);
  await feed.until(({ shiftId }) => shiftId === shift.id);
  feed.close();
  const listed = async (args = '') =>
    (
      await server.query(
        `{ networkAlerts(networkId: "${networkId}" ${args}) { nodes { shiftId raisedAt } } }`,
      )
    ).networkAlerts.nodes;
  const alerts = await listed();
  expect([alerts[0].shiftId, alerts.at(-1).shiftId]).toEqual([shift.id, first.shiftId]);
  expect(Math.abs(Date.parse(alerts[0].raisedAt) - Date.now())).toBeLessThan(60_000);
  expect(await listed('isOpen: false last: 1')).toEqual([alerts.at(-1)]);
});

test('a shift is found by its dates, and it and its schedules by their ids', async () => {
  const { shiftId, networkId, scenarioId, act } = await startShiftOn(server, smallSiteDocument(), LATER());
  await act('closeSegment', { from: 'N', to: 'BAY' });
  const count = async (args) =>
    (await server.query(`{ shifts(networkId: "${networkId}" ${args}) { totalCount } }`)).shifts.totalCount;
  const inHours = (hours) => `"${new Date(Date.now() + hours * 3_600_000).toISOString()}"`;
  expect([
    await count(`until: ${inHours(0)}`),
    await count(`since: ${inHours(2)} until: ${inHours(3)}`),
  ]).toEqual([0, 1]);
  await server.mutate('endShift', { shiftId });
  expect(await count(`since: ${inHours(2)}`)).toBe(0);

  const SCHEDULE = '{ id makespanSeconds }';
  const found = await shiftOn(server, shiftId, networkId).read(
    `schedule ${SCHEDULE} drivenSchedule ${SCHEDULE} plannedSchedule ${SCHEDULE} alerts { nodes { id } }`,
  );
  for (const schedule of [found.schedule, found.drivenSchedule, found.plannedSchedule])
    expect(
      await server.query(
        `{ schedule(id: "${schedule.id}") ${SCHEDULE} node(id: "${schedule.id}") { ... on Schedule ${SCHEDULE} } }`,
      ),
    ).toEqual({ schedule, node: schedule });
  const { run } = await server.mutate('startRun', { scenarioId, iterations: 1 }, 'run { id }');
  for (const [id, type] of [
    [networkId, 'Network'],
    [scenarioId, 'Scenario'],
    [run.id, 'Run'],
    [shiftId, 'Shift'],
    [found.alerts.nodes[0].id, 'Alert'],
  ])
    expect((await server.query(`{ node(id: "${id}") { ... on ${type} { id } } }`)).node).toEqual({ id });
  for (const id of ['nothing', `${shiftId}:999`])
    expect(await server.query(`{ node(id: "${id}") { __typename } }`)).toEqual({ node: null });
  await eventually(
    async () => (await server.query(`{ run(id: "${run.id}") { status } }`)).run.status === 'SUCCEEDED',
  );
});
