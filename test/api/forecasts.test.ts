// Forecasts and learning as a program sees them, on a real server whose clock skips ahead.
import { startTestServer, type TestServer } from '../support/server';
import { planHere, shiftOn, startShiftOn } from '../support/shift';
import { obedientDrivers, skipSeconds } from '../support/shift-driving';
import { smallSiteDocument } from '../support/small-site';
import { eventually } from '../support/wait';

let server: TestServer;
beforeAll(async () => (server = await startTestServer()));

const FORECAST = `atSeconds end { earlySeconds lateSeconds }
  jobs { kind jobId blockedBy cause end { medianSeconds } deadlines { kind limitSeconds chance } }`;

test('a closure brings a warning with its cause, which outlasts a restart and ends with the deadline', async () => {
  // The trip is over after 160 s, and ends after 260 s.
  const trip = { id: 'load', vehicle: 'A', from: 'P', site: 'FACE', dwellSeconds: 60, dueSeconds: 900 };
  const shift = await startShiftOn(server, smallSiteDocument({ trips: [trip] }));
  const updates = server.subscribe(
    `subscription { forecastUpdated(shiftId: "${shift.shiftId}") { ${FORECAST} } }`,
  );
  const first = await updates.until();
  expect(first.end.earlySeconds).toBeGreaterThan(200);
  expect(first.end.lateSeconds).toBeLessThan(400);
  expect(first.jobs).toMatchObject([
    { kind: 'SHIFT', jobId: null, deadlines: [] },
    { kind: 'TRIP', jobId: 'load', cause: null, deadlines: [{ kind: 'DUE', limitSeconds: 900 }] },
  ]);
  expect(first.jobs[1].deadlines[0].chance).toBeGreaterThan(0.95);

  const closure = await shift.act('closeSegment', { from: 'P', to: 'J', forSeconds: 1200 });
  expect(closure.userErrors).toEqual([]);
  await updates.until(({ jobs }) => jobs[1].deadlines[0].chance === 0);
  skipSeconds(31);
  const ALERTS = 'alerts { nodes { id kind tripId message clearedSeconds } }';
  const warningsOn = async ({ read }) =>
    (await read(ALERTS)).alerts.nodes.filter(({ kind }) => kind === 'DEADLINE_AT_RISK');
  const [warning] = await eventually(async () => (await warningsOn(shift)).length > 0 && warningsOn(shift));
  expect(warning).toMatchObject({
    tripId: 'load',
    message: 'The chance that load is over in time is now under 5%. The main cause is the closure of P – J.',
  });
  const { forecast } = await shift.read(`forecast { ${FORECAST} }`);
  expect(forecast.jobs[1].cause).toBe('the closure of P – J');

  await server.stop();
  skipSeconds(5);
  server = await startTestServer({ databaseUrl: server.databaseUrl });
  const again = shiftOn(server, shift.shiftId, shift.networkId);
  const later = server.subscribe(
    `subscription { forecastUpdated(shiftId: "${shift.shiftId}") { ${FORECAST} } }`,
  );
  await later.until(({ atSeconds }) => atSeconds > forecast.atSeconds);
  expect(await warningsOn(again)).toEqual([warning]);

  await again.act('cancelTrip', { tripId: 'load' });
  expect(await later.ended).toEqual({});
  expect(await again.read('forecast { atSeconds }')).toEqual({ forecast: null });
  expect((await warningsOn(again))[0].clearedSeconds).toBeGreaterThan(0);
});

test('times are learned from a shift, accepted as one version, and planned with', async () => {
  const trips = [1, 2, 3].map((id) => ({
    id: `A/${id}`,
    vehicle: 'A',
    from: 'P',
    site: 'S',
    dwellSeconds: 60,
  }));
  const document = smallSiteDocument({ trips });
  const shift = await startShiftOn(server, document);
  const { networkId, scenarioId } = shift;
  const learned = async (more = '') =>
    (
      await server.query(`{ learnedTimes(input: { networkId: "${networkId}" ${more} }) { shiftCount isNew
        roads { from to kind loaded setSeconds plannedSeconds measuredSeconds samples } dwells { node measuredSeconds samples } } }`)
    ).learnedTimes;
  const accept = () => server.attempt('acceptLearnedTimes', { networkId }, 'network { version }');
  expect((await accept()).userErrors[0].message).toMatch(/nothing to accept/);

  // They drive at 12 km/h where 18 are set: 30 s for each segment in place of 20.
  await obedientDrivers(
    server,
    shift,
    { ...document, vehicles: [{ id: 'A', speedKph: 12 }] },
    { tickSeconds: 10 },
  ).until();
  const before = await learned();
  expect(before).toMatchObject({ shiftCount: 1, isNew: true, dwells: [{ node: 'S', samples: 3 }] });
  expect(before.roads).toHaveLength(4);
  for (const road of before.roads) {
    expect(road).toMatchObject({ kind: 'MUCK', setSeconds: 20, plannedSeconds: 20, samples: 3 });
    // The test's own time adds to theirs.
    expect(road.measuredSeconds).toBeGreaterThan(26);
  }

  expect(await accept()).toEqual({ network: { version: 2 }, userErrors: [] });
  expect(await accept()).toEqual({ network: { version: 2 }, userErrors: [] });
  const after = await learned();
  expect(after).toEqual({
    ...before,
    isNew: false,
    roads: before.roads.map((road) => ({ ...road, plannedSeconds: Math.round(road.measuredSeconds) })),
  });
  const { scenario } = await server.query(`{ scenario(id: "${scenarioId}") { content } }`);
  const schedule = await planHere(server, scenarioId, JSON.parse(scenario.content));
  const tripSeconds = after.roads.reduce(
    (sum, road) => sum + road.plannedSeconds,
    Math.round(after.dwells[0].measuredSeconds),
  );
  expect([shift.schedule.makespanSeconds, schedule.makespanSeconds]).toEqual([420, 3 * tripSeconds]);

  await server.mutate('updateNetwork', { networkId, renames: [{ list: 'NODES', from: 'S', to: 'South' }] });
  await server.mutate('startRehearsal', { scheduleId: schedule.id });
  expect(await learned()).toMatchObject({
    shiftCount: 1,
    isNew: false,
    dwells: [{ node: 'South', samples: 3 }],
  });
  expect(await learned('withSimulated: true')).toMatchObject({ shiftCount: 2 });
  await expect(learned('lastShifts: 101')).rejects.toThrow(/at most 100/);
});
