// Installs and builds what is missing, so that `npm start` and `npm test` work in a fresh clone.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, run } from './steps.mjs';

function packagesIn(lockFile) {
  const path = join(root, lockFile);
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')).packages : undefined;
}

// npm records what it has installed in a lock file of its own.
const installed = packagesIn('node_modules/.package-lock.json');
const isMissing = ([path, { version, optional, devOptional }]) =>
  path !== '' && (installed?.[path] ? installed[path].version !== version : !optional && !devOptional);

if (Object.entries(packagesIn('package-lock.json')).some(isMissing)) {
  console.error('Installing packages…');
  const command = installed ? ['install', '--no-save'] : ['ci'];
  run('npm', [...command, '--include=dev', '--global=false', '--no-audit', '--no-fund'], {
    shell: process.platform === 'win32',
  });
}
await import('./build.mjs');
