// The built server with its embedded Postgres, through one life of a data folder. Each test goes on from the last.
import { chownSync, existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { readPidFile } from '../../src/store/embedded/cluster';
import { isFolderLocked } from '../../src/store/embedded/folder-lock';
import { scratchFolder } from '../support/cli';
import { clientOf } from '../support/client';
import { spawnAdit, startServerProcess } from '../support/server-process';
import { smallSiteDocument } from '../support/small-site';
import { eventually } from '../support/wait';

// Only its owner may enter the scratch folder, so as root this is also the case that `nobody` can't reach the data.
const scratch = scratchFolder();
const dataDir = scratch.path('the data');
const FRONT = 'status startedAt front { id makespanSeconds conflictCounts { total } }';

let server, adminKey, runId;

async function start(env = {}) {
  const running = await startServerProcess({
    dataDir,
    examples: true,
    env: { ADIT_ADMIN_KEY: undefined, ...env },
  });
  adminKey ??= readFileSync(join(dataDir, 'admin-key'), 'utf8').trim();
  server = { ...running, ...clientOf(running.url, adminKey) };
}

async function adit(...args) {
  const { exited, output } = spawnAdit([...args, '--data-dir', dataDir]);
  return { status: await exited, ...output };
}

const scenarioNames = async () =>
  (await server.query('{ scenarios { nodes { name } } }')).scenarios.nodes.map(({ name }) => name);
const followRun = () =>
  server.subscribe(`subscription($runId: ID!) { runUpdated(runId: $runId) { ${FRONT} } }`, { runId });

test('a first start loads the examples, and prints a sign-in link and a query that work', async () => {
  await start({ npm_lifecycle_event: 'start' });
  const [, query] = await server.printed(/-d '(.*)'/);
  expect(server.output.stdout).toContain(`http://127.0.0.1:${new URL(server.url).port}/#key=${adminKey}`);
  const { scenarios } = await server.query(JSON.parse(query).query);
  expect(scenarios.nodes.length).toBeGreaterThanOrEqual(4);
  expect(statSync(join(dataDir, 'admin-key')).mode & 0o077).toBe(0);
});

test('a second server on the folder is refused, and the first goes on', async () => {
  expect(await adit('serve', '--port', '0')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^Another Adit is using the data folder/),
  });
  expect((await fetch(`${server.url}/readyz`)).status).toBe(200);
});

test('the command line makes and revokes keys beside the running server', async () => {
  const { id, secret } = JSON.parse(
    (await adit('keys', 'create', 'Gate house', '--role', 'viewer', '--expires', '90d', '--json')).stdout,
  );
  expect(await server.withKey(secret).query('{ caller { name role } }')).toEqual({
    caller: { name: 'Gate house', role: 'VIEWER' },
  });
  expect(await adit('keys', 'revoke', id)).toMatchObject({
    status: 0,
    stdout: 'Revoked the key "Gate house".\n',
  });
  await eventually(async () => (await server.withKey(secret).request('{ __typename }')).status === 401);
  const { auditLog } = await server.query('{ auditLog { nodes { keyName action } } }');
  expect(auditLog.nodes).toEqual(
    ['revokeKey', 'createKey'].map((action) => ({ keyName: 'command line', action })),
  );
});

test('after kill -9, all that was acknowledged is there, and the run goes on from its front', async () => {
  const { scenarios } = await server.query('{ scenarios { nodes { id name } } }');
  const xie = scenarios.nodes.find(({ name }) => name.startsWith('Xie'));
  runId = (await server.mutate('startRun', { scenarioId: xie.id, iterations: 1_000_000_000 }, 'run { id }'))
    .run.id;
  const before = await followRun().until(({ front }) => front.length > 0);
  await server.mutate('removeScenario', { scenarioId: scenarios.nodes[0].id });
  await server.importScenario(smallSiteDocument());
  const names = await scenarioNames();

  // Postgres is held still, so that it is certain to be still there when the next server wants its folder.
  const { pid } = readPidFile(dataDir)!;
  process.kill(pid, 'SIGSTOP');
  await server.kill('SIGKILL');
  const starting = start();
  await eventually(() => isFolderLocked(dataDir));
  await sleep(1500);
  process.kill(pid, 'SIGCONT');
  await starting;

  expect(await scenarioNames()).toEqual(names);
  const after = await followRun().until(
    ({ status, startedAt }) => status === 'RUNNING' && startedAt !== before.startedAt,
  );
  for (const { makespanSeconds, conflictCounts } of before.front)
    expect(
      after.front.some(
        (point) =>
          point.makespanSeconds <= makespanSeconds && point.conflictCounts.total <= conflictCounts.total,
      ),
    ).toBe(true);
});

test('a Postgres that is killed comes back by itself', async () => {
  const subscription = followRun();
  await subscription.until();
  const { pid } = readPidFile(dataDir)!;
  process.kill(pid, 'SIGKILL');
  await eventually(() => readPidFile(dataDir)!.pid !== pid);
  await eventually(() => server.mutate('cancelRun', { runId }));
  await subscription.until(({ status }) => status === 'CANCELLED');

  const { scenarioId } = await server.importScenario(smallSiteDocument());
  runId = (await server.mutate('startRun', { scenarioId, iterations: 10 }, 'run { id }')).run.id;
  await followRun().until(({ status }) => status === 'SUCCEEDED');
});

test('Ctrl-C stops Postgres too, and no key has reached the output', async () => {
  expect(await server.kill('SIGINT')).toBe(0);
  expect(readPidFile(dataDir)).toBeUndefined();
  const { stdout, stderr } = server.output;
  expect(stdout + stderr).not.toContain(adminKey);
  expect(stdout).toContain(join(dataDir, 'admin-key'));
  const messages = stderr
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line).msg);
  expect(messages).toEqual(expect.arrayContaining(['Ready', 'Postgres is away', 'Stopping']));
  expect(messages.filter((message) => /too long|did not stop|task failed/.test(message))).toEqual([]);
});

test('keys are listed with no server running, though the machine gave the old process id to another', async () => {
  const { uid, gid } = statSync(join(dataDir, 'postgres'));
  const file = join(dataDir, 'postgres/postmaster.pid');
  writeFileSync(file, `${process.pid}\n`);
  chownSync(file, uid, gid);
  expect(await adit('keys', 'list')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/Gate house +viewer +revoked/),
  });
  expect(existsSync(file)).toBe(false);
});

test("another Postgres's data is refused", async () => {
  writeFileSync(join(dataDir, 'postgres/PG_VERSION'), '19\n');
  expect(await adit('serve', '--port', '0')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('is for Postgres 19'),
  });
});
