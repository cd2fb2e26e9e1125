// The fault run: npm run bench:faults [-- --rounds 5 --seed 2]. docs/operations.md has the method.
import { mkdirSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { groupBy } from '../../dist/model/collections.js';
import { parseScenario } from '../../dist/model/parse-scenario.js';
import { Random } from '../../dist/model/random.js';
import { packageFile } from '../../dist/store/package-files.js';
import { Api } from './api.mjs';
import { Cluster } from './cluster.mjs';
import { FAULTS } from './faults.mjs';
import { Fleet } from './fleet.mjs';
import { contradictions, lostPositions, lostSchedules, lostTrips, meetings } from './judge.mjs';
import { Reporter } from './reporter.mjs';
import { siteDocument } from './site.mjs';
import { until } from './wait.mjs';

const LOAD_EVERY_MS = 50;
const MOST_CALM_MS = 1000;
const OUT = packageFile('bench/out');

const { values } = parseArgs({
  options: { rounds: { type: 'string', default: '50' }, seed: { type: 'string', default: '1' } },
});
const [rounds, seed] = [values.rounds, values.seed].map(Number);
if (!Number.isInteger(rounds) || rounds < 5 || rounds > 500 || !Number.isInteger(seed))
  throw new Error('--rounds takes a whole number from 5 to 500, and --seed any whole number.');

async function beginShift(api) {
  // More work than there is time for, so that the shift outlasts the rounds.
  const document = siteDocument('Fault run', 10 + Math.ceil(rounds / 5));
  const { scenarioId, networkId } = await api.importScenario(document);
  const { run } = await api.mutate('startRun', { scenarioId, iterations: 300, seed }, 'run { id }');
  const { front } = await until('the plan is made', () =>
    api.readRun(run.id).then((now) => now.status === 'SUCCEEDED' && now),
  );
  const { shift } = await api.mutate('startShift', { scheduleId: front[0].id }, 'shift { id startsAt }');
  return { scenario: parseScenario(document), scenarioId, shift: { ...shift, networkId } };
}

/** A second site whose trackers report all the time, so that every fault strikes in the middle of writes. */
async function beginLoad(api) {
  const document = siteDocument('Load', 1);
  const { networkId } = await api.importScenario(document);
  const reporters = document.vehicles.map((_, at) => new Reporter(api.servers, networkId, at));
  const timer = setInterval(() => {
    const at = new Date().toISOString();
    document.vehicles.forEach(({ id }, index) =>
      reporters[index].report({ vehicleId: id, at, node: 'PORTAL' }),
    );
  }, LOAD_EVERY_MS);
  return { reporters, stop: () => clearInterval(timer) };
}

async function runTrial(cluster) {
  const api = new Api(cluster.servers);
  const load = await beginLoad(api);
  const { scenario, scenarioId, shift } = await beginShift(api);
  const fleet = new Fleet(cluster.servers, scenario, shift, seed);
  const random = new Random(seed);
  const trial = {
    api,
    cluster,
    fleet,
    scenario,
    scenarioId,
    shift,
    random,
    addedTripIds: [],
    interruptedRuns: [],
  };
  const reporters = [...load.reporters, ...fleet.cabs.map(({ reporter }) => reporter)];
  const caughtUp = () => {
    const counts = reporters.map(({ reportedCount }) => reportedCount);
    return until('all positions are acknowledged', () =>
      reporters.every(({ acknowledged }, at) => acknowledged.length >= counts[at]),
    );
  };

  const recoveries = [];
  await until('vehicles are under way', () => fleet.driven().length > 1);
  for (let round = 0; round < rounds; round++) {
    await sleep(random.below(MOST_CALM_MS));
    const { name, strike } = FAULTS[round % FAULTS.length];
    const times = Object.entries(await strike(trial));
    await caughtUp();
    if (!cluster.servers.every(({ isAlive }) => isAlive)) throw new Error(`A server died of: ${name}.`);
    recoveries.push(...times.map(([what, seconds]) => ({ fault: name, what, seconds })));
    console.error(
      `${round + 1}. ${name}: ${times.map(([what, seconds]) => `${what} in ${seconds} s`).join(', ')}`,
    );
  }
  load.stop();
  const begun = fleet.driven().map(({ id }) => id);
  await until('every trip that was begun is finished', () =>
    begun.every((id) => fleet.finishedTripIds().includes(id)),
  );
  fleet.stop();
  await caughtUp();
  for (const reporter of reporters) reporter.stop();

  const checks = {
    'acknowledged positions: lost': await lostPositions(api, reporters),
    'acknowledged added trips: lost': await lostTrips(api, shift.id, trial.addedTripIds),
    "schedules on interrupted runs' fronts: lost": await lostSchedules(api, trial.interruptedRuns),
    'instructions heard: contradicted': contradictions(fleet.heard),
    'trips driven: conflicts': meetings(scenario, fleet.driven()),
  };
  return { recoveries, checks };
}

function print({ recoveries, checks }) {
  const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);
  row('fault', 'until', 'rounds', 'median, s', 'longest, s');
  row('---', '---', '--:', '--:', '--:');
  for (const group of groupBy(recoveries, ({ fault, what }) => fault + what).values()) {
    const seconds = group.map((one) => one.seconds).sort((a, b) => a - b);
    row(
      group[0].fault,
      group[0].what,
      group.length,
      seconds[seconds.length >> 1].toFixed(1),
      seconds.at(-1).toFixed(1),
    );
  }
  console.log();
  row('check', 'looked at', 'found');
  row('---', '--:', '--:');
  for (const [name, { count, wrong }] of Object.entries(checks)) row(name, count, wrong.length);
}

mkdirSync(OUT, { recursive: true });
const cluster = new Cluster();
const end = (status) => cluster.stop().then(() => process.exit(status));
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => end(1));
try {
  await cluster.start(`${OUT}/faults-servers.log`);
  const result = await runTrial(cluster);
  writeFileSync(`${OUT}/faults.json`, JSON.stringify({ rounds, seed, ...result }, null, 1));
  print(result);
  const hasPassed = Object.values(result.checks).every(({ count, wrong }) => count > 0 && wrong.length === 0);
  console.log(
    `\n${rounds} rounds in ${Math.round(process.uptime())} s: ${hasPassed ? 'passed' : 'FAILED; see bench/out/faults.json'}.`,
  );
  await end(hasPassed ? 0 : 1);
} catch (error) {
  console.error(error);
  await end(1);
}
