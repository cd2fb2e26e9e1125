// Runs the Postgres that comes with Adit, for as long as this process lives.
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from 'pg';
import type { Logger } from 'pino';
import { InputError } from '../../model/fault';
import { prepareDataFolder } from '../data-folder';
import { packageFile } from '../package-files';
import { findBinaries } from './binaries';
import { clusterFolder, clusterUrl, pidFile, prepareCluster, readPidFile } from './cluster';
import { isFolderLocked, lockFolder } from './folder-lock';
import { lastWordsOf } from './program';
import type { SupervisorOrders } from './supervisor';

export interface RunningPostgres {
  url: string;
  stop(): Promise<void>;
}

export interface EmbeddedOptions {
  log?: Logger;
  /** False skips waiting for the disk. Only for data that is thrown away. */
  durable?: boolean;
}

const WAIT_FOR_PREDECESSOR_MS = 60_000;
const PREDECESSOR_SIGNS = /lock file .* already exists|pre-existing shared memory block/;

/** Throws an InputError where another Adit has the folder. Postgres is started again if it dies. */
export async function startEmbeddedPostgres(
  folder: string,
  { log, durable = true }: EmbeddedOptions = {},
): Promise<RunningPostgres> {
  const dataDir = resolve(folder);
  prepareDataFolder(dataDir);
  const unlock = await lockFolder(dataDir);
  try {
    const binaries = findBinaries();
    await prepareCluster(dataDir, binaries, durable);
    const port = await freePort();
    const settings = {
      port,
      listen_addresses: '127.0.0.1',
      unix_socket_directories: '',
      max_connections: 200,
      fsync: durable ? 'on' : 'off',
    };
    const stop = await keepRunning(dataDir, { binaries, folder: clusterFolder(dataDir), settings }, log);
    return { url: clusterUrl(dataDir, port), stop: () => stop().finally(unlock) };
  } catch (error) {
    unlock();
    throw error;
  }
}

/** For a command beside a server: joins the Postgres that runs in the folder, or else starts it. */
export async function joinEmbeddedPostgres(
  dataDir: string,
  options?: EmbeddedOptions,
): Promise<RunningPostgres> {
  const running = existsSync(dataDir) && (await isFolderLocked(dataDir)) ? readPidFile(dataDir) : undefined;
  if (!running?.ready) return startEmbeddedPostgres(dataDir, options);
  return { url: clusterUrl(dataDir, running.port), stop: async () => {} };
}

async function keepRunning(
  dataDir: string,
  orders: SupervisorOrders,
  log?: Logger,
): Promise<() => Promise<void>> {
  const stopping = new AbortController();
  const { signal } = stopping;
  let supervisor = await launch(dataDir, orders, signal);
  let lastWords = lastWordsOf(supervisor);
  const watching = (async () => {
    for (await exitOf(supervisor); !signal.aborted; await exitOf(supervisor)) {
      log?.error({ lastWords: lastWords() }, 'The embedded Postgres is not running; starting it again');
      try {
        supervisor = await launch(dataDir, orders, signal);
        lastWords = lastWordsOf(supervisor);
      } catch (error) {
        if (signal.aborted) return;
        log?.error({ err: error }, 'The embedded Postgres did not start');
        await sleep(1000);
      }
    }
  })();
  return () => {
    stopping.abort();
    return watching;
  };
}

async function launch(dataDir: string, orders: SupervisorOrders, signal: AbortSignal): Promise<ChildProcess> {
  const deadline = Date.now() + WAIT_FOR_PREDECESSOR_MS;
  for (;;) {
    await dismissPredecessor(dataDir);
    signal.throwIfAborted();
    const predecessor = readPidFile(dataDir)?.pid;
    // In a process group of its own, so that Ctrl-C reaches Adit alone, which then stops things in order.
    const supervisor = spawn(
      process.execPath,
      [packageFile('dist/store/embedded/supervisor.js'), JSON.stringify(orders)],
      { detached: true, windowsHide: true, stdio: ['pipe', 'ignore', 'pipe'] },
    );
    const dismiss = (): void => void supervisor.stdin.destroy();
    signal.addEventListener('abort', dismiss);
    supervisor.on('exit', () => signal.removeEventListener('abort', dismiss));
    const lastWords = lastWordsOf(supervisor);
    while (!hasExited(supervisor)) {
      const current = readPidFile(dataDir);
      if (current?.ready && current.port === orders.settings.port && current.pid !== predecessor)
        return supervisor;
      await sleep(25);
    }
    if (!PREDECESSOR_SIGNS.test(lastWords()) || Date.now() > deadline)
      throw InputError.of(
        'POSTGRES_FAILED',
        `The embedded Postgres did not start in ${dataDir}: ${lastWords()}`,
      );
    await sleep(200);
  }
}

/** A Postgres from before mostly stops by itself. This clears the two cases where waiting would not help. */
async function dismissPredecessor(dataDir: string): Promise<void> {
  const before = readPidFile(dataDir);
  if (!before) return;
  if (isSurelyNoPostgres(before.pid)) return rmSync(pidFile(dataDir), { force: true });
  // It may have lost its supervisor. That it knows this folder's password shows that it is ours to stop.
  const client = new Client({
    connectionString: clusterUrl(dataDir, before.port),
    connectionTimeoutMillis: 1000,
  });
  client.on('error', () => {});
  try {
    await client.connect();
    process.kill(before.pid, 'SIGINT');
  } catch {
    // It is stopping, or gone.
  } finally {
    await client.end();
  }
}

/** Postgres takes any process with the old id for its predecessor, even a dead one that nobody has reaped. */
function isSurelyNoPostgres(pid: number): boolean {
  if (process.platform !== 'linux') return false;
  try {
    return !readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes('postgres');
  } catch {
    return true;
  }
}

function hasExited(child: ChildProcess): boolean {
  return child.exitCode !== null || child.signalCode !== null;
}

async function exitOf(child: ChildProcess): Promise<void> {
  if (!hasExited(child)) await once(child, 'exit');
}

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}
