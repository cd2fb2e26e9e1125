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
import { graphql, planned } from './client.mjs';
import { measureHistory } from './history.mjs';
import { measureScheduleBytes } from './schedule.mjs';
import { busiestRoads, siteDocument } from './site.mjs';

const options = new Command('bench:telemetry')
  .option('--parts <names...>', 'of ingest, latency, closures, history and schedule', [
    'ingest',
    'latency',
    'closures',
    'history',
    'schedule',
  ])
  .option(
    '--seconds <count>',
    'of the steady intake and of following a schedule; a run of latency lasts half of it, and any other a sixth',
    Number,
    60,
  )
  .option('--hertz <count>', 'fixes a second from each vehicle, for latency', Number, 10)
  .option('--trips <count>', 'the most for each vehicle', Number, 5)
  .option('--runs <count>', 'of closures, for each transport', Number, 5)
  .option('--transports <names...>', 'of the subscribers', ['socket.io', 'GraphQL'])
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
  const { scenario } = await graphql(server, text, { content: JSON.stringify(siteDocument(options.trips)) });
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

async function whileSolving(server, scenarioId, work) {
  const start = `mutation { startRun(input: { scenarioId: "${scenarioId}", timeLimitSeconds: 3600 }) { run { id } userErrors { message } } }`;
  const { run } = await graphql(server, start);
  const result = await work();
  const { status } = await graphql(server, `{ run(id: "${run.id}") { status } }`);
  if (status !== 'RUNNING') throw new Error(`The run should still be solving, but is ${status}.`);
  await graphql(server, `mutation { cancelRun(input: { runId: "${run.id}" }) { userErrors { message } } }`);
  return result;
}

const ms = (value) => `${whole(value)} ms`;

async function measureLatency({ server }) {
  const rows = [];
  for (const transport of options.transports) {
    const { networkId, scenarioId } = await newSite(server);
    const job = {
      kind: 'latency',
      hertz: options.hertz,
      server,
      networkId,
      transport,
      seconds: options.seconds / 2,
    };
    const [{ updates, p50Ms, p99Ms, probedMs }] = await whileSolving(server, scenarioId, () =>
      generateLoad(job),
    );
    rows.push([transport, whole(updates), ...[p50Ms, p99Ms, probedMs].map(ms)]);
  }
  return table(['subscribers by', 'updates', 'median', 'p99', 'slowest conflict'], rows);
}

/** The same in a real shift, with a closure of one of its busiest roads in each run. */
async function measureClosures({ server }) {
  const { runs, transports } = options;
  const rows = [];
  for (const transport of transports) {
    const { networkId, scenarioId } = await newSite(server);
    const { id, trips } = await planned(server, scenarioId, 'trips { visits { node } }');
    const start = `mutation { startShift(input: { scheduleId: "${id}" }) { shift { id } userErrors { message } } }`;
    const shiftId = (await graphql(server, start)).shift.id;
    const closures = { shiftId, roads: busiestRoads(trips) };
    const job = {
      kind: 'latency',
      hertz: options.hertz,
      server,
      networkId,
      transport,
      seconds: options.seconds / 2,
      runs,
      closures,
    };
    const results = await whileSolving(server, scenarioId, () => generateLoad(job));
    const { revision, vehicles } = await graphql(
      server,
      `{ shift(id: "${shiftId}") { revision vehicles { routeIndex } } }`,
    );
    const driving = vehicles.filter(({ routeIndex }) => routeIndex !== null).length;
    console.error(`By the end, ${driving} vehicles were under way, and there were ${revision} revisions.`);
    await graphql(
      server,
      `mutation { endShift(input: { shiftId: "${shiftId}" }) { userErrors { message } } }`,
    );
    for (const [run, { updates, p50Ms, p99Ms, mostMs, probedMs }] of results.entries())
      rows.push([transport, run + 1, whole(updates), ...[p50Ms, p99Ms, mostMs, probedMs].map(ms)]);
  }
  return table(['subscribers by', 'run', 'updates', 'median', 'p99', 'longest', 'closure answered in'], rows);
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
  const rows = await measureScheduleBytes(server, (await newSite(server)).scenarioId, options.seconds);
  const sum = (sizes) => sizes.reduce((total, bytes) => total + bytes, 0);
  const share = (sizes, from) =>
    `${((100 * sum(sizes.slice(from))) / sum(rows[0].sizes.slice(from))).toFixed(2)}%`;
  return table(
    [
      `followed for ${options.seconds} s by`,
      'revisions',
      'messages',
      'bytes',
      'share',
      'after the first message',
    ],
    rows.map(({ label, revisions, sizes }) => [
      label,
      ...[revisions.size, sizes.length, sum(sizes)].map(whole),
      share(sizes, 0),
      share(sizes, 1),
    ]),
  );
}

async function loadSoFar({ url, key }) {
  const text = await (await fetch(`${url}/metrics`, { headers: { authorization: `Bearer ${key}` } })).text();
  const seconds = Number(/^process_cpu_seconds_total (\S+)/m.exec(text)[1]);
  return `The server has used ${seconds.toFixed(1)} s of CPU so far.`;
}

const PARTS = {
  ingest: measureIngest,
  latency: measureLatency,
  closures: measureClosures,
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
    console.log(`\n${sections.at(-1)}\n\n${await loadSoFar(running.server)}`);
  }
  mkdirSync(pathOf('../out'), { recursive: true });
  writeFileSync(pathOf('../out/telemetry.md'), `${sections.join('\n\n')}\n`);
} finally {
  if (running?.child.kill()) await once(running.child, 'exit');
  await database.end();
  await postgres.stop();
  rmSync(folder, { recursive: true, force: true });
}
