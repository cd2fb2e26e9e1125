// Installs Adit outside the checkout, from `npm pack` and from a git URL, and uses each as a user would.
// Name `pack` or `git` to check only that one.
import assert from 'node:assert/strict';
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { root } from './steps.mjs';

const STEP_TIMEOUT_MS = 900_000;
const KEY = 'the-package-check-key';
const SCENARIO = 'node_modules/adit-dispatch/examples/xie-2026.json';
const { version, devDependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
// What `npm run` says of the checkout must not reach an install that is meant to know nothing of it.
const ofCheckout = /^(ADIT_|DATABASE_URL$|NODE_PATH$|npm_(package|lifecycle|command|config_local_prefix))/;
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !ofCheckout.test(name)));

const LIBRARY_USER = `
import { readFileSync } from 'node:fs';
import { checkSchedule, plan, readScenario, simulate, type Plan, type Trip } from 'adit-dispatch';

const scenario = readScenario(readFileSync('${SCENARIO}', 'utf8'));
const { front }: Plan = await plan(scenario, { iterations: 200 });
// @ts-expect-error This compiles only where the types are missing.
const wrong: string = front[0].makespanSeconds;
// As release 0.1.0 typed a trip.
const { id, vehicle, from, to, site, dwellSeconds, loadedLeg } = scenario.trips[0];
const times = { dwellSeconds: Math.round(dwellSeconds), earliestStartSeconds: 0, turnaroundSeconds: 0 };
const copy: Trip = { id, vehicle, from, to, site: site.trim(), loadedLeg, ...times };
const driven = simulate(scenario, front[0]);
console.log(JSON.stringify([checkSchedule(scenario, front[0]).violations, driven.trips.length]));
`;

async function run(cwd, command, ...args) {
  return (
    await promisify(execFile)(command, args, { cwd, env, timeout: STEP_TIMEOUT_MS, maxBuffer: 2 ** 26 })
  ).stdout;
}

/** Each gives the arguments that install it. */
const SOURCES = {
  async pack(scratch) {
    const [{ filename }] = JSON.parse(
      await run(root, 'npm', 'pack', '--json', '--pack-destination', scratch),
    );
    return [join(scratch, filename), '--ignore-scripts'];
  },
  // A repository of the files as they are now, so that changes are checked before they are committed.
  async git(scratch) {
    const repository = join(scratch, 'adit.git');
    const git = (...args) => run(root, 'git', `--git-dir=${repository}`, `--work-tree=${root}`, ...args);
    await run(scratch, 'git', 'init', '--bare', repository);
    await git('add', '--all');
    await git(
      '-c',
      'user.name=check',
      '-c',
      'user.email=',
      'commit',
      '--no-gpg-sign',
      '--no-verify',
      '-m',
      'Check',
    );
    return [`git+${pathToFileURL(repository)}`];
  },
};

async function checkCommands(folder, adit) {
  assert.equal(await run(folder, adit, '--version'), `${version}\n`);
  const { front } = JSON.parse(await run(folder, adit, 'plan', SCENARIO, '--iterations', '200', '--json'));
  assert.equal(front[0].conflicts.total, 0);
}

async function checkLibrary(folder) {
  writeFileSync(join(folder, 'user.mts'), LIBRARY_USER);
  const tsc = join(root, 'node_modules/typescript/bin/tsc');
  await run(folder, process.execPath, tsc, '--strict', '--module', 'node20', '--types', 'node', 'user.mts');
  const tripCount = JSON.parse(readFileSync(join(folder, SCENARIO), 'utf8')).trips.length;
  assert.deepEqual(JSON.parse(await run(folder, process.execPath, 'user.mjs')), [[], tripCount]);
  const listLoaded = "require('adit-dispatch'); console.log(Object.keys(require.cache).join())";
  assert.doesNotMatch(
    await run(folder, process.execPath, '-e', listLoaded),
    /node_modules.(pg|@prisma|express)\b/,
  );
}

async function checkServer(folder, adit) {
  const server = spawn(adit, ['serve', '--port', '0'], {
    cwd: folder,
    env: { ...env, ADIT_ADMIN_KEY: KEY, ADIT_LOG_LEVEL: 'warn' },
    stdio: ['ignore', 'pipe', 'inherit'],
    timeout: STEP_TIMEOUT_MS,
  });
  const exited = once(server, 'exit');
  try {
    const [firstLine] = await Promise.race([once(createInterface(server.stdout), 'line'), exited]);
    const [, url] = /ready at (\S+)/.exec(firstLine) ?? assert.fail('The server did not start.');
    const page = await (await fetch(url)).text();
    const [, script] = /<script[^>]* src="([^"]+)"/.exec(page) ?? assert.fail(`No dashboard: ${page}`);
    const bundle = await fetch(new URL(script, url));
    assert.match(bundle.headers.get('content-type'), /javascript/);
    assert.ok((await bundle.text()).length > 0);
    const answer = await fetch(`${url}/graphql`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', authorization: `Bearer ${KEY}` },
      body: JSON.stringify({ query: '{ scenarios { totalCount } }' }),
    });
    assert.ok((await answer.json()).data.scenarios.totalCount > 0, 'The examples were not loaded.');
  } finally {
    server.kill();
    await exited;
  }
}

async function check(source, scratch) {
  const folder = join(scratch, source);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  const nodeTypes = `@types/node@${devDependencies['@types/node']}`;
  const quickly = ['--prefer-offline', '--no-audit', '--no-fund'];
  await run(folder, 'npm', 'install', nodeTypes, ...(await SOURCES[source](scratch)), ...quickly);
  const adit = join(folder, 'node_modules/.bin/adit');
  await allOf([checkCommands(folder, adit), checkLibrary(folder), checkServer(folder, adit)]);
  console.log(`Installed from ${source}: the commands, the library, the server and its dashboard work.`);
}

/** Lets every task end before it fails, so that none is left running in a folder that is removed. */
async function allOf(tasks) {
  const failures = (await Promise.allSettled(tasks)).filter(({ status }) => status === 'rejected');
  if (failures.length > 1) throw new AggregateError(failures.map(({ reason }) => reason));
  if (failures.length > 0) throw failures[0].reason;
}

const sources = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SOURCES);
assert.ok(
  sources.every((source) => source in SOURCES),
  'Name pack or git.',
);
const scratch = mkdtempSync(join(tmpdir(), 'adit-package-'));
try {
  await allOf(sources.map((source) => check(source, scratch)));
} finally {
  rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
}
