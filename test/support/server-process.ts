// The built `adit` as a process of its own. Whatever still runs after the file's tests is killed.
import { spawn, type ChildProcess } from 'node:child_process';
import { aditPath } from './cli';
import { ADMIN_KEY, clientOf } from './client';
import { createDatabase } from './database';
import { eventually } from './wait';

const children: ChildProcess[] = [];
afterAll(() => children.forEach((child) => child.kill('SIGKILL')));

export function spawnAdit(args: string[], env: Record<string, string | undefined> = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(ADIT_|DATABASE_URL|npm_)/.test(name));
  const child = spawn(process.execPath, [aditPath, ...args], {
    env: { ...Object.fromEntries(inherited), ...env },
  });
  children.push(child);
  const output = { stdout: '', stderr: '' };
  child.stdout.on('data', (chunk) => (output.stdout += chunk));
  child.stderr.on('data', (chunk) => (output.stderr += chunk));
  let hasExited = false;
  /** Its exit status, or null after a signal. */
  const exited = new Promise<number | null>((resolve) => child.on('close', resolve)).finally(
    () => (hasExited = true),
  );
  return {
    child,
    output,
    exited,
    /** Sends the signal, and waits for the process to end. */
    kill: (signal: NodeJS.Signals = 'SIGKILL') => (child.kill(signal), exited),
    async printed(pattern: RegExp) {
      await eventually(() => pattern.test(output.stdout) || hasExited, 100_000);
      const match = pattern.exec(output.stdout);
      if (!match) throw new Error(`It ended first: ${output.stderr}`);
      return match;
    },
  };
}

interface Options {
  /** With this, the server runs its embedded Postgres there. */
  dataDir?: string;
  /** By default a new database on the run's Postgres. To restart a server, give the one that it had. */
  databaseUrl?: string;
  examples?: boolean;
  args?: string[];
  env?: Record<string, string | undefined>;
}

export async function startServerProcess({
  dataDir,
  examples = false,
  args = [],
  env,
  ...options
}: Options = {}) {
  const databaseUrl = dataDir ? undefined : (options.databaseUrl ?? (await createDatabase()));
  const flags = [
    ...(dataDir ? ['--data-dir', dataDir] : []),
    ...(examples ? [] : ['--no-examples']),
    ...args,
  ];
  const running = spawnAdit(['serve', '--port', '0', ...flags], {
    DATABASE_URL: databaseUrl,
    ADIT_ADMIN_KEY: ADMIN_KEY,
    ...env,
  });
  const [, url] = await running.printed(/ready at (\S+)\n/);
  return { ...clientOf(url), ...running, databaseUrl };
}
