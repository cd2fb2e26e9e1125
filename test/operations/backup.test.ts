import { createWriteStream, readFileSync } from 'node:fs';
import { Writable } from 'node:stream';
import { gunzipSync, gzipSync } from 'node:zlib';
import { backUp } from '../../src/store/backup/back-up';
import { checkBackup, restore } from '../../src/store/backup/restore';
import { readMigrations } from '../../src/store/migrate';
import { contentsOf } from '../support/backup';
import { scratchFolder } from '../support/cli';
import { createDatabase, cutOffDatabase, sql } from '../support/database';
import { startTestServer } from '../support/server';
import { quickSiteDocument, startShiftOn } from '../support/shift';
import { eventually } from '../support/wait';

const scratch = scratchFolder();
const file = scratch.path('site.backup');
const addMilestone = (url, name) => sql(url, 'INSERT INTO milestones (name) VALUES ($1)', [name]);
const restoreFile = async (url, path, options?) => restore(url, await checkBackup(path), options);
/** A closed connection's backend takes a moment to end. */
const whenUnused = (url) =>
  eventually(
    async () =>
      (
        await sql(
          url,
          "SELECT FROM pg_stat_activity WHERE datname = current_database() AND application_name = 'adit'",
        )
      ).length === 0,
  );
const edited = (change: (text: string) => string) =>
  scratch.write('edited.backup', gzipSync(change(gunzipSync(readFileSync(file)).toString())));

let source, original, summary, runId;
beforeAll(async () => {
  const server = await startTestServer({ runs: 0 });
  const shift = await startShiftOn(server, quickSiteDocument({ name: '隧道 \\. "\\N' }));
  await shift.drive(shift.first, { to: 2 });
  await shift.report('C', 'S', new Date(Date.now() - 3 * 86_400_000));
  runId = (await server.mutate('startRun', { scenarioId: shift.scenarioId, iterations: 50 }, 'run { id }'))
    .run.id;
  await server.stop();
  source = server.databaseUrl;
  await addMilestone(source, 'two\nlines\r\n\\.\n');
  summary = await backUp(source, createWriteStream(file));
  original = await contentsOf(source);
});

