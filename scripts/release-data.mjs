// Writes test/fixtures/releases/VERSION.backup, a small site as this release stores it, and VERSION.json, what the API
// said of it. Run it once for each release. Every later release must open them, so they are never made again.
import assert from 'node:assert/strict';
import { createWriteStream, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createLog } from '../dist/cli/server/log.js';
import { startServer } from '../dist/cli/server/server.js';
import { serverSettings } from '../dist/cli/server/settings.js';
import { backUp } from '../dist/store/backup/back-up.js';
import { startEmbeddedPostgres } from '../dist/store/embedded/embedded-postgres.js';
import { packageFile, packageVersion } from '../dist/store/package-files.js';

const PATIENCE_MS = 120_000;
const SITE = {
  formatVersion: 1,
  name: 'Release data',
  timeZone: 'Europe/Zurich',
  rules: { junctionClearanceSeconds: 0, opposingClearanceSeconds: 0, followingGapSeconds: 0 },
  nodes: [
    { id: 'P', kind: 'portal', x: 0, y: 0 },
    { id: 'N', x: 5, y: 0 },
    { id: 'FACE', kind: 'site', capacity: 1, x: 10, y: 0 },
  ],
  segments: [
    { from: 'P', to: 'N', lengthMeters: 5 },
    { from: 'N', to: 'FACE', lengthMeters: 5, lanes: 1 },
  ],
  vehicles: ['A', 'B'].map((id) => ({ id, speedKph: 18 })),
  trips: ['A', 'B'].map((id) => ({ id: `${id}/1`, vehicle: id, from: 'P', site: 'FACE', dwellSeconds: 1 })),
};
const SCHEDULE =
  'id makespanSeconds conflictCounts { total } trips { id vehicleId visits { node arrive depart } }';

/** All that does not change with the time of asking. */
const queryFor = ({ networkId, scenarioId, runId, finishedShiftId, activeShiftId }) => `{
  scenario(id: "${scenarioId}") { name content network { id name } }
  run(id: "${runId}") { status solver seed lowerBoundSeconds front { ${SCHEDULE} } }
  finished: shift(id: "${finishedShiftId}") {
    status startsAt endedAt revision drivenSchedule { trips { id visits { node arrive depart } } }
    revisions(first: 50) { nodes { number cause reason schedule { makespanSeconds trips { id } } } }
    actions { nodes { kind actor reason } }
  }
  tripOutcomes(shiftId: "${finishedShiftId}") { tripId actual { startSeconds endSeconds } }
  active: shift(id: "${activeShiftId}") { status startsAt plannedSchedule { ${SCHEDULE} } }
  positions(networkId: "${networkId}") { vehicleId at node from to offsetMeters }
  positionHistory(filter: { networkId: "${networkId}", since: "2000-01-01T00:00:00Z", until: "2100-01-01T00:00:00Z" }) {
    totalCount nodes { vehicleId at node from to offsetMeters }
  }
  conflicts(filter: { networkId: "${networkId}", origin: OBSERVED }) { nodes { id kind at node vehicleIds } }
  devices(networkId: "${networkId}") { nodes { id vehicleId } }
  keys { nodes { id name role } }
  auditLog(first: 50) { nodes { action keyName outcome } }
}`;

function clientOf({ url, adminKey }) {
  async function query(text, variables) {
    const headers = { 'content-type': 'application/json', authorization: `Bearer ${adminKey}` };
    const response = await fetch(`${url}/graphql`, {
      method: 'POST',
      headers,
      body: JSON.stringify({ query: text, variables }),
    });
    const { data, errors } = await response.json();
    assert.equal(errors, undefined);
    return data;
  }
  async function mutate(name, input, selection = '', type = `${name[0].toUpperCase()}${name.slice(1)}Input`) {
    const text = `mutation($input: ${type}!) { ${name}(input: $input) { ${selection} userErrors { message } } }`;
    const payload = (await query(text, { input }))[name];
    assert.deepEqual(payload.userErrors, []);
    return payload;
  }
  /** Asks until `find` finds something in the answer, and gives that. */
  async function until(text, find) {
    for (const deadlineMs = Date.now() + PATIENCE_MS; Date.now() < deadlineMs; await sleep(100)) {
      const found = find(await query(text));
      if (found) return found;
    }
    throw new Error(`It never came true: ${find}`);
  }
  return { query, mutate, until };
}

