import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { migrate, readMigrations } from '../../src/store/migrate';
import { createPool } from '../../src/store/pool';
import { createDatabase, openStore, sql } from '../support/database';
import { root } from '../support/examples';

/** In a process of its own, as Jest can't load Prisma's engine, which is an ES module. */
async function driftOf(url) {
  const script = `import { schemaDrift } from './scripts/schema-drift.mjs';
    console.log(JSON.stringify(await schemaDrift(process.argv[1])));`;
  const { stdout } = await promisify(execFile)(process.execPath, ['--input-type=module', '-e', script, url], {
    cwd: root,
  });
  return JSON.parse(stdout);
}

async function migrateWith(url, migrations) {
  const pool = createPool(url);
  await migrate(pool, migrations).finally(() => pool.end());
}

test('the migrations make the Prisma schema: a column that is dropped is all that differs', async () => {
  const url = await createDatabase();
  await sql(url, 'ALTER TABLE runs DROP COLUMN failure');
  expect(await driftOf(url)).toEqual([
    expect.stringMatching(/ALTER TABLE "runs" ADD COLUMN +"failure" TEXT;$/),
  ]);
});

test('two servers that start at once on an empty database apply each migration once', async () => {
  const url = await createDatabase({ empty: true });
  const stores = await Promise.all([openStore(url), openStore(url)]);
  await Promise.all(stores.map((store) => store.close()));
  const applied = await sql(
    url,
    'SELECT migration_name AS name FROM _prisma_migrations ORDER BY migration_name COLLATE "C"',
  );
  expect(applied).toEqual(readMigrations().map(({ name }) => ({ name })));
});

test('an upgrade that fails changes nothing', async () => {
  const url = await createDatabase();
  const upgrade = [
    { name: '9_good', sql: 'CREATE TABLE added ()' },
    { name: '9_bad', sql: 'SELECT 1 / 0' },
  ];
  await expect(migrateWith(url, [...readMigrations(), ...upgrade])).rejects.toThrow('division by zero');
  expect(await sql(url, "SELECT to_regclass('added') AS found")).toEqual([{ found: null }]);
});

test('data from a newer release is refused, and not migrated further', async () => {
  const url = await createDatabase();
  await migrateWith(url, [...readMigrations(), { name: '9_newer', sql: '' }]);
  await expect(openStore(url)).rejects.toThrow(/newer release.*9_newer/);
  await expect(
    migrateWith(url, [...readMigrations(), { name: '8_ours', sql: 'CREATE TABLE added ()' }]),
  ).rejects.toThrow('newer release');
  expect(await sql(url, "SELECT to_regclass('added') AS found")).toEqual([{ found: null }]);
});
