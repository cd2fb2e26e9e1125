// Measures telemetry and history on a real server with its own Postgres: npm run bench:telemetry -- --help
import { execFileSync, fork, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Command } from 'commander';
import pg from 'pg';
import { startEmbeddedPostgres } from '../../dist/store/embedded/embedded-postgres.js';
import { graphql } from './client.mjs';
import { measureHistory } from './history.mjs';
import { measureScheduleBytes } from './schedule.mjs';
import { siteDocument } from './site.mjs';

const options = new Command('bench:telemetry')
  .option('--parts <names...>', 'of ingest, latency, history and schedule', [
    'ingest',
    'latency',
    'history',
    'schedule',
  ])
  .option(
    '--seconds <count>',
    'of the steady intake; a latency load lasts half of it, and any other a sixth',
    Number,
    60,
  )
  .option('--conflicts <count>', 'how many the history holds', Number, 1_000_000)
  .parse()
  .opts();
const shortSeconds = options.seconds / 6;
const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const whole = (value) => Math.round(value).toLocaleString('en');
const table = (header, rows) =>
  [header, header.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');

async function startServer(databaseUrl) {
  const key = randomUUID();
  const env = { ...process.env, DATABASE_URL: databaseUrl, ADIT_ADMIN_KEY: key, ADIT_LOG_LEVEL: 'warn' };
  const args = [
    ...process.execArgv,
    pathOf('../../dist/cli/main.js'),
    'serve',
    '--port',
    '0',
    '--no-examples',
  ];
  const child = spawn(process.execPath, args, { env, stdio: ['ignore', 'pipe', 'inherit'] });
  const [printed] = await Promise.race([once(child.stdout, 'data'), once(child, 'exit')]);
  return { child, server: { key, url: /ready at (\S+)/.exec(printed)[1] } };
}

async function generateLoad(job) {
  const generator = fork(pathOf('load.mjs'), { execArgv: [] });
  generator.send(job);
  const [result] = await Promise.race([once(generator, 'message'), once(generator, 'exit')]);
  if (typeof result !== 'object') throw new Error('The load generator failed.');
  return result;
}

async function newSite(server) {
  const text =
    'mutation($content: String!) { importScenario(input: { content: $content }) { scenario { id network { id } } userErrors { message } } }';
  const { scenario } = await graphql(server, text, { content: JSON.stringify(siteDocument()) });
  return { scenarioId: scenario.id, networkId: scenario.network.id };
}

/** The same batches into a table with the same columns and indexes, one commit each, and nothing else done. */
async function plainInsertsPerSecond(database, networkId) {
  await database.query('CREATE TABLE plain (LIKE positions INCLUDING ALL)');
  const startMs = performance.now();
  let count = 0;
  for (; performance.now() < startMs + shortSeconds * 1000; count += 500) {
    const numbers = Array.from({ length: 500 }, (_, at) => count + at);
    await database.query(
      `INSERT INTO plain SELECT $1, vehicle, to_timestamp(n / 5000.0), n, n, false, 'measured', NULL, 'FROM', 'TO', x, x, x
       FROM unnest($2::int[], $3::text[], $4::float8[]) AS fix(n, vehicle, x)`,
      [networkId, numbers, numbers.map((n) => `VEHICLE-${n % 100}`), numbers.map((n) => n / 7)],
    );
  }
  return (1000 * count) / (performance.now() - startMs);
}

async function measureIngest({ server, child }, database) {
  async function run(transport, seconds, perSecond) {
    const { networkId } = await newSite(server);
    const result = await generateLoad({ kind: 'ingest', server, networkId, transport, seconds, perSecond });
    const { rows } = await database.query('SELECT count(*)::int FROM positions WHERE network_id = $1', [
      networkId,
    ]);
    if (rows[0].count !== result.accepted)
      throw new Error(`${result.accepted} were acknowledged, and ${rows[0].count} stored.`);
    return { ...result, networkId };
  }
  const megabytes = [];
  const sample = () =>
    megabytes.push(Number(execFileSync('ps', ['-o', 'rss=', '-p', String(child.pid)])) / 1024);
  const sampler = setInterval(sample, shortSeconds * 1000);
  const steady = await run('socket.io', options.seconds, 5000).finally(() => clearInterval(sampler));
  const [bySocket, byGraphql] = [await run('socket.io', shortSeconds), await run('GraphQL', shortSeconds)];
  const plain = await plainInsertsPerSecond(database, steady.networkId);
  const row = (name, { perSecond, p99Ms }) => [
    name,
    whole(perSecond),
    (perSecond / plain).toFixed(2),
    p99Ms ? `${whole(p99Ms)} ms` : '',
  ];
  return `${table(
    ['batches of 500', 'stored a second', 'share of plain inserts', 'p99 to acknowledge'],
    [
      row(`socket.io, offered 5,000 a second for ${options.seconds} s`, steady),
      row('socket.io, as fast as it goes', bySocket),
      row('GraphQL, as fast as it goes', byGraphql),
      row('plain bulk inserts', { perSecond: plain }),
    ],
  )}\n\nThe server's resident memory every ${whole(shortSeconds)} s of the first: ${megabytes.map(whole).join(', ')} MB.`;
}

async function measureLatency({ server }) {
  const rows = [];
  for (const isSolving of [false, true]) {
    for (const transport of ['socket.io', 'GraphQL']) {
      const { networkId, scenarioId } = await newSite(server);
      const start = `mutation { startRun(input: { scenarioId: "${scenarioId}", timeLimitSeconds: 600 }) { run { id } userErrors { message } } }`;
      const runId = isSolving && (await graphql(server, start)).run.id;
      const { updates, p50Ms, p99Ms, conflictMs } = await generateLoad({
        kind: 'latency',
        server,
        networkId,
        transport,
        seconds: options.seconds / 2,
      });
      if (runId) {
        const { status } = await graphql(server, `{ run(id: "${runId}") { status } }`);
        if (status !== 'RUNNING') throw new Error(`The run should still be solving, but is ${status}.`);
        await graphql(
          server,
          `mutation { cancelRun(input: { runId: "${runId}" }) { userErrors { message } } }`,
        );
      }
      rows.push([
        transport,
        isSolving ? 'yes' : 'no',
        whole(updates),
        `${whole(p50Ms)} ms`,
        `${whole(p99Ms)} ms`,
        `${whole(conflictMs)} ms`,
      ]);
    }
  }
  return table(['subscribers by', 'a run is solving', 'updates', 'median', 'p99', 'slowest conflict'], rows);
}

async function measureQueries({ server }, database) {
  const rows = await measureHistory(
    server,
    database,
    (await newSite(server)).networkId,
    siteDocument(),
    options.conflicts,
  );
  return table(
    [`of ${whole(options.conflicts)} conflicts`, 'entries', 'median', 'slowest'],
    rows.map(({ name, entries, medianMs, slowestMs }) => [
      name,
      whole(entries),
      `${whole(medianMs)} ms`,
      `${whole(slowestMs)} ms`,
    ]),
  );
}

async function measureSchedule({ server }) {
  const seconds = options.seconds / 3;
  const rows = await measureScheduleBytes(server, (await newSite(server)).scenarioId, seconds);
  return table(
    [`followed for ${seconds} s by`, 'revisions', 'first message', 'later messages', 'their bytes', 'share'],
    rows.map(({ name, revisions, firstBytes, laterMessages, laterBytes }) => [
      name,
      ...[revisions, firstBytes, laterMessages, laterBytes].map(whole),
      `${((100 * laterBytes) / rows[0].laterBytes).toFixed(1)}%`,
    ]),
  );
}

const PARTS = {
  ingest: measureIngest,
  latency: measureLatency,
  history: measureQueries,
  schedule: measureSchedule,
};
const unknown = options.parts.find((name) => !PARTS[name]);
if (unknown) throw new Error(`There is no part "${unknown}".`);

const folder = mkdtempSync(join(tmpdir(), 'adit-bench-'));
const postgres = await startEmbeddedPostgres(folder);
const database = new pg.Client(postgres.url);
let running;
try {
  running = await startServer(postgres.url);
  await database.connect();
  const sections = [`${cpus().length} cores of ${cpus()[0].model}, Node ${process.versions.node}.`];
  console.log(sections[0]);
  for (const name of options.parts) {
    sections.push(await PARTS[name](running, database));
    console.log(`\n${sections.at(-1)}`);
  }
  mkdirSync(pathOf('../out'), { recursive: true });
  writeFileSync(pathOf('../out/telemetry.md'), `${sections.join('\n\n')}\n`);
} finally {
  if (running?.child.kill()) await once(running.child, 'exit');
  await database.end();
  await postgres.stop();
  rmSync(folder, { recursive: true, force: true });
}
