// Writes a release's data sets to test/fixtures/releases: for each a .backup, as the release stores it, and a .json of
// what its API said. Its schema goes to test/api/released. Every later release must keep to them, so only those that are
// missing are made.
//   npm run release-data [-- FOLDER]    FOLDER is another release's built package; by default this one.
import {
  createWriteStream,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parse, print, visit } from 'graphql';
import { clientOf } from './release-data/client.mjs';
import { disruptedShift } from './release-data/disrupted-shift.mjs';
import { smallNetwork } from './release-data/small-network.mjs';
import { root } from './steps.mjs';

/** By the ending of their names. */
const DATA_SETS = { '': smallNetwork, '-disrupted': disruptedShift };

const fromRelease = createRequire(resolve(process.argv[2] ?? root, 'package.json'));
const { createLog } = fromRelease('./dist/cli/server/log.js');
const { startServer } = fromRelease('./dist/cli/server/server.js');
const { serverSettings } = fromRelease('./dist/cli/server/settings.js');
const { backUp } = fromRelease('./dist/store/backup/back-up.js');
const { startEmbeddedPostgres } = fromRelease('./dist/store/embedded/embedded-postgres.js');

async function make(path, fill) {
  const dataDir = mkdtempSync(join(tmpdir(), 'adit-release-'));
  const postgres = await startEmbeddedPostgres(dataDir, { durable: false });
  try {
    const flags = { dataDir, host: '127.0.0.1', port: 0, runs: 1, examples: false };
    const server = await startServer(
      serverSettings(flags, { DATABASE_URL: postgres.url }),
      createLog({ ADIT_LOG_LEVEL: 'warn' }),
    );
    const facts = await fill(clientOf(server)).finally(server.stop);
    const { takenAt } = await backUp(postgres.url, createWriteStream(`${path}.backup`));
    writeFileSync(`${path}.json`, `${JSON.stringify({ takenAt, ...facts }, null, 2)}\n`);
  } finally {
    await postgres.stop();
    rmSync(dataDir, { recursive: true });
  }
}

function keepSchema(version) {
  const path = join(root, 'test/api/released', `${version}.graphql`);
  if (existsSync(path)) return;
  const schema = parse(readFileSync(fromRelease.resolve('./schema.graphql'), 'utf8'));
  const bare = visit(schema, { leave: (node) => node.description && { ...node, description: undefined } });
  const heading = `# The schema of release ${version}, without its descriptions. Never edit it.`;
  writeFileSync(path, `${heading}\n${print(bare)}\n`);
}

const { version } = fromRelease('./package.json');
keepSchema(version);
const folder = join(root, 'test/fixtures/releases');
mkdirSync(folder, { recursive: true });
for (const [ending, fill] of Object.entries(DATA_SETS)) {
  const path = join(folder, `${version}${ending}`);
  const exists = existsSync(`${path}.backup`);
  if (!exists) await make(path, fill);
  console.log(`${exists ? 'Kept' : 'Wrote'} ${path}.backup`);
}
