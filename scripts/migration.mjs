// Writes the migration that brings the database up to the Prisma schema: npm run migration -- NAME
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startEmbeddedPostgres } from '../dist/store/embedded/embedded-postgres.js';
import { schemaDrift } from './schema-drift.mjs';
import { root } from './steps.mjs';

const [name = ''] = process.argv.slice(2);
if (!/^[a-z0-9_]+$/.test(name)) {
  console.error('Name the migration in lower case with underscores: npm run migration -- add_shifts');
  process.exit(2);
}

const scratch = mkdtempSync(join(tmpdir(), 'adit-migration-'));
const postgres = await startEmbeddedPostgres(scratch, { durable: false });
try {
  const statements = await schemaDrift(postgres.url);
  if (statements.length === 0) {
    console.log('The migrations already match the schema.');
  } else {
    const folder = `prisma/migrations/${new Date().toISOString().replace(/\D/g, '').slice(0, 14)}_${name}`;
    mkdirSync(join(root, folder));
    writeFileSync(join(root, folder, 'migration.sql'), `${statements.join('\n\n')}\n`);
    console.log(`Wrote ${folder}/migration.sql`);
  }
} finally {
  await postgres.stop();
  rmSync(scratch, { recursive: true, force: true });
}