async function fill({ query, mutate, until }) {
  const { scenario } = await mutate(
    'importScenario',
    { content: JSON.stringify(SITE) },
    'scenario { id network { id } }',
  );
  const [scenarioId, networkId] = [scenario.id, scenario.network.id];
  const report = (vehicleId, place, at = new Date()) =>
    mutate('reportPositions', { networkId, positions: [{ vehicleId, at, ...place }] });
  const { secret } = await mutate('createKey', { name: 'Cabs', role: 'DEVICE', networkId }, 'secret');
  await mutate('assignDevice', { networkId, deviceId: 'tracker-1', vehicleId: 'A' });
  const runId = (await mutate('startRun', { scenarioId, iterations: 200, seed: 1 }, 'run { id }')).run.id;
  const [schedule] = await until(
    `{ run(id: "${runId}") { status front { ${SCHEDULE} } } }`,
    ({ run }) => run.status === 'SUCCEEDED' && run.front,
  );

  // An hour ago, with no shift to keep them apart, both were in the single lane.
  for (const [vehicleId, delaySeconds] of [
    ['A', 0],
    ['B', 15],
  ]) {
    for (const [at, node] of ['P', 'N', 'FACE', 'N', 'P'].entries())
      await report(vehicleId, { node }, new Date(Date.now() - (3600 - delaySeconds - 10 * at) * 1000));
  }
  await until(
    `{ conflicts(filter: { networkId: "${networkId}", origin: OBSERVED }) { totalCount } }`,
    ({ conflicts }) => conflicts.totalCount,
  );

  const startShift = async () =>
    (await mutate('startShift', { scheduleId: schedule.id }, 'shift { id }')).shift.id;
  async function drive(shiftId, { vehicleId, visits }, lastIndex = visits.length - 1) {
    for (let at = 1; at <= lastIndex; at++) {
      await until(
        `{ shift(id: "${shiftId}") { vehicles { vehicleId instruction { mayReach } } } }`,
        ({ shift }) =>
          shift.vehicles.some((one) => one.vehicleId === vehicleId && one.instruction?.mayReach >= at),
      );
      await report(vehicleId, { from: visits[at - 1].node, to: visits[at].node, offsetMeters: 4 });
      await report(vehicleId, { node: visits[at].node });
    }
  }
  const [first, second] = schedule.trips.toSorted((a, b) => a.visits[2].arrive - b.visits[2].arrive);
  const finishedShiftId = await startShift();
  for (const action of ['holdVehicle', 'releaseVehicle'])
    await mutate(action, { shiftId: finishedShiftId, vehicleId: second.vehicleId }, '', 'VehicleActionInput');
  await Promise.all([first, second].map((trip) => drive(finishedShiftId, trip)));
  await until(`{ shift(id: "${finishedShiftId}") { status } }`, ({ shift }) => shift.status === 'FINISHED');
  const activeShiftId = await startShift();
  await drive(activeShiftId, first, 2);
  // Conflicts are observed a moment after their positions.
  await sleep(3000);

  const text = queryFor({ networkId, scenarioId, runId, finishedShiftId, activeShiftId });
  const reachedIndexes = { [first.vehicleId]: 2, [second.vehicleId]: 0 };
  return {
    networkId,
    activeShiftId,
    reachedIndexes,
    deviceKey: secret,
    query: text,
    answer: await query(text),
  };
}

const path = packageFile(`test/fixtures/releases/${packageVersion()}`);
assert.ok(!existsSync(`${path}.backup`), `${path}.backup exists. Raise the version first.`);
mkdirSync(join(path, '..'), { recursive: true });
const dataDir = mkdtempSync(join(tmpdir(), 'adit-release-'));
const postgres = await startEmbeddedPostgres(dataDir, { durable: false });
try {
  const flags = { dataDir, host: '127.0.0.1', port: 0, runs: 1, examples: false };
  const server = await startServer(
    serverSettings(flags, { DATABASE_URL: postgres.url }),
    createLog({ ADIT_LOG_LEVEL: 'warn' }),
  );
  const facts = await fill(clientOf(server)).finally(server.stop);
  const { takenAt } = await backUp(postgres.url, createWriteStream(`${path}.backup`));
  writeFileSync(`${path}.json`, `${JSON.stringify({ takenAt, ...facts }, null, 2)}\n`);
} finally {
  await postgres.stop();
  rmSync(dataDir, { recursive: true });
}