test('a restored database has the same rows, partitions, constraints and sequences, and its waiting run is solved', async () => {
  const databaseUrl = await createDatabase({ empty: true });
  expect(await restoreFile(databaseUrl, file)).toEqual(summary);
  expect(await contentsOf(databaseUrl)).toEqual(original);
  expect(original).toEqual(
    expect.arrayContaining(
      [/^positions_other \(/, /^positions_\d\S+ \(/, /^track_changes_id_seq \d/].map((pattern) =>
        expect.stringMatching(pattern),
      ),
    ),
  );
  const server = await startTestServer({ databaseUrl });
  await server
    .subscribe(`subscription { runUpdated(runId: "${runId}") { status } }`)
    .until(({ status }) => status === 'SUCCEEDED');

  await expect(restoreFile(databaseUrl, file, { replace: true })).rejects.toThrow('Stop every server');
  await server.stop();
});

test("data is replaced only when that is asked for, and others' tables are left alone", async () => {
  const url = await createDatabase();
  await addMilestone(url, 'in the way');
  await sql(url, "CREATE TABLE notes AS SELECT 'not ours' AS note");
  const before = await contentsOf(url);
  await expect(restoreFile(url, file)).rejects.toThrow('--replace');
  expect(await contentsOf(url)).toEqual(before);

  await whenUnused(url);
  await restoreFile(url, file, { replace: true });
  expect(await contentsOf(url)).toEqual([...original, 'notes ("not ours")', 'table notes'].sort());
  expect((await backUp(url, createWriteStream(scratch.path('again.backup')))).rows).toBe(summary.rows);
});

test('a later release restores it through its migrations', async () => {
  const later = {
    name: '29990101000000_rename_names',
    sql: `ALTER TABLE networks RENAME name TO title; ALTER TABLE networks ADD size integer;
          UPDATE networks SET size = (SELECT count(*) FROM nodes); ALTER TABLE networks ALTER size SET NOT NULL`,
  };
  const url = await createDatabase({ empty: true });
  await restore(url, await checkBackup(file, [...readMigrations(), later]));
  expect(await sql(url, 'SELECT title, size FROM networks')).toEqual([{ title: '隧道 \\. "\\N', size: 6 }]);

  await whenUnused(url);
  await expect(restoreFile(url, file, { replace: true })).rejects.toThrow('newer release');
  await expect(backUp(url, createWriteStream(scratch.path('newer.backup')))).rejects.toThrow('newer release');
});

test("a newer release's backup is refused", async () => {
  await expect(checkBackup(file, readMigrations().slice(0, -1))).rejects.toThrow('newer release of Adit');
  const otherFormat = edited((text) =>
    text.replace('"formatVersion":1', '"formatVersion":2').replace('"tables"', '"parts"'),
  );
  await expect(checkBackup(otherFormat)).rejects.toThrow('newer release of Adit');
});

test.each([
  ['format', '"formatVersion":1', '"formatVersion":7'],
  ['migrations', '"migrations":["2', '"migrations":["7'],
])('damage to the %s is not taken for a newer release', async (_, before, after) => {
  // Rows that put the checksum far behind the manifest.
  const content = readFileSync(edited((text) => text.replace(before, after) + 'row\n'.repeat(100_000)));
  content[content.length - 5] ^= 0x55;
  await expect(checkBackup(scratch.write('bad.backup', content))).rejects.toThrow('is damaged');
});

test('a file that is cut off or changed anywhere is refused', async () => {
  const bytes = readFileSync(file);
  // Bytes 4 to 9 of gzip hold a time and the like, which nothing reads.
  const places = [
    0,
    1,
    10,
    ...Array.from({ length: 30 }, (_, at) => Math.floor(((at + 1) * bytes.length) / 31)),
    bytes.length - 5,
    bytes.length - 1,
  ];
  // Now and then a changed byte only points at another copy of the same text.
  const isDamaged = (content) => {
    try {
      return !gunzipSync(content).equals(gunzipSync(bytes));
    } catch {
      return true;
    }
  };
  for (const at of places) {
    const flipped = Buffer.from(bytes);
    flipped[at] ^= 0x55;
    for (const content of [bytes.subarray(0, at), flipped].filter(isDamaged))
      await expect(checkBackup(scratch.write('bad.backup', content))).rejects.toMatchObject({
        faults: [{ code: 'BAD_BACKUP' }],
      });
  }
  await expect(checkBackup(edited((text) => text.slice(0, -1)))).rejects.toThrow('cut off');
  await expect(checkBackup(edited((text) => text + text))).rejects.toThrow('goes on after');
  await expect(checkBackup(scratch.write('scenario.json', quickSiteDocument()))).rejects.toThrow(
    'not a backup',
  );
});

test.each([
  ['a value', (text) => text.replace('\tJ\t1\t', '\tJ\tdoor\t'), 'door'],
  ['a reference', (text) => text.replace('\tJ\t1\t', '\tK\t1\t'), 'foreign key'],
])('where Postgres refuses %s, the data that was to be replaced stays', async (_, change, cause) => {
  const url = await createDatabase();
  await addMilestone(url, 'kept');
  const before = await contentsOf(url);
  await expect(restoreFile(url, edited(change), { replace: true })).rejects.toThrow(
    new RegExp(`Postgres refused.*${cause}`),
  );
  expect(await contentsOf(url)).toEqual(before);
});

describe('while a backup is being written', () => {
  /** The audit log comes early and is large, so `meanwhile` runs before the milestones are read. */
  async function backUpAround(meanwhile: (url: string) => Promise<unknown>) {
    const url = await createDatabase();
    await sql(
      url,
      `INSERT INTO audit_records (id, key_name, action, input)
      SELECT at, '', (SELECT string_agg(md5(at || ' ' || part), '') FROM generate_series(1, 100) AS part), '{}' FROM generate_series(1, 1000) AS at`,
    );
    const chunks: Buffer[] = [];
    const output = new Writable({
      write: (chunk, _, done) =>
        void (chunks.push(chunk) === 1 ? meanwhile(url).then(() => done(), done) : done()),
    });
    const { rows } = await backUp(url, output);
    return { rows, text: gunzipSync(Buffer.concat(chunks)).toString() };
  }

  test('a server can start and write, and none of that is in it', async () => {
    const { rows, text } = await backUpAround(async (databaseUrl) => {
      const server = await startTestServer({ databaseUrl });
      await server.importScenario(quickSiteDocument({ name: 'Too late' }));
      await server.stop();
    });
    expect([rows, text.includes('Too late')]).toEqual([1000, false]);
  });

  test('losing Postgres fails it', async () => {
    await expect(backUpAround(cutOffDatabase)).rejects.toThrow('Postgres');
  });
});
