// How long a month's report takes: the first time, again, and as a workbook. Flags: --example, --shifts, --iterations.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { createLog } from '../../dist/cli/server/log.js';
import { startServer } from '../../dist/cli/server/server.js';
import { serverSettings } from '../../dist/cli/server/settings.js';
import { checkSchedule } from '../../dist/model/check.js';
import { solve } from '../../dist/planning/solve.js';
import { dispatchedDay } from '../../dist/services/shifts/simulated-days.js';
import { insertShift } from '../../dist/services/shifts/start-shift.js';
import { currentScenarioVersion } from '../../dist/store/scenarios.js';
import { insertSchedule, loadSchedule } from '../../dist/store/schedules.js';
import { graphql } from '../telemetry/client.mjs';

const { values } = parseArgs({
  options: {
    example: { type: 'string', default: 'drill-and-blast' },
    shifts: { type: 'string', default: '62' },
    iterations: { type: 'string', default: '300' },
  },
});
const MONTH = { firstDay: '2026-01-01', lastDay: '2026-01-31', timeZone: 'UTC' };
const TABLES = `totals { loads } shifts { startsAt totals { loads } } faces { node loads } faceWaits { node waitingSeconds }
  vehicles { vehicleId drivingSeconds } losses { node description seconds } late { description } actions { actor }`;

const dataDir = mkdtempSync(join(tmpdir(), 'adit-month-'));
const settings = serverSettings({ dataDir, host: '127.0.0.1', port: 0, runs: 0, examples: false }, {});
const running = await startServer(settings, createLog({ ADIT_LOG_LEVEL: 'error' }));
const server = { url: running.url, key: running.adminKey };
const { store } = running.deps;

async function planExample() {
  const content = readFileSync(new URL(`../../examples/${values.example}.json`, import.meta.url), 'utf8');
  const text =
    'mutation ($content: String!) { importScenario(input: { content: $content }) { scenario { id } } }';
  const { id } = (await graphql(server, text, { content })).scenario;
  const { scenario, versionId } = await currentScenarioVersion(store, id);
  const [plan] = solve(scenario, { iterations: Number(values.iterations), seed: 1 }).front;
  const owner = { scenarioVersionId: versionId };
  return loadSchedule(store, await insertSchedule(store, owner, plan, checkSchedule(scenario, plan)));
}

/** One simulated shift is stored again and again. Each copy is read and worked out by itself. */
async function fillMonth(planned, count) {
  const { progress } = (await dispatchedDay(planned, new Date(0), 1)).shift;
  for (let at = 0; at < count; at++) {
    const startsAt = new Date(Date.parse(MONTH.firstDay) + (at * 31 * 86_400_000) / count);
    const endedAt = new Date(startsAt.getTime() + 1000 * progress.clockSeconds);
    const fields = { startsAt, createdAt: startsAt, endedAt, status: 'FINISHED' };
    await store.transaction((transaction) => insertShift(transaction, planned, fields, progress, 0));
  }
  return progress.notes;
}

async function measure(name, networkId, selection) {
  const [startMs, startCpu] = [performance.now(), process.cpuUsage()];
  const text = `query ($input: PeriodReportInput!) { periodReport(input: $input) { ${selection} } }`;
  const report = await graphql(server, text, { input: { networkId, ...MONTH } });
  const { user, system } = process.cpuUsage(startCpu);
  console.log(
    `${name}: ${Math.round(performance.now() - startMs)} ms, ${Math.round((user + system) / 1000)} ms of the server's CPU`,
  );
  return report;
}

try {
  const planned = await planExample();
  const notes = await fillMonth(planned, Number(values.shifts));
  const { totals, shifts } = await measure('The first time', planned.networkId, TABLES);
  await measure('Again', planned.networkId, TABLES);
  await measure('As a workbook', planned.networkId, 'workbook { contentBase64 }');
  const kilobytes = Math.round(JSON.stringify(notes).length / 1000);
  console.log(
    `${shifts.length} shifts of ${values.example}, ${totals.loads} loads; a shift has ${notes.length} notes, in ${kilobytes} kB.`,
  );
  console.log(`CPU in all: ${(process.cpuUsage().user / 1e6).toFixed(1)} s`);
} finally {
  await running.stop();
  rmSync(dataDir, { recursive: true });
}
