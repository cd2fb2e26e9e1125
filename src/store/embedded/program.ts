import { spawn, type ChildProcess } from 'node:child_process';
import { closeSync, openSync } from 'node:fs';
import { join } from 'node:path';
import type { Binaries } from './binaries';

/** Starts a Postgres program that works in `folder`. `argumentsFor` is given the path by which it reaches that folder. */
export function spawnProgram(
  { folder: binFolder, user }: Binaries,
  name: 'initdb' | 'postgres' | 'pg_ctl',
  folder: string,
  argumentsFor: (path: string) => string[],
  stdout: 'ignore' | 'pipe' = 'ignore',
): ChildProcess {
  const program = join(binFolder, name);
  // Adit's own settings, its keys among them, are none of Postgres's business.
  const env = { PATH: process.env.PATH, SystemRoot: process.env.SystemRoot, LC_ALL: 'C', TZ: 'UTC' };
  const options = { ...user, env, cwd: binFolder, windowsHide: true };
  if (!user || process.platform !== 'linux')
    return spawn(program, argumentsFor(folder), { ...options, stdio: ['ignore', stdout, 'pipe'] });

  // Through an open descriptor, `nobody` reaches the folder though it may not enter those above it, such as /root.
  const descriptor = openSync(folder, 'r');
  try {
    return spawn(program, argumentsFor('/proc/self/fd/3'), {
      ...options,
      stdio: ['ignore', stdout, 'pipe', descriptor],
    });
  } finally {
    closeSync(descriptor);
  }
}

/** Keeps the end of what a process says on standard error, which is where it tells why it failed. */
export function lastWordsOf(child: ChildProcess): () => string {
  let text = '';
  child.stderr?.on('data', (chunk: Buffer) => (text = (text + chunk.toString()).slice(-1500)));
  child.on('error', (error) => (text += error.message));
  return () => text.trim();
}
