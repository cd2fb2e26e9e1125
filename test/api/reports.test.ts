import { readFileSync } from 'node:fs';
import { read, utils } from '@e965/xlsx';
import { makespanSeconds } from '../../src/model/schedule';
import { prepareFigures } from '../../src/services/reports/figures';
import { keepTrackedTrips } from '../../src/services/shifts/driven';
import { parseDisturbances } from '../../src/simulation/disturbances';
import { Drivers } from '../../src/simulation/drivers';
import { outcomeOf } from '../../src/simulation/outcome';
import { checkBackup, restore } from '../../src/store/backup/restore';
import { packageFile } from '../../src/store/package-files';
import { muckTrip, plannedSite, siteDocument } from '../analysis/report/site';
import { camelCase, keepTimeSheet, lostOf, NO_TIME, timesOf } from '../analysis/report/time-sheet';
import { createDatabase } from '../support/database';
import { startTestServer, type TestServer } from '../support/server';
import { shiftOn } from '../support/shift';
import { eventually } from '../support/wait';

const REPORT = `kind timeZone shifts { shiftId status }
  totals { seconds trips plannedTrips loads tonnes plannedLoads plannedTonnes faceWaitingSeconds lostSeconds lateCount }
  faces { node kind direction loads tonnes plannedLoads plannedTonnes dueLoads } faceWaits { node waitingSeconds servedSeconds }
  vehicles { vehicleId totalSeconds loads tonnes ${Object.keys(NO_TIME)
    .map((use) => `${use}Seconds`)
    .join(' ')} }
  losses { from node cause seconds } late { deadline tripId lateSeconds } actions { at actor description reason }`;
const DAY_MS = 86_400_000;

let server: TestServer;
beforeAll(async () => (server = await startTestServer({ runs: 0 })));
const realNow = Date.now;
afterEach(() => (Date.now = realNow));

const reportOf = async ({ shiftId }, client: any = server) =>
  (await client.query(`{ shiftReport(shiftId: "${shiftId}") { ${REPORT} } }`)).shiftReport;

const askForPeriod = (input, selection = REPORT) =>
  server.request(`query ($input: PeriodReportInput!) { periodReport(input: $input) { ${selection} } }`, {
    input,
  });

async function newSite(changes = {}) {
  const { scenario, plan } = plannedSite(changes);
  const ids = await server.importScenario(siteDocument(changes));
  return { ...ids, scenario, plan, scheduleId: await server.storeSchedule(ids.scenarioId, plan) };
}

async function start({ scheduleId, networkId }, startMs, more = {}) {
  const input = { scheduleId, startsAt: new Date(startMs), ...more };
  return shiftOn(server, (await server.mutate('startShift', input, 'shift { id }')).shift.id, networkId);
}

/** Vehicle A's trip to the face, reported at nodes only. */
function reportTrip({ networkId }, startMs, { face = 'FACE', vehicleId = 'A', leaves = 160 } = {}) {
  const sightings = [
    ['P', 0],
    ['J', 40],
    ['BAY', 80],
    [face, 100],
    [face, leaves],
    ['BAY', leaves + 20],
    ['J', leaves + 60],
    ['P', leaves + 100],
  ] as const;
  const positions = sightings.map(([node, seconds]) => ({
    vehicleId,
    node,
    at: new Date(startMs + 1000 * seconds),
  }));
  return server.mutate('reportPositions', { networkId, positions });
}

const ORDERS = `status vehicles { instruction { vehicleId tripId route mayLeave mayReach startsLoaded hold { reason }
  stops { index node dwellSeconds leavesLoaded } speedLimits { from to speedLimitKph } } }`;

