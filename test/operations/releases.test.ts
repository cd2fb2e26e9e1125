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
const releases = readdirSync(folder).flatMap((name) => /^(.*)\.backup$/.exec(name)?.[1] ?? []);
const realNow = Date.now;
afterEach(() => jest.restoreAllMocks());

/** Positions expire and a shift's clock runs, so the outcome would otherwise depend on the day of the test. */
function setClock(nowMs) {
  const offsetMs = nowMs - realNow();
  jest.spyOn(Date, 'now').mockImplementation(() => realNow() + offsetMs);
}

test('this release has its data set', () => expect(releases).toContain(packageVersion()));

describe.each(releases)('the data of %s', (release) => {
  const facts = JSON.parse(readFileSync(join(folder, `${release}.json`), 'utf8'));

  async function open(laterMs) {
    setClock(Date.parse(facts.takenAt) + laterMs);
    const databaseUrl = await createDatabase({ empty: true });
    await restore(databaseUrl, await checkBackup(join(folder, `${release}.backup`)));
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
    const cabs = shiftOn(server.withKey(facts.deviceKey), facts.activeShiftId, facts.networkId);
    await Promise.all(
      Object.entries<number>(facts.reachedIndexes).map(([id, from]) => cabs.drive(id, { from })),
    );
    const { read } = shiftOn(server, facts.activeShiftId, facts.networkId);
    await eventually(async () => (await read('status')).status === 'FINISHED');
    expect(server.logged.filter(({ level }) => level === 'error')).toEqual([]);
    await server.stop();
  });
});
