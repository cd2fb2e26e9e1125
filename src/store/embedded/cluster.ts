// The files of the embedded Postgres in a data folder.
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import {
  chownSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../model/fault';
import { POSTGRES_MAJOR, type Binaries } from './binaries';
import { lastWordsOf, spawnProgram } from './program';

const USER = 'adit';
const STAGING_PREFIX = 'postgres.new-';

export const clusterFolder = (dataDir: string): string => join(dataDir, 'postgres');
export const pidFile = (dataDir: string): string => join(clusterFolder(dataDir), 'postmaster.pid');
const passwordFile = (dataDir: string): string => join(dataDir, 'postgres-password');

export function clusterUrl(dataDir: string, port: number): string {
  return `postgresql://${USER}:${readFileSync(passwordFile(dataDir), 'utf8').trim()}@127.0.0.1:${port}/postgres`;
}

/** What Postgres wrote of itself when it last started. It removes the file when it stops in order. */
export function readPidFile(dataDir: string): { pid: number; port: number; ready: boolean } | undefined {
  try {
    const lines = readFileSync(pidFile(dataDir), 'utf8').split('\n');
    return { pid: Number(lines[0]), port: Number(lines[3]), ready: lines[7]?.trim() === 'ready' };
  } catch {
    return undefined;
  }
}

/** Makes the cluster if there is none, and sees that this Postgres can open it. */
export async function prepareCluster(dataDir: string, binaries: Binaries, durable: boolean): Promise<void> {
  const folder = clusterFolder(dataDir);
  if (!existsSync(folder)) await createCluster(dataDir, binaries, durable);
  const major = readFileSync(join(folder, 'PG_VERSION'), 'utf8').trim();
  if (major !== POSTGRES_MAJOR) {
    const message = `The data in ${dataDir} is for Postgres ${major}, and this Adit has Postgres ${POSTGRES_MAJOR}. Use the release of Adit that wrote it.`;
    throw InputError.of('OTHER_POSTGRES', message);
  }
  // A folder that was copied, or first used by someone else, has another owner.
  const { user } = binaries;
  if (user && statSync(folder).uid !== user.uid >>> 0)
    execFileSync('chown', ['-R', `${user.uid}:${user.gid}`, folder]);
}

/** It is made aside and then renamed, so that a start that is cut short leaves no half of one. */
async function createCluster(dataDir: string, binaries: Binaries, durable: boolean): Promise<void> {
  for (const name of readdirSync(dataDir).filter((entry) => entry.startsWith(STAGING_PREFIX)))
    rmSync(join(dataDir, name), { recursive: true, force: true, maxRetries: 10 });
  const password = randomBytes(24).toString('hex');
  writeFileSync(passwordFile(dataDir), password, { mode: 0o600, flush: true });
  const staging = mkdtempSync(join(dataDir, STAGING_PREFIX));
  writeFileSync(join(staging, 'password'), password);
  if (binaries.user)
    for (const path of [staging, join(staging, 'password')])
      chownSync(path, binaries.user.uid, binaries.user.gid);

  const initdb = spawnProgram(binaries, 'initdb', staging, (path) => [
    ...[`--pgdata=${path}/data`, `--pwfile=${path}/password`, `--username=${USER}`],
    ...['--auth=scram-sha-256', '--encoding=UTF8', '--locale=C', ...(durable ? [] : ['--no-sync'])],
    // A commit that begins a new file of the log waits while it is filled with zeros, and all positions wait behind it.
    '--wal-segsize=2',
  ]);
  const lastWords = lastWordsOf(initdb);
  const [status] = (await once(initdb, 'close').catch(() => [1])) as [number | null];
  if (status === 0) renameSync(join(staging, 'data'), clusterFolder(dataDir));
  rmSync(staging, { recursive: true, force: true });
  if (status !== 0)
    throw InputError.of('POSTGRES_FAILED', `Can't set up Postgres in ${dataDir}: ${lastWords()}`);
}
