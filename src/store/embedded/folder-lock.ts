// The lock is a listening socket, which the system frees however its process ends. A process id in a file can't be
// trusted: after a restart of the machine or container, another process has that id.
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { realpathSync, rmSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { InputError } from '../../model/fault';

const MAX_SOCKET_PATH_BYTES = 100;

function lockPath(dataDir: string): string {
  const folder = realpathSync(dataDir);
  const name = `adit-${createHash('sha256').update(folder).digest('hex').slice(0, 24)}`;
  if (process.platform === 'win32') return `\\\\.\\pipe\\${name}`;
  const inFolder = join(folder, 'lock');
  return Buffer.byteLength(inFolder) <= MAX_SOCKET_PATH_BYTES ? inFolder : `/tmp/${name}.lock`;
}

export async function isFolderLocked(dataDir: string): Promise<boolean> {
  const socket = connect(lockPath(dataDir));
  try {
    await once(socket, 'connect');
    return true;
  } catch {
    return false;
  } finally {
    socket.destroy();
  }
}

/** Gives the function that unlocks. */
export async function lockFolder(dataDir: string): Promise<() => void> {
  const inUse = InputError.of(
    'DATA_FOLDER_IN_USE',
    `Another Adit is using the data folder ${dataDir}. Stop it, or choose another folder with --data-dir.`,
  );
  if (await isFolderLocked(dataDir)) throw inUse;
  const path = lockPath(dataDir);
  if (process.platform !== 'win32') rmSync(path, { force: true });
  const server = createServer((socket) => socket.destroy()).listen(path);
  await once(server, 'listening').catch((error: NodeJS.ErrnoException) => {
    throw error.code === 'EADDRINUSE' ? inUse : error;
  });
  return () => void server.close();
}
