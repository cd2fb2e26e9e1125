// Real processes on one Postgres: two servers that only queue, and workers.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { aditPath } from '../support/cli';
import { createDatabase, sql } from '../support/database';
import { example } from '../support/examples';
import { spawnAdit, startServerProcess } from '../support/server-process';
import { eventually } from '../support/wait';

let databaseUrl, first, second, runId, follower, workers;

const attempts = async () =>
  (await sql(databaseUrl, 'SELECT attempts FROM runs WHERE id = $1', [runId]))[0].attempts;

async function startWorker() {
  const worker = spawnAdit(['worker'], { DATABASE_URL: databaseUrl });
  await worker.printed(/ready/);
  return worker;
}

beforeAll(async () => {
  databaseUrl = await createDatabase();
  [first, second] = await Promise.all(
    [1, 2].map(() => startServerProcess({ databaseUrl, args: ['--runs', '0'] })),
  );
});

test('a run that one server queues is solved by a worker, and followed on the other server', async () => {
  const { scenarioId } = await first.importScenario(example('xie-2026'));
  runId = (await first.mutate('startRun', { scenarioId, iterations: 1_000_000_000 }, 'run { id }')).run.id;
  follower = second.subscribe(
    'subscription($runId: ID!) { runUpdated(runId: $runId) { status front { id } } }',
    { runId },
  );
  expect((await follower.until()).status).toBe('QUEUED');
  workers = [await startWorker()];
  await follower.until(({ front }) => front.length > 0);
});

test("a paused worker's run goes to another, and the first has no say when it wakes", async () => {
  workers[0].child.kill('SIGSTOP');
  workers.push(await startWorker());
  await eventually(async () => (await attempts()) === 2);
  workers[0].child.kill('SIGCONT');
  // A worker that is stopped hands its run back, which this one no longer may.
  expect(await workers[0].kill('SIGTERM')).toBe(0);
  expect(await sql(databaseUrl, 'SELECT status, attempts FROM runs')).toEqual([
    { status: 'RUNNING', attempts: 2 },
  ]);
});

test('a worker that is stopped hands its run back with the front', async () => {
  expect(await workers[1].kill('SIGTERM')).toBe(0);
  const { run } = await first.query('query($runId: ID!) { run(id: $runId) { status front { id } } }', {
    runId,
  });
  expect([run.status, run.front.length > 0]).toEqual(['QUEUED', true]);
});

test('a run that keeps losing its worker is given up', async () => {
  await sql(
    databaseUrl,
    "UPDATE runs SET status = 'RUNNING', attempts = 10, heartbeat_at = now() - interval '1 minute'",
  );
  await follower.until(({ status }) => status === 'FAILED');
});

test('SIGTERM closes subscriptions, and does not wait for a client that never finishes its request', async () => {
  const { run } = await first.mutate(
    'startRun',
    { scenarioId: (await first.importScenario(example('decline'))).scenarioId },
    'run { id }',
  );
  const subscription = first.subscribe(`subscription { runUpdated(runId: "${run.id}") { status } }`);
  await subscription.until();
  const stalled = connect(Number(new URL(first.url).port), '127.0.0.1').on('error', () => {});
  stalled.write(`POST /graphql HTTP/1.1\r\nHost: adit\r\nAuthorization: Bearer ${first.key}\r\n`);
  stalled.write('Content-Type: application/json\r\nContent-Length: 100\r\nExpect: 100-continue\r\n\r\n');
  await once(stalled, 'data');

  expect(await first.kill('SIGTERM')).toBe(0);
  expect(await subscription.ended).toEqual({ closeCode: 1001, reason: 'The server is stopping.' });
  expect(first.output.stderr).not.toMatch(/"level":"(warn|error)"/);
});

test.each([
  [['worker'], 'A worker needs DATABASE_URL'],
  [['serve', '--port', '70000'], 'from 0 to 65535'],
  [['keys', 'list', '--data-dir', 'nowhere'], 'There is no Adit data in nowhere'],
])('adit %j is refused in plain words', async (args, message) => {
  const { exited, output } = spawnAdit(args);
  expect([await exited, output.stderr]).toEqual([2, expect.stringContaining(message)]);
});

test('under `npm start`, a SIGTERM that ends only the shell between npm and Adit stops Adit too', async () => {
  const env = { ...process.env, DATABASE_URL: databaseUrl, npm_lifecycle_event: 'start' };
  const shell = spawn('sh', ['-c', '"$0" "$1" worker; exit', process.execPath, aditPath], { env });
  let log = '';
  shell.stderr.on('data', (chunk) => (log += chunk));
  await once(shell.stdout, 'data');
  shell.kill('SIGTERM');
  // Its output closes only when Adit, which shares it, has ended.
  await once(shell, 'close');
  expect(log).toContain('npm has ended');
});

test("a wrong password is refused in plain words, which don't repeat it", async () => {
  const { exited, output } = spawnAdit(['worker'], {
    DATABASE_URL: databaseUrl.replace(/:\w+@/, ':mistaken@'),
  });
  expect([await exited, output.stderr]).toEqual([
    2,
    'Can\'t connect to Postgres: password authentication failed for user "adit".\n',
  ]);
});
