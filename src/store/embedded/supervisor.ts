// A process of its own between Adit and Postgres. Its standard input closes however Adit ends, even by `kill -9`,
// and it then stops Postgres.
import type { Binaries } from './binaries';
import { spawnProgram } from './program';

export interface SupervisorOrders {
  binaries: Binaries;
  folder: string;
  settings: Record<string, string | number>;
}

const { binaries, folder, settings } = JSON.parse(process.argv[2]) as SupervisorOrders;
const flags = Object.entries(settings).flatMap(([name, value]) => ['-c', `${name}=${value}`]);
const postgres = spawnProgram(binaries, 'postgres', folder, (path) => ['-D', path, ...flags]);

function stop(): void {
  if (process.platform !== 'win32') postgres.kill('SIGINT');
  else spawnProgram(binaries, 'pg_ctl', folder, (path) => ['stop', '-D', path, '-m', 'fast']);
}

// Once Adit is dead nobody reads this, and Postgres must not block on a full pipe while it stops.
process.stderr.on('error', () => {});
postgres.stderr?.on('data', (chunk: Buffer) => process.stderr.write(chunk));
postgres.on('exit', (code) => setImmediate(() => process.exit(code ?? 1)));
process.stdin.on('close', stop).resume();
// A service manager signals every process at once, but Postgres must outlast Adit's orderly stop.
process.on('SIGTERM', () => {}).on('SIGINT', () => {});
