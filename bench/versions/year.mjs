// How long a new drawing takes to import in a site's 52nd week, against its first. Flag: --sites.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { createLog } from '../../dist/cli/server/log.js';
import { startServer } from '../../dist/cli/server/server.js';
import { serverSettings } from '../../dist/cli/server/settings.js';
import { firstWeek, weeklyDrawing } from '../../test/support/weekly-drawing.cjs';
import { follow, graphql, percentile } from '../telemetry/client.mjs';

const { values } = parseArgs({ options: { sites: { type: 'string', default: '7' } } });
const dataDir = mkdtempSync(join(tmpdir(), 'adit-year-'));
const settings = serverSettings({ dataDir, host: '127.0.0.1', port: 0, runs: 1, examples: false }, {});
const running = await startServer(settings, createLog({ ADIT_LOG_LEVEL: 'error' }));
const server = { url: running.url, key: running.adminKey };

function mutate(name, input, selection = '') {
  const type = `${name[0].toUpperCase()}${name.slice(1)}Input!`;
  const text = `mutation($input: ${type}) { ${name}(input: $input) { ${selection} userErrors { message } } }`;
  return graphql(server, text, { input });
}

async function newSite() {
  const content = JSON.stringify(firstWeek());
  return (await mutate('importScenario', { content }, 'scenario { id network { id } }')).scenario;
}

async function updateMs({ id }, week) {
  const startMs = performance.now();
  await mutate('importFiles', { files: [weeklyDrawing(week)], ontoScenarioId: id });
  return performance.now() - startMs;
}

async function workShift({ id: scenarioId, network }) {
  const { run } = await mutate('startRun', { scenarioId, iterations: 5 }, 'run { id }');
  const [{ id: scheduleId }] = await new Promise((resolve) =>
    follow(
      server,
      `subscription { runUpdated(runId: "${run.id}") { status front { id } } }`,
      ({ runUpdated }) => {
        if (runUpdated.status === 'SUCCEEDED') resolve(runUpdated.front);
      },
    ),
  );
  const { shift } = await mutate('startShift', { scheduleId }, 'shift { id }');
  const positions = ['A', 'B'].map((vehicleId) => ({ vehicleId, at: new Date(), node: 'PORTAL' }));
  await mutate('reportPositions', { networkId: network.id, positions });
  await mutate('endShift', { shiftId: shift.id });
}

try {
  const [first, last] = [[], []];
  for (let count = 0; count < Number(values.sites); count++) {
    const old = await newSite();
    for (let week = 1; week < 52; week++) {
      await updateMs(old, week);
      await workShift(old);
    }
    // One right after the other, and in turns, so that both find the server and the machine in the same state.
    const young = await newSite();
    const measures = [
      async () => first.push(await updateMs(young, 1)),
      async () => last.push(await updateMs(old, 52)),
    ];
    for (const measure of count % 2 ? measures : measures.reverse()) await measure();
  }
  const [firstMs, lastMs] = [first, last].map((times) => percentile(times, 0.5));
  console.log(
    `Median of ${values.sites} sites: week 1 takes ${firstMs.toFixed(0)} ms, and week 52 ${lastMs.toFixed(0)} ms.`,
  );
  console.log(`Ratio: ${(lastMs / firstMs).toFixed(2)}`);
} finally {
  await running.stop();
  rmSync(dataDir, { recursive: true });
}
