// Stands in for an elevated shell on Windows: `postgres` refuses as it does there, and the real pg_ctl is left to start it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findBinaries } from '../../src/store/embedded/binaries';
import { clusterFolder, clusterUrl, readPidFile } from '../../src/store/embedded/cluster';
import { startEmbeddedPostgres } from '../../src/store/embedded/embedded-postgres';
import { scratchFolder } from '../support/cli';
import { sql } from '../support/database';
import { root } from '../support/examples';
import { eventually } from '../support/wait';

const scratch = scratchFolder();
// Under root, the programs run as nobody.
chmodSync(scratch.path(), 0o755);

test("where Postgres refuses an administrator, pg_ctl starts it, and it stops at Adit's end", async () => {
  const [dataDir, folder, real] = [scratch.path('data'), scratch.path('bin'), findBinaries()];
  const first = await startEmbeddedPostgres(dataDir, { durable: false });
  await first.stop();
  const port = Number(new URL(first.url).port);

  mkdirSync(folder, { mode: 0o755 });
  const script = (name, text) => writeFileSync(join(folder, name), `#!/bin/sh\n${text}\n`, { mode: 0o755 });
  script(
    'postgres',
    'echo "Execution of PostgreSQL by a user with administrative permissions is not" >&2; exit 1',
  );
  script('pg_ctl', `exec "${join(real.folder, 'pg_ctl')}" "$@"`);
  const settings = { port, listen_addresses: '127.0.0.1', unix_socket_directories: '', fsync: 'off' };
  const orders = { binaries: { ...real, folder }, folder: clusterFolder(dataDir), settings };
  const supervisor = spawn(process.execPath, [
    join(root, 'dist/store/embedded/supervisor.js'),
    JSON.stringify(orders),
  ]);
  const exited = once(supervisor, 'exit');
  let said = '';
  supervisor.stderr.on('data', (chunk) => (said += chunk));
  try {
    await eventually(() => said.includes('server started') || supervisor.exitCode !== null);
    expect(await sql(clusterUrl(dataDir, port), 'SHOW fsync')).toEqual([{ fsync: 'off' }]);
    expect(supervisor.exitCode).toBeNull();
  } finally {
    supervisor.stdin.destroy();
    await exited;
  }
  expect(readPidFile(dataDir)).toBeUndefined();
});
