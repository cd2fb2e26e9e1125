// What each release stored must open in this one. `npm run release-data` adds a release's files; none is ever edited.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkBackup, restore } from '../../src/store/backup/restore';
import { packageFile, packageVersion } from '../../src/store/package-files';
import { createDatabase } from '../support/database';
import { startTestServer } from '../support/server';
import { shiftOn } from '../support/shift';
import { eventually } from '../support/wait';

const folder = packageFile('test/fixtures/releases');
const dataSets = readdirSync(folder).flatMap((name) => /^(.*)\.backup$/.exec(name)?.[1] ?? []);
const realNow = Date.now;
afterEach(() => jest.restoreAllMocks());

/** Positions expire and a shift's clock runs, so the outcome would otherwise depend on the day of the test. */
function setClock(nowMs) {
  const offsetMs = nowMs - realNow();
  jest.spyOn(Date, 'now').mockImplementation(() => realNow() + offsetMs);
}

test('this release has its data sets', () =>
  expect(dataSets).toEqual(expect.arrayContaining([packageVersion(), `${packageVersion()}-disrupted`])));

/** What stood in the way still does, until a controller lifts it. */
async function liftDisruption(shift, { closed, withdrawn, waitingVehicleId, alertId }) {
  // It is carried out by the restored dispatcher, so what is read next is that one's word.
  expect((await shift.act('limitSpeed', { ...closed, speedLimitKph: 17 })).userErrors).toEqual([]);
  expect(await shift.instructionOf(withdrawn.vehicleId)).toMatchObject({
    ...withdrawn,
    hold: { reason: 'HELD' },
  });
  const waiting = await shift.instructionOf(waitingVehicleId);
  expect(waiting.mayReach).toBeLessThan(waiting.route.indexOf('FACE'));
  const { alerts, openAlerts, waitingTrips } = await shift.read(
    'alerts { nodes { id acknowledgedBy } } openAlerts { kind } waitingTrips { vehicleId }',
  );
  expect(alerts.nodes).toContainEqual({ id: alertId, acknowledgedBy: expect.any(String) });
  expect(openAlerts).toContainEqual({ kind: 'TRIP_WAITING' });
  expect(waitingTrips).toEqual([{ vehicleId: 'C' }, { vehicleId: 'D' }]);

  expect((await shift.act('reopenSegment', closed)).userErrors).toEqual([]);
  expect((await shift.act('releaseVehicle', { vehicleId: withdrawn.vehicleId })).userErrors).toEqual([]);
}

describe.each(dataSets)('the data of %s', (name) => {
  const facts = JSON.parse(readFileSync(join(folder, `${name}.json`), 'utf8'));

  async function open(laterMs) {
    setClock(Date.parse(facts.takenAt) + laterMs);
    const databaseUrl = await createDatabase({ empty: true });
    await restore(databaseUrl, await checkBackup(join(folder, `${name}.backup`)));
    return startTestServer({ databaseUrl });
  }

  test('reads as it did', async () => {
    const server = await open(1000);
    expect(await server.query(facts.query)).toEqual(facts.answer);
    await server.stop();
  });

  test.each([
    ['a minute', 60_000],
    ['a year', 365 * 86_400_000],
  ])("%s later, its active shift is driven to its end with the device's key", async (_, laterMs) => {
    const server = await open(laterMs);
    const shift = shiftOn(server, facts.activeShiftId, facts.networkId);
    if (facts.disruption) await liftDisruption(shift, facts.disruption);
    const cabs = shiftOn(server.withKey(facts.deviceKey), facts.activeShiftId, facts.networkId);
    await Promise.all(
      Object.entries<number>(facts.reachedIndexes).map(([id, from]) => cabs.drive(id, { from })),
    );
    await eventually(async () => (await shift.read('status')).status === 'FINISHED');
    const { trips } = (await shift.read('drivenSchedule { trips { vehicleId visits { node } } }'))
      .drivenSchedule;
    expect(Object.fromEntries(trips.map(({ vehicleId, visits }) => [vehicleId, visits.at(-1).node]))).toEqual(
      Object.fromEntries(Object.keys(facts.reachedIndexes).map((id) => [id, 'P'])),
    );
    expect(server.logged.filter(({ level }) => level === 'error')).toEqual([]);
    await server.stop();
  });
});
