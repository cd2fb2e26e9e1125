// One Postgres and two servers, as real processes on loopback. Every connection passes a relay that can cut it.
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, openSync, rmSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { readPidFile } from '../../dist/store/embedded/cluster.js';
import { startEmbeddedPostgres } from '../../dist/store/embedded/embedded-postgres.js';
import { packageFile } from '../../dist/store/package-files.js';
import { until } from './wait.mjs';

export const KEY = randomUUID();

class Relay {
  /** Absent while nothing of ours listens there. */
  targetPort;
  #sockets = new Set();
  #server = createServer({ noDelay: true }, (near) => {
    if (!this.targetPort) return near.destroy();
    const far = connect({ port: this.targetPort, host: '127.0.0.1', noDelay: true });
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      this.#sockets.add(from);
      from.on('error', () => {}).on('close', () => (this.#sockets.delete(from), to.destroy()));
      from.pipe(to);
    }
  });

  /** Gives its own port. */
  async open() {
    await once(this.#server.listen(0, '127.0.0.1').unref(), 'listening');
    return this.#server.address().port;
  }

  cut() {
    for (const socket of this.#sockets) socket.destroy();
  }
}

class Server {
  relay = new Relay();
  #child;

  constructor(databaseUrl, logFile) {
    this.databaseUrl = databaseUrl;
    this.logFile = logFile;
  }

  /** Its `url` stays the same across restarts. */
  async start() {
    this.url ??= `http://127.0.0.1:${await this.relay.open()}`;
    const args = [packageFile('dist/cli/main.js'), 'serve', '--port', '0', '--no-examples'];
    const child = spawn(process.execPath, args, {
      env: { DATABASE_URL: this.databaseUrl, ADIT_ADMIN_KEY: KEY },
      stdio: ['ignore', 'pipe', this.logFile],
    });
    this.#child = child;
    const [line] = await Promise.race([once(createInterface(child.stdout), 'line'), once(child, 'exit')]);
    if (typeof line !== 'string') throw new Error('A server did not start; see its log.');
    this.relay.targetPort = Number(line.split(':').at(-1));
  }

  get isAlive() {
    return this.#child?.exitCode === null && this.#child.signalCode === null;
  }

  async kill() {
    this.relay.targetPort = undefined;
    if (!this.isAlive) return;
    this.#child.kill('SIGKILL');
    await once(this.#child, 'exit');
  }

  async dispatches() {
    const answer = await fetch(`${this.url}/metrics`, { headers: { authorization: `Bearer ${KEY}` } });
    return /^adit_shifts_dispatched 1$/m.test(await answer.text());
  }
}

export class Cluster {
  servers = [];
  databaseRelay = new Relay();
  #folder = mkdtempSync(join(tmpdir(), 'adit-faults-'));
  #postgres;

  async start(logPath) {
    this.#postgres = await startEmbeddedPostgres(this.#folder);
    const url = new URL(this.#postgres.url);
    this.databaseRelay.targetPort = Number(url.port);
    url.port = await this.databaseRelay.open();
    const logFile = openSync(logPath, 'w');
    this.servers = [new Server(url.href, logFile), new Server(url.href, logFile)];
    await Promise.all(this.servers.map((server) => server.start()));
  }

  /** It gets no checkpoint, and is started again at once, as a service manager would. */
  async killPostgres() {
    const { pid } = readPidFile(this.#folder);
    process.kill(pid, 'SIGKILL');
    await until('Postgres is back', () => {
      const now = readPidFile(this.#folder);
      return now?.ready && now.pid !== pid;
    });
  }

  async stop() {
    await Promise.all(this.servers.map((server) => server.kill()));
    await this.#postgres?.stop();
    rmSync(this.#folder, { recursive: true, force: true });
  }
}
