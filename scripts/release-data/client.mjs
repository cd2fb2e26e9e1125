// What the data sets are made with: only the public API, so that any release can make them.
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';

const PATIENCE_MS = 120_000;
export const SCHEDULE =
  'id makespanSeconds conflictCounts { total } trips { id vehicleId visits { node arrive depart } }';

export function clientOf({ url, adminKey }) {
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

/** Imports and plans a scenario. `drive` takes a trip to an index of its route, as far as it is permitted. */
export async function plannedNetwork({ mutate, until }, document) {
  const content = JSON.stringify(document);
  const { scenario } = await mutate('importScenario', { content }, 'scenario { id network { id } }');
  const [scenarioId, networkId] = [scenario.id, scenario.network.id];
  const { secret } = await mutate('createKey', { name: 'Cabs', role: 'DEVICE', networkId }, 'secret');
  const runId = (await mutate('startRun', { scenarioId, iterations: 200, seed: 1 }, 'run { id }')).run.id;
  const [schedule] = await until(
    `{ run(id: "${runId}") { status front { ${SCHEDULE} } } }`,
    ({ run }) => run.status === 'SUCCEEDED' && run.front,
  );
  const report = (vehicleId, place, at = new Date()) =>
    mutate('reportPositions', { networkId, positions: [{ vehicleId, at, ...place }] });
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
  return { scenarioId, networkId, deviceKey: secret, runId, schedule, report, startShift, drive };
}
