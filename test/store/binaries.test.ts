import { chmodSync, mkdtempSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { findBinaries } from '../../src/store/embedded/binaries';
import { scratchFolder } from '../support/cli';

const scratch = scratchFolder();
// Under root, the programs run as nobody.
chmodSync(scratch.path(), 0o755);

/** A folder of programs that only say their version. */
function installation(version, { programs = ['postgres', 'initdb'], mode = 0o755 } = {}) {
  const folder = mkdtempSync(scratch.path('bin-'));
  chmodSync(folder, 0o755);
  for (const name of programs)
    writeFileSync(join(folder, name), `#!/bin/sh\necho "${name} (PostgreSQL) ${version}"\n`, { mode });
  return folder;
}

test('the first installed Postgres that can open the data is taken', () => {
  const fit = installation('18.6 (Debian 18.6-1)');
  const searchPath = [
    installation('15.18'),
    installation('19.0'),
    installation('18.6', { programs: ['postgres'] }),
    installation('18.6', { mode: 0o644 }),
    fit,
    installation('18.7'),
  ];
  expect(findBinaries(searchPath.join(delimiter)).folder).toBe(fit);
});

test('an installed Postgres of another major version is passed over', () => {
  const other = installation('15.18');
  expect(findBinaries(other).folder).toBe(findBinaries('').folder);
  expect(findBinaries(other).folder).not.toBe(other);
});
