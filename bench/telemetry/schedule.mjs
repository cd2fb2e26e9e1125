// How many bytes it takes to follow a schedule, whole and by its changes, on one rehearsed shift in real time. Halfway
// through, a speed limit on the busiest road moves the times of nearly every trip.
import { setTimeout as sleep } from 'node:timers/promises';
import { follow, graphql, planned } from './client.mjs';
import { busiestRoads } from './site.mjs';

const TRIPS = 'trips { id vehicleId visits { node arrive depart } }';
const CHANGE = `revision removedTripIds ${TRIPS}`;
const WAYS = [
  { label: 'shiftUpdated', name: 'shiftUpdated', selection: `revision schedule { ${TRIPS} }` },
  { label: 'scheduleUpdated', name: 'scheduleUpdated', selection: CHANGE },
  {
    label: 'scheduleUpdated, withRetimings',
    name: 'scheduleUpdated',
    args: 'withRetimings: true',
    selection: `${CHANGE} retimings { tripId moves }`,
  },
];

export async function measureScheduleBytes(server, scenarioId, seconds) {
  const act = (name, type, input, selection = '') =>
    graphql(
      server,
      `mutation($input: ${type}!) { ${name}(input: $input) { ${selection} userErrors { message } } }`,
      { input },
    );
  const { id: scheduleId, trips } = await planned(server, scenarioId, 'trips { visits { node } }');
  const rehearsal = { scheduleId, speed: 1, disturbances: '{ "speedNoise": 0.2 }' };
  const shiftId = (await act('startRehearsal', 'StartRehearsalInput', rehearsal, 'shift { id }')).shift.id;

  const rows = WAYS.map((way) => ({ ...way, sizes: [], revisions: new Set() }));
  await Promise.all(
    rows.map(({ name, args = '', selection, sizes, revisions }) =>
      follow(server, `subscription { ${name}(shiftId: "${shiftId}" ${args}) { ${selection} } }`, (data) => {
        sizes.push(JSON.stringify(data).length);
        revisions.add(data[name].revision);
      }),
    ),
  );
  const limit = { shiftId, ...busiestRoads(trips)[0], speedLimitKph: 10 };
  await Promise.all([
    sleep(500 * seconds).then(() => act('limitSpeed', 'LimitSpeedInput', limit)),
    sleep(1000 * seconds),
  ]);
  const result = structuredClone(rows);
  await act('endShift', 'EndShiftInput', { shiftId });
  return result;
}
