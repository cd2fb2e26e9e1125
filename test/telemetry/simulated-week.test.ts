import { daysLater, lastTimeOfDay } from '../../src/services/shifts/clock';
import { startTestServer, type TestServer } from '../support/server';
import { planHere } from '../support/shift';
import { smallSiteDocument } from '../support/small-site';
import { siteOn } from '../support/telemetry';

let server: TestServer;
beforeAll(async () => void (server = await startTestServer()));

async function plannedNetwork() {
  const trips = ['A', 'B', 'C'].flatMap((vehicle) =>
    [1, 2].map((round) => ({
      id: `${vehicle}/${round}`,
      vehicle,
      from: 'P',
      site: 'FACE',
      dwellSeconds: 60,
    })),
  );
  const document = smallSiteDocument({ trips });
  const network = await siteOn(server, document);
  return { ...network, scheduleId: (await planHere(server, network.scenarioId, document)).id };
}

test('a simulated week fills the history, is marked, moves no vehicle, and goes without a trace', async () => {
  const { networkId, scheduleId, fix, report, positions, conflicts, storedCount, rows } =
    await plannedNetwork();
  await report([fix('A', 0, 'J'), fix('B', 1, 'J')]);
  const state = async () => [
    await conflicts(),
    await positions(),
    await storedCount(),
    await rows('SELECT step FROM track_steps WHERE network_id = $1 ORDER BY at'),
  ];
  const before = await state();

  const { simulatedHistory } = await server.mutate(
    'simulateHistory',
    { scheduleId },
    'simulatedHistory { since }',
  );
  // 07:00 in Shanghai.
  expect(simulatedHistory.since).toContain('T23:00:00');
  await conflicts();
  const read = () =>
    server.query(`{
      simulatedHistory(networkId: "${networkId}") { since }
      shifts(networkId: "${networkId}") { nodes { id status isSimulated } }
      conflicts(filter: { networkId: "${networkId}", origin: OBSERVED }, first: 1000) { nodes { isSimulated shiftId } }
      positionsAt(networkId: "${networkId}", at: "${new Date(Date.parse(simulatedHistory.since) + 30_000).toISOString()}") { to }
    }`);
  const filled = await read();
  expect(filled.shifts.nodes).toMatchObject(Array(5).fill({ status: 'FINISHED', isSimulated: true }));
  const observed = filled.conflicts.nodes;
  expect(observed.pop()).toEqual({ isSimulated: false, shiftId: null });
  expect(observed.length).toBeGreaterThan(0);
  expect(observed).toEqual(observed.map(() => ({ isSimulated: true, shiftId: null })));
  expect(filled.positionsAt).toContainEqual({ to: 'N' });
  const { tripOutcomes } = await server.query(
    `{ tripOutcomes(shiftId: "${filled.shifts.nodes[0].id}") { status latenessSeconds } }`,
  );
  expect(tripOutcomes).toMatchObject(Array(6).fill({ status: 'DONE' }));
  expect(tripOutcomes.some(({ latenessSeconds }) => latenessSeconds > 0)).toBe(true);
  expect(await positions()).toEqual(before[1]);
  expect((await server.attempt('simulateHistory', { scheduleId })).userErrors).toMatchObject([
    { code: 'HAS_HISTORY' },
  ]);

  await server.mutate('removeSimulatedHistory', { networkId });
  expect(await state()).toEqual(before);
  expect(await read()).toMatchObject({ simulatedHistory: null, shifts: { nodes: [] }, positionsAt: [] });
  expect(server.logged.filter(({ level }) => level === 'error')).toEqual([]);
});

test('it is not mixed with real history', async () => {
  const { scheduleId, fix, report } = await plannedNetwork();
  await report([fix('A', -4 * 86_400, 'J')]);
  expect((await server.attempt('simulateHistory', { scheduleId })).userErrors).toMatchObject([
    { code: 'HAS_HISTORY' },
  ]);
});

test('a day keeps its time on the clock when the clocks change', () => {
  const saturday = lastTimeOfDay('07:00', new Date('2026-03-29T03:00:00Z'), 'Europe/Zurich');
  expect(saturday).toEqual(new Date('2026-03-28T06:00:00Z'));
  expect(daysLater(saturday, 1, 'Europe/Zurich')).toEqual(new Date('2026-03-29T05:00:00Z'));
});
