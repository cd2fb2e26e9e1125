// How many bytes it takes to follow a schedule, whole and by its changes, on one rehearsed shift in real time.
import { setTimeout as sleep } from 'node:timers/promises';
import { follow, graphql } from './client.mjs';

const TRIPS = 'trips { id vehicleId visits { node arrive depart } }';

export async function measureScheduleBytes(server, scenarioId, seconds) {
  const start = `mutation { startRun(input: { scenarioId: "${scenarioId}", iterations: 20, seed: 1 }) { run { id } userErrors { message } } }`;
  const { run } = await graphql(server, start);
  let planned;
  do {
    await sleep(500);
    planned = await graphql(server, `{ run(id: "${run.id}") { status front { id } } }`);
  } while (['QUEUED', 'RUNNING'].includes(planned.status));
  const input = { scheduleId: planned.front[0].id, speed: 1, disturbances: '{ "speedNoise": 0.2 }' };
  const rehearse =
    'mutation($input: StartRehearsalInput!) { startRehearsal(input: $input) { shift { id } userErrors { message } } }';
  const { shift } = await graphql(server, rehearse, { input });

  const selections = {
    shiftUpdated: `revision schedule { ${TRIPS} }`,
    scheduleUpdated: `revision removedTripIds ${TRIPS}`,
  };
  const rows = Object.keys(selections).map((name) => ({ name, sizes: [], revisions: new Set() }));
  await Promise.all(
    rows.map(({ name, sizes, revisions }) =>
      follow(server, `subscription { ${name}(shiftId: "${shift.id}") { ${selections[name]} } }`, (data) => {
        sizes.push(JSON.stringify(data).length);
        revisions.add(data[name].revision);
      }),
    ),
  );
  await sleep(1000 * seconds);
  const result = rows.map(({ name, sizes: [firstBytes, ...later], revisions }) => ({
    ...{ name, firstBytes, revisions: revisions.size, laterMessages: later.length },
    laterBytes: later.reduce((sum, bytes) => sum + bytes, 0),
  }));
  await graphql(
    server,
    `mutation { endShift(input: { shiftId: "${shift.id}" }) { userErrors { message } } }`,
  );
  return result;
}
