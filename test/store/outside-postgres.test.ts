// A Postgres that somebody else has set up.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, chownSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { generate } from 'selfsigned';
import { backUp } from '../../src/store/backup/back-up';
import { startEmbeddedPostgres } from '../../src/store/embedded/embedded-postgres';
import { createDatabase, openStore, sql } from '../support/database';
import { startTestServer } from '../support/server';
import { startShiftOn } from '../support/shift';
import { eventually } from '../support/wait';

const folder = mkdtempSync(join(tmpdir(), 'adit-outside-'));
afterAll(() => rmSync(folder, { recursive: true }));

test('a shift is driven on a database with a schema for the user, German dates and repeatable read', async () => {
  const databaseUrl = await createDatabase({ empty: true });
  const alter = `ALTER DATABASE ${new URL(databaseUrl).pathname.slice(1)} SET`;
  await sql(
    databaseUrl,
    `CREATE SCHEMA adit; ${alter} DateStyle = 'German, DMY'; ${alter} extra_float_digits = 0;
     ${alter} default_transaction_isolation = 'repeatable read'`,
  );
  const server = await startTestServer({ databaseUrl });
  const shift = await startShiftOn(server);
  await Promise.all(['A', 'B'].map((id) => shift.drive(id)));
  await eventually(async () => (await shift.read('status')).status === 'FINISHED');
  expect(Date.now() - Date.parse((await shift.read('startsAt')).startsAt)).toBeLessThan(600_000);
  const { networkId } = shift;
  const adding = ['D', 'E', 'F'].map((id) =>
    server.mutate('saveVehicle', { networkId, vehicle: { id, speedKph: 9 } }),
  );
  await Promise.all(adding);
  expect(server.logged.filter(({ level }) => level === 'error')).toEqual([]);
  expect(await sql(databaseUrl, "SELECT FROM pg_tables WHERE schemaname = 'public'")).toEqual([]);
  expect((await backUp(databaseUrl, new PassThrough().resume())).rows).toBeGreaterThan(0);
  await server.stop();
});

test('a schema for the user that is made later does not hide the data', async () => {
  const url = await createDatabase();
  await sql(url, "INSERT INTO milestones (name) VALUES ('kept'); CREATE SCHEMA adit");
  const store = await openStore(url);
  expect(await store.prisma.milestone.count()).toBe(1);
  expect((await store.pool.query('SELECT FROM milestones')).rowCount).toBe(1);
  await store.close();
});

test('sslmode=require takes a self-signed certificate, and verify-full refuses it', async () => {
  const postgres = await startEmbeddedPostgres(join(folder, 'tls'), { durable: false });
  try {
    const cluster = join(folder, 'tls', 'postgres');
    const pems = await generate([{ name: 'commonName', value: 'other' }], {
      keyType: 'ec',
      algorithm: 'sha256',
    });
    for (const [name, pem] of [
      ['server.crt', pems.cert],
      ['server.key', pems.private],
    ]) {
      writeFileSync(join(cluster, name), pem, { mode: 0o600 });
      chownSync(join(cluster, name), statSync(cluster).uid, statSync(cluster).gid);
    }
    await sql(postgres.url, 'ALTER SYSTEM SET ssl = on');
    await sql(postgres.url, 'SELECT pg_reload_conf()');
    await eventually(async () => (await sql(postgres.url, 'SHOW ssl'))[0].ssl === 'on');
    const store = await openStore(`${postgres.url}?sslmode=require`);
    const { rows } = await store.pool.query('SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()');
    await store.close();
    expect(rows).toEqual([{ ssl: true }]);
    await expect(openStore(`${postgres.url}?sslmode=verify-full`)).rejects.toThrow('self-signed');
  } finally {
    await postgres.stop();
  }
});

const pgbouncer = ['pgbouncer', '/usr/sbin/pgbouncer'].find(
  (path) => spawnSync(path, ['--version']).status === 0,
);

/** Runs `work` with the URL of the database by way of a PgBouncer. */
async function behindPgBouncer(url, settings, work) {
  const { hostname, port, username, password, pathname } = new URL(url);
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const pooled = new URL(url);
  pooled.port = String((probe.address() as AddressInfo).port);
  await once(probe.close(), 'close');
  const file = join(folder, 'pgbouncer.ini');
  const lines = [
    '[databases]',
    `${pathname.slice(1)} = host=${hostname} port=${port} user=${username} password=${password}`,
    '[pgbouncer]',
    ...['listen_addr = 127.0.0.1', `listen_port = ${pooled.port}`, 'unix_socket_dir =', 'auth_type = any'],
    ...settings,
  ];
  chmodSync(folder, 0o755);
  writeFileSync(file, `${lines.join('\n')}\n`, { mode: 0o644 });
  const child = spawn(pgbouncer!, [...(process.getuid?.() === 0 ? ['-u', 'nobody'] : []), file], {
    stdio: 'ignore',
  });
  try {
    await eventually(() => sql(pooled.href, 'SELECT 1').catch(() => false));
    await work(pooled.href);
  } finally {
    child.kill('SIGKILL');
  }
}

(pgbouncer ? describe : describe.skip)('behind PgBouncer', () => {
  test.each([0, 1])(
    'transaction mode is refused at once, and leaves no lock (round robin: %i)',
    async (turn) => {
      const url = await createDatabase({ empty: true });
      await behindPgBouncer(
        url,
        ['pool_mode = transaction', `server_round_robin = ${turn}`],
        async (pooled) => {
          await Promise.all([1, 2].map(() => sql(pooled, 'SELECT pg_sleep(0.2)')));
          await expect(openStore(pooled)).rejects.toThrow('pooler in transaction mode');
          await expect(backUp(pooled, new PassThrough())).rejects.toThrow('pooler in transaction mode');
          const locks =
            "SELECT FROM pg_locks JOIN pg_database ON oid = database WHERE locktype = 'advisory' AND datname = current_database()";
          expect(await sql(url, locks)).toEqual([]);
        },
      );
    },
  );

  test('session mode works, start after start', async () =>
    behindPgBouncer(await createDatabase({ empty: true }), ['pool_mode = session'], async (pooled) => {
      for (const name of ['first', 'second']) {
        const store = await openStore(pooled);
        expect(await store.prisma.milestone.create({ data: { name } })).toMatchObject({ name });
        await store.close();
      }
    }));
});
