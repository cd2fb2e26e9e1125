// The past is judged and drawn on the network of its time.
import { setTimeout as sleep } from 'node:timers/promises';
import { startTestServer, type TestServer } from '../support/server';
import { smallSiteDocument } from '../support/small-site';
import { shiftOn, siteOn } from '../support/telemetry';

let server: TestServer;
beforeAll(async () => void (server = await startTestServer()));

const withLane = (changes, rest = {}) =>
  smallSiteDocument({
    segments: smallSiteDocument().segments.map((one) => (one.to === 'BAY' ? { ...one, ...changes } : one)),
    ...rest,
  });
const edit = (scenarioId, document) =>
  server.mutate('updateScenario', { scenarioId, content: JSON.stringify(document) });
const meeting = (fix, seconds) => [
  fix('A', seconds, 'N'),
  fix('A', seconds + 40, 'BAY'),
  fix('B', seconds + 10, 'BAY'),
  fix('B', seconds + 50, 'N'),
];

test.each([
  ['stays when its road gets a second lane', 1, 2, [10]],
  ['is not invented when a road loses a lane', 2, 1, []],
])('a head-on %s', async (_, before, after, pastSeconds) => {
  const { scenarioId, fix, at, report, conflicts, startMs } = await siteOn(
    server,
    withLane({ lanes: before }),
  );
  await report(meeting(fix, 0));
  const recorded = await conflicts();
  expect(recorded.map((conflict) => conflict.at)).toEqual(pastSeconds.map(at));
  await edit(scenarioId, withLane({ lanes: after }));
  await report([fix('A', 20, ['N', 'BAY', 100])]);
  expect(await conflicts()).toEqual(recorded);

  // The same meeting after the edit is judged the other way.
  const now = Math.ceil((Date.now() - startMs) / 1000);
  await report(meeting(fix, now));
  expect(await conflicts({ since: at(now) })).toHaveLength(after === 1 ? 1 : 0);
});

test('longer clearances do not make conflicts of the past', async () => {
  const { scenarioId, fix, report, conflicts } = await siteOn(server);
  await report([fix('A', 0, 'J'), fix('B', 20, 'J')]);
  await edit(scenarioId, smallSiteDocument({ rules: { junctionClearanceSeconds: 60 } }));
  await report([fix('C', 10, 'P')]);
  expect(await conflicts()).toEqual([]);
});

test('a renamed face and a longer road do not redraw the past, and a backlog may reach over the edit', async () => {
  const { networkId, scenarioId, fix, at, report, positions, startMs } = await siteOn(server);
  await report([fix('A', 0, 'N'), fix('A', 40, 'BAY')]);
  const replay = async () =>
    (await server.query(`{ positionsAt(networkId: "${networkId}", at: "${at(20)}") { to offsetMeters } }`))
      .positionsAt[0];
  expect(await replay()).toEqual({ to: 'BAY', offsetMeters: 100 });
  await edit(
    scenarioId,
    JSON.parse(JSON.stringify(withLane({ lengthMeters: 400 })).replaceAll('"FACE"', '"HEADING"')),
  );
  expect(await replay()).toEqual({ to: 'BAY', offsetMeters: 100 });

  await sleep(5);
  const now = (Date.now() - startMs) / 1000;
  expect(
    await report([fix('B', 60, 'FACE'), fix('C', 60, { x: 500, y: 0 }), fix('B', now, 'HEADING')]),
  ).toMatchObject({ accepted: 3 });
  expect(await positions()).toMatchObject([
    {},
    { vehicleId: 'B', node: 'HEADING' },
    { vehicleId: 'C', node: 'FACE' },
  ]);
  expect((await report([fix('A', now, 'FACE')])).userErrors).toMatchObject([{ code: 'UNKNOWN_NODE' }]);
});

test('a running shift keeps its names and its fleet through an edit', async () => {
  const { scenarioId, fix, report, startMs } = await shiftOn(server);
  const renamed = JSON.parse(JSON.stringify(smallSiteDocument()).replaceAll('"J"', '"FORK"'));
  await edit(scenarioId, { ...renamed, vehicles: renamed.vehicles.slice(0, 2) });
  const now = (Date.now() - startMs) / 1000 + 1;
  expect(await report([fix('C', now, 'J')])).toEqual({ accepted: 1, userErrors: [] });
});

test('a conflict keeps the names of its time, and is found under the new ones', async () => {
  const { scenarioId, fix, report, conflicts } = await siteOn(server);
  await report([fix('A', 0, 'J'), fix('B', 1, 'J')]);
  const content = JSON.stringify(smallSiteDocument()).replaceAll('"J"', '"FORK"').replaceAll('"A"', '"T1"');
  const renames = [
    { list: 'NODES', from: 'J', to: 'FORK' },
    { list: 'VEHICLES', from: 'A', to: 'T1' },
  ];
  await server.mutate('updateScenario', { scenarioId, content, renames });
  expect(await conflicts({ node: 'FORK', vehicleId: 'T1' })).toMatchObject([
    { node: 'J', vehicleIds: ['A', 'B'] },
  ]);
  expect(await conflicts({ vehicleId: 'C' })).toEqual([]);
});
