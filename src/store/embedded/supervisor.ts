// A process of its own between Adit and Postgres. Its standard input closes however Adit ends, even by `kill -9`,
// and it then stops Postgres.
import type { ChildProcess } from 'node:child_process';
import type { Binaries } from './binaries';
import { lastWordsOf, spawnProgram } from './program';

export interface SupervisorOrders {
  binaries: Binaries;
  folder: string;
  settings: Record<string, string | number>;
}

/** What Postgres says in an elevated shell on Windows. */
const REFUSES_ADMINISTRATOR = /by a user with administrative permissions/;

const { binaries, folder, settings } = JSON.parse(process.argv[2]) as SupervisorOrders;
const flags = Object.entries(settings).flatMap(([name, value]) => ['-c', `${name}=${value}`]);
const postgres = spawnProgram(binaries, 'postgres', folder, (path) => ['-D', path, ...flags]);
const lastWords = lastWordsOf(postgres);
let takesSignals = process.platform !== 'win32';
let isStopping = false;

function stop(): void {
  isStopping = true;
  if (takesSignals) postgres.kill('SIGINT');
  else spawnProgram(binaries, 'pg_ctl', folder, (path) => ['stop', '-D', path, '-m', 'fast']);
}

function passOnOutput(child: ChildProcess): void {
  for (const stream of [child.stdout, child.stderr])
    stream?.on('data', (chunk: Buffer) => process.stderr.write(chunk));
}

/** pg_ctl starts Postgres without an administrator's rights, and ends. Its output stays open while Postgres runs. */
function startThroughPgCtl(): void {
  takesSignals = false;
  const options = ['-w', '-o', flags.join(' ')];
  const pgCtl = spawnProgram(binaries, 'pg_ctl', folder, (path) => ['start', '-D', path, ...options], 'pipe');
  passOnOutput(pgCtl);
  // A stop that came during the start may have found nothing to stop.
  pgCtl.on('exit', () => isStopping && stop());
  pgCtl.on('close', (code) => process.exit(code ?? 1));
}

// Once Adit is dead nobody reads this, and Postgres must not block on a full pipe while it stops.
process.stderr.on('error', () => {});
passOnOutput(postgres);
postgres.on('exit', (code) =>
  // Its last words may come after its exit, but its orphans may keep the pipe open for good.
  setTimeout(
    () => {
      if (!isStopping && REFUSES_ADMINISTRATOR.test(lastWords())) startThroughPgCtl();
      else process.exit(code ?? 1);
    },
    code === 1 ? 200 : 0,
  ),
);
process.stdin.on('close', stop).resume();
// A service manager signals every process at once, but Postgres must outlast Adit's orderly stop.
process.on('SIGTERM', () => {}).on('SIGINT', () => {});
