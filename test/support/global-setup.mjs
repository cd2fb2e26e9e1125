// One Postgres for the whole run, with a migrated template that tests clone.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startEmbeddedPostgres } from '../../dist/store/embedded/embedded-postgres.js';
import { migrate } from '../../dist/store/migrate.js';
import { createPool } from '../../dist/store/pool.js';

/** Starting Postgres takes seconds, which a run of only these folders' tests is spared. */
const NEEDS_NO_DATABASE = /(^|\/)test\/(model|planning|dispatch|simulation|tracking|threads|formats)\b/;

export default async function setUp({ testPathPatterns: { patterns } }) {
  if (patterns.length > 0 && patterns.every((pattern) => NEEDS_NO_DATABASE.test(pattern))) return;
  const folder = mkdtempSync(join(tmpdir(), 'adit-test-postgres-'));
  const postgres = await startEmbeddedPostgres(folder, { durable: false });
  globalThis.stopTestPostgres = () => postgres.stop().then(() => rmSync(folder, { recursive: true }));

  const admin = createPool(postgres.url);
  await admin.query('CREATE DATABASE migrated');
  await admin.end();
  const template = createPool(postgres.url.replace(/postgres$/, 'migrated'));
  await migrate(template);
  await template.end();
  process.env.ADIT_TEST_POSTGRES = postgres.url;
}