test("a real shift's report equals the records of the simulator that drove it", async () => {
  const concrete = { site: 'S', loadedLeg: 'outbound', maxLoadedSeconds: 150 };
  const site = await newSite({
    trips: [
      muckTrip('a', 'A'),
      muckTrip('b', 'B', { earliestStartSeconds: 20 }),
      muckTrip('c', 'MIXER', concrete),
    ],
  });
  const events = [{ type: 'stop', vehicle: 'A', atSeconds: 52, forSeconds: 73 }];
  const fleet = new Drivers(site.scenario, { disturbances: parseDisturbances({ events }, site.scenario) });
  const sheet = keepTimeSheet(fleet, site.plan);
  const startMs = realNow();
  Date.now = () => startMs + 1000 * fleet.nowSeconds;
  const shift = await start(site, startMs);
  const controller = shiftOn(
    await server.withRole('CONTROLLER', { name: 'Day desk' }),
    shift.shiftId,
    site.networkId,
  );
  // Drivers report every 5 s. The road closes in front of the mixer.
  const closesSeconds = 5 * Math.ceil(site.plan.trips.find(({ id }) => id === 'c')!.visits[0].depart / 5) + 5;
  const closure = { from: 'J', to: 'S', forSeconds: 130, reason: 'Loose rock' };
  let running, closed;
  for (let state = await shift.read(ORDERS); state.status === 'ACTIVE'; state = await shift.read(ORDERS)) {
    for (const { hold, ...orders } of state.vehicles.flatMap(({ instruction }) => instruction ?? []))
      fleet.instruct({ ...orders, hold: hold && { reason: camelCase(hold.reason) } });
    if (fleet.nowSeconds >= 200 && !running)
      running = [await reportOf(shift), structuredClone(sheet.vehicles)];
    expect(fleet.nowSeconds).toBeLessThan(2000);
    const positions = fleet
      .advanceTo(fleet.nextSeconds())
      .map(({ vehicleId, place }: any) => ({ vehicleId, at: new Date(Date.now()), ...place }));
    await server.mutate('reportPositions', { networkId: site.networkId, positions });
    if (fleet.nowSeconds === closesSeconds) await (closed ??= controller.act('closeSegment', closure));
  }

  const report = await reportOf(shift);
  const truth = outcomeOf(site.plan, fleet);
  expect(report.totals.seconds).toBe(makespanSeconds(truth));
  expect(timesOf(report.vehicles)).toEqual(sheet.vehicles);
  expect(lostOf(report.losses)).toEqual(sheet.lost);
  for (const use of ['driving', 'loading', 'queuing', 'held', 'brokenDown', 'idle'])
    expect(report.vehicles.some((vehicle) => vehicle[`${use}Seconds`] > 0)).toBe(true);
  expect(report.faces).toMatchObject([
    { node: 'FACE', kind: 'MUCK', direction: 'OUT', loads: 2, tonnes: 32.5, plannedTonnes: 32.5 },
    { node: 'S', kind: 'MATERIAL', direction: 'IN', loads: 1, tonnes: 8, plannedLoads: 1 },
  ]);
  const atFace = [...sheet.occupied.FACE];
  expect(report.faceWaits).toEqual([
    { node: 'FACE', servedSeconds: atFace.length, waitingSeconds: Math.max(...atFace) + 1 - atFace.length },
  ]);
  expect(truth.lateness).toHaveLength(1);
  expect(report.late).toEqual([
    { deadline: 'MAX_LOADED', tripId: 'c', lateSeconds: truth.lateness[0].lateSeconds },
  ]);
  expect(report.actions).toEqual([
    {
      at: new Date(startMs + 1000 * closesSeconds).toISOString(),
      actor: 'Day desk',
      description: 'Closed J – S',
      reason: 'Loose rock',
    },
  ]);
  expect(running[0].shifts[0].status).toBe('ACTIVE');
  expect(timesOf(running[0].vehicles)).toEqual(running[1]);
});

