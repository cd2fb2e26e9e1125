// One study of five sizes of fleet on the queue, with one worker and with two, each held to a core of its own. Its
// searches are counted in moves, so both do the same work, and must give the same result. Each set of workers does it
// twice, as every new worker first spends seconds on compiling its hot code. Linux only.
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { load, report } from '../dispatch/support.mjs';
import { example, fiveSizes, flagsOf } from './support.mjs';

const POLL_MS = 1000;
const TICKS_A_SECOND = 100;
const KEY = randomUUID();

const {
  scenario: name,
  cores,
  ...settings
} = flagsOf({ scenario: 'decline', iterations: 16_000, shifts: 20, cores: '0,1' });
const scenario = example(name);
const folder = mkdtempSync(join(tmpdir(), 'adit-bench-'));
const postgres = await load('src/store/embedded/embedded-postgres').startEmbeddedPostgres(folder);
const children = new Set();

/** Gives the process with the line that says it is ready. */
async function start(prefix, args) {
  const [program, ...rest] = [
    ...prefix,
    process.execPath,
    load('src/store/package-files').packageFile('dist/cli/main.js'),
    ...args,
  ];
  const env = { PATH: process.env.PATH, DATABASE_URL: postgres.url, ADIT_ADMIN_KEY: KEY };
  const child = spawn(program, rest, { env, stdio: ['ignore', 'pipe', 'inherit'] });
  children.add(child);
  const [line] = await Promise.race([once(createInterface(child.stdout), 'line'), once(child, 'exit')]);
  if (typeof line !== 'string') throw new Error(`adit ${args[0]} did not start.`);
  return { child, line };
}

async function stop(child) {
  children.delete(child);
  if (child.kill()) await once(child, 'exit');
}

function cpuSecondsOf({ pid }) {
  const [user, system] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ').slice(11);
  return (Number(user) + Number(system)) / TICKS_A_SECOND;
}

try {
  const url = /http\S+/.exec(
    (await start([], ['serve', '--port', '0', '--no-examples', '--runs', '0'])).line,
  )[0];
  const ask = async (query, variables) => {
    const headers = { 'content-type': 'application/json', authorization: `Bearer ${KEY}` };
    const response = await fetch(`${url}/graphql`, {
      method: 'POST',
      headers,
      body: JSON.stringify({ query, variables }),
    });
    const { data, errors } = await response.json();
    if (errors) throw new Error(errors[0].message);
    return Object.values(data)[0];
  };
  const imported = await ask(
    'mutation($content: String!) { importScenario(input: { content: $content }) { scenario { id } } }',
    {
      content: JSON.stringify(scenario),
    },
  );
  const fleet = fiveSizes(scenario);
  const input = {
    ...settings,
    scenarioId: imported.scenario.id,
    fleet: { ...fleet, kind: fleet.kind.toUpperCase() },
  };

  const timeStudy = async (workers) => {
    const cpuBefore = workers.map(cpuSecondsOf);
    let { study } = await ask(
      'mutation($input: StartStudyInput!) { startStudy(input: $input) { study { id } } }',
      { input },
    );
    while (!study.finishedAt) {
      await sleep(POLL_MS);
      study = await ask(
        'query($id: ID!) { study(id: $id) { id status createdAt finishedAt options { driven { medianSeconds } } } }',
        { id: study.id },
      );
    }
    if (study.status !== 'SUCCEEDED') throw new Error(`The study is ${study.status}.`);
    const cpu = workers.map((worker, at) => `${(cpuSecondsOf(worker) - cpuBefore[at]).toFixed(1)} s`);
    const seconds = (Date.parse(study.finishedAt) - Date.parse(study.createdAt)) / 1000;
    return { seconds, cpu, result: JSON.stringify(study.options) };
  };
  const timeWith = async (ownCores) => {
    const workers = await Promise.all(
      ownCores.map(async (core) => (await start(['taskset', '-c', core], ['worker'])).child),
    );
    const runs = [await timeStudy(workers), await timeStudy(workers)];
    await Promise.all(workers.map(stop));
    return runs;
  };
  const [one, two] = [await timeWith(cores.split(',').slice(0, 1)), await timeWith(cores.split(','))];
  if (new Set([...one, ...two].map(({ result }) => result)).size > 1)
    throw new Error('The result depends on the workers.');
  report(
    'studies-workers',
    ["the workers' study", 'one worker', 'two workers', 'times as fast', 'CPU of one', 'CPU of the two'],
    ['first', 'second'].map((name, at) => [
      name,
      ...[one, two].map((runs) => `${runs[at].seconds.toFixed(1)} s`),
      (one[at].seconds / two[at].seconds).toFixed(2),
      ...[one, two].map((runs) => runs[at].cpu.join(', ')),
    ]),
  );
} finally {
  await Promise.all([...children].map(stop));
  await postgres.stop();
  rmSync(folder, { recursive: true, force: true });
}
