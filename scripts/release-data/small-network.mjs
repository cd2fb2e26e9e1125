// A little of everything that is stored, with one shift finished and one under way.
import { setTimeout as sleep } from 'node:timers/promises';
import { plannedNetwork, SCHEDULE } from './client.mjs';

const SCENARIO = {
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

export async function smallNetwork(client) {
  const { query, mutate, until } = client;
  const { scenarioId, networkId, deviceKey, runId, schedule, report, startShift, drive } =
    await plannedNetwork(client, SCENARIO);
  await mutate('assignDevice', { networkId, deviceId: 'tracker-1', vehicleId: 'A' });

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
    deviceKey,
    query: text,
    answer: await query(text),
  };
}