test('a trip that is added and cancelled before its start is in plan against actual, and no load', async () => {
  const shift = await start(await newSite(), Date.now() + 3_600_000);
  await shift.act('addTrip', { tripId: 'extra', vehicleId: 'B', site: 'S' });
  await server.mutate('callVehicle', { shiftId: shift.shiftId, site: 'FACE' });
  await shift.act('addDemand', { demandId: 'more', site: 'S', quantity: 5 });
  const added = (await shift.read('openTrips { tripId isAdded }')).openTrips.filter(({ isAdded }) => isAdded);
  for (const { tripId } of added) expect((await shift.act('cancelTrip', { tripId })).userErrors).toEqual([]);
  const { tripOutcomes } = await server.query(
    `{ tripOutcomes(shiftId: "${shift.shiftId}") { tripId vehicleId status from stops to } }`,
  );
  const cancelled = { status: 'CANCELLED', from: 'P', to: 'P' };
  expect(tripOutcomes).toHaveLength(4);
  expect(tripOutcomes).toContainEqual({ ...cancelled, tripId: 'extra', vehicleId: 'B', stops: ['S'] });
  expect(tripOutcomes).toContainEqual(
    expect.objectContaining({ ...cancelled, tripId: 'more +1', stops: ['S'] }),
  );
  expect(tripOutcomes).toContainEqual(expect.objectContaining({ ...cancelled, stops: ['FACE'] }));
  expect((await reportOf(shift)).totals).toMatchObject({ seconds: 0, loads: 0, plannedLoads: 1 });
});

test('fixes that come after the end change a report that was kept, and outlast their retention', async () => {
  const startMs = Date.now() - 1_000_000;
  const shift = await start(await newSite(), startMs);
  await server.mutate('endShift', { shiftId: shift.shiftId, reason: 'Link down' });
  const before = await reportOf(shift);
  expect(before.totals).toMatchObject({ loads: 0, plannedLoads: 1 });
  expect(before.actions).toMatchObject([
    { description: 'Ended the shift', reason: 'Link down', actor: expect.any(String) },
  ]);

  await reportTrip(shift, startMs, { leaves: 190 });
  const { store } = server.deps;
  await keepTrackedTrips(store, Date.now());
  await store.prisma.position.deleteMany({ where: { networkId: shift.networkId } });
  await store.prisma.trackStep.deleteMany({ where: { networkId: shift.networkId } });
  const after = await reportOf(shift);
  expect(after.totals).toMatchObject({ loads: 1, tonnes: 20, seconds: 290 });
  expect(timesOf(after.vehicles).A).toMatchObject({ driving: 200, loading: 90 });
});

test('figures are prepared ahead, and used until a fix of their time comes', async () => {
  const startMs = Date.now() - 1_000_000;
  const shift = await start(await newSite(), startMs);
  await server.mutate('endShift', { shiftId: shift.shiftId });
  await prepareFigures(server.deps);
  const run = jest.spyOn(server.deps.fileThread, 'run');
  await prepareFigures(server.deps);
  await shift.report('B', 'P', new Date(Date.now() + 1000));
  expect((await reportOf(shift)).totals.loads).toBe(0);
  expect(run).not.toHaveBeenCalled();
  await reportTrip(shift, startMs);
  expect((await reportOf(shift)).totals.loads).toBe(1);
  run.mockRestore();
});

test('a period adds up the real shifts of its days, in its zone, through a rename', async () => {
  const site = await newSite();
  const { networkId, scenarioId } = site;
  const dayOf = (ms) => new Date(ms).toISOString().slice(0, 10);
  // 23:00 in UTC is 07:00 on the next day in the site's zone.
  const firstMs = Date.parse(`${dayOf(Date.now() - 4 * DAY_MS)}T23:00Z`);
  const driveAt = async (scheduleId, startMs, names = {}) => {
    const shift = await start({ scheduleId, networkId }, startMs);
    await reportTrip(shift, startMs, names);
    await eventually(async () => (await shift.read('status')).status === 'FINISHED');
    return shift;
  };
  const first = await driveAt(site.scheduleId, firstMs);
  const rename = (value) =>
    JSON.parse(JSON.stringify(value).replaceAll('"FACE"', '"=East"').replaceAll('"A"', '"007"'));
  const renames = [
    { list: 'NODES', from: 'FACE', to: '=East' },
    { list: 'VEHICLES', from: 'A', to: '007' },
  ];
  await server.mutate('updateScenario', {
    scenarioId,
    content: JSON.stringify(rename(siteDocument())),
    renames,
  });
  const scheduleId = await server.storeSchedule(scenarioId, rename(site.plan));
  Date.now = () => realNow() + 2000;
  const secondMs = Date.now();
  Date.now = () => realNow() + 400_000;
  await driveAt(scheduleId, secondMs, { face: '=East', vehicleId: '007' });
  const { shift: rehearsal } = await server.mutate('startRehearsal', { scheduleId }, 'shift { id }');
  await server.mutate('endShift', { shiftId: rehearsal.id });

  const days = { networkId, firstDay: dayOf(firstMs + DAY_MS), lastDay: dayOf(Date.now() + DAY_MS) };
  const periodOf = async (more, selection?) =>
    (await askForPeriod({ ...days, ...more }, selection)).data.periodReport;
  const report = await periodOf({});
  expect(report).toMatchObject({
    kind: 'REAL',
    timeZone: 'Asia/Shanghai',
    totals: { seconds: 520, tonnes: 40 },
  });
  expect(report.faces).toMatchObject([{ node: '=East', loads: 2, plannedLoads: 2 }]);
  expect(report.vehicles.map(({ vehicleId, loads }) => [vehicleId, loads])).toEqual([
    ['007', 2],
    ['B', 0],
    ['MIXER', 0],
  ]);
  expect((await reportOf(first)).faces[0].node).toBe('FACE');
  expect((await periodOf({ timeZone: 'UTC' })).totals.loads).toBe(1);
  expect((await periodOf({ kind: 'REHEARSAL' })).shifts).toEqual([
    { shiftId: rehearsal.id, status: 'CANCELLED' },
  ]);

  const { workbook } = await periodOf({}, 'workbook { name contentBase64 }');
  const { Sheets } = read(workbook.contentBase64, { type: 'base64' });
  expect(workbook.name).toBe(`Reported-site-${days.firstDay}-to-${days.lastDay}.report.xlsx`);
  expect(Sheets.Loads.A2).toMatchObject({ t: 's', v: '=East' });
  expect(utils.sheet_to_json(Sheets.Vehicles)[0]).toMatchObject({
    Vehicle: '007',
    'Loading (min)': 2,
    Tonnes: 40,
  });
  expect(utils.sheet_to_json(Sheets.Shifts)[0]).toMatchObject({ Start: `${days.firstDay} 07:00:00` });
});

test.each([
  [{ firstDay: '2027-02-30' }, '"firstDay" must be a date'],
  [{ lastDay: '2027-02-28' }, '"lastDay" must not be before'],
  [{ lastDay: '2027-06-01' }, '92 days at most'],
  [{ timeZone: 'Mars/Olympus' }, 'is not an IANA time zone'],
  [{ networkId: 'none' }, 'no network'],
])('a period with %j is refused', async (changes, message) => {
  const { networkId } = await server.importScenario(siteDocument());
  const { errors } = await askForPeriod({
    networkId,
    firstDay: '2027-03-01',
    lastDay: '2027-03-07',
    ...changes,
  });
  expect(errors[0].message).toContain(message);
});

test('a shift of release 0.1.0 has a report, with what its actions tell of holds', async () => {
  const path = packageFile('test/fixtures/releases/0.1.0-disrupted');
  const facts = JSON.parse(readFileSync(`${path}.json`, 'utf8'));
  const databaseUrl = await createDatabase({ empty: true });
  await restore(databaseUrl, await checkBackup(`${path}.backup`));
  Date.now = () => Date.parse(facts.takenAt) + 600_000;
  const old = await startTestServer({ databaseUrl, runs: 0 });
  const reports: any[] = [];
  for (const { id } of (await old.query('{ shifts { nodes { id } } }')).shifts.nodes)
    reports.push(await reportOf({ shiftId: id }, old));
  for (const { vehicles, totals } of reports)
    for (const times of Object.values<any>(timesOf(vehicles)))
      expect(Object.values<number>(times).reduce((sum, seconds) => sum + seconds)).toBe(totals.seconds);
  const active = reports.find(({ shifts }) => shifts[0].shiftId === facts.activeShiftId);
  expect(timesOf(active.vehicles)[facts.disruption.withdrawn.vehicleId].held).toBeGreaterThan(500);
  expect(active.actions.map(({ description }) => description)).toContain(
    `Held ${facts.disruption.withdrawn.vehicleId}`,
  );
  await old.stop();
});
