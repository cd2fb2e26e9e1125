import { withRenames } from '../../src/model/edits/rename';
import { startTestServer, type TestServer } from '../support/server';
import { smallSiteDocument } from '../support/small-site';
import { shiftOn, siteOn } from '../support/telemetry';
import { eventually } from '../support/wait';

let server: TestServer;
beforeAll(async () => (server = await startTestServer()));

const network = async (id, selection) =>
  (await server.query(`{ network(id: "${id}") { ${selection} } }`)).network;
const scenario = async (id, selection) =>
  (await server.query(`{ scenario(id: "${id}") { ${selection} } }`)).scenario;
const edit = (scenarioId, document, more = {}) => ({
  scenarioId,
  content: JSON.stringify(document),
  ...more,
});
const withRoad = (change, document = smallSiteDocument()) => ({
  ...document,
  segments: document.segments.map((segment) => (segment.from === 'N' ? { ...segment, ...change } : segment)),
});
const RENAMES = [
  { list: 'vehicles', from: 'A', to: 'Truck 1' },
  { list: 'nodes', from: 'FACE', to: 'North' },
] as const;
const asInput = (renames) => renames.map((rename) => ({ ...rename, list: rename.list.toUpperCase() }));

async function preview(input) {
  const text = `query($input: UpdateScenarioInput!) { previewScenarioUpdate(input: $input) {
    faults { code } warnings { code } changes { kind entryId } shiftEffects leftBehind { message } } }`;
  return (await server.query(text, { input })).previewScenarioUpdate;
}

test('each version has its date, author and changes, and is found by time', async () => {
  const { networkId, scenarioId } = await server.importScenario(smallSiteDocument());
  const surveyor = await server.withRole('CONTROLLER', { name: 'Surveyor' });
  await surveyor.mutate('updateScenario', edit(scenarioId, withRoad({ lanes: 2 }), { note: 'Widened' }));
  const { versions } = await network(
    networkId,
    'versions { nodes { number createdAt author note changes { kind entryId message } } }',
  );
  expect(versions.nodes).toMatchObject([
    {
      number: 2,
      author: 'Surveyor',
      note: 'Widened',
      changes: [{ kind: 'CHANGED', entryId: 'N – BAY', message: expect.stringContaining('lanes 2 (was 1)') }],
    },
    { number: 1, author: 'built-in administrator', changes: [] },
  ]);
  const sinceMs = Date.parse(versions.nodes[0].createdAt);
  const lanesAt = async (ms) =>
    (await network(networkId, `versionAt(at: "${new Date(ms).toISOString()}") { segments { lanes } }`))
      .versionAt.segments[3].lanes;
  expect(await Promise.all([0, sinceMs - 1, sinceMs].map(lanesAt))).toEqual([1, 1, 2]);
  const { pageInfo } = (await network(networkId, 'versions(first: 1) { pageInfo { endCursor } }')).versions;
  expect(
    (await network(networkId, `versions(after: "${pageInfo.endCursor}") { nodes { number } }`)).versions
      .nodes,
  ).toEqual([{ number: 1 }]);
});

test('an edit during a shift says what it does to it, and counts from its end', async () => {
  const { networkId, scenarioId, shiftId } = await shiftOn(server);
  const document = smallSiteDocument();
  const narrowed = {
    ...document,
    segments: document.segments.map((one) => ({ ...one, lanes: 1 })),
    vehicles: [...document.vehicles, { id: 'D', speedKph: 9 }],
  };
  const { shiftEffects } = await preview(edit(scenarioId, narrowed));
  expect(shiftEffects).toEqual(
    expect.arrayContaining([
      expect.stringMatching(/"P" – "J".*narrow it there/),
      expect.stringMatching(/"D" is new.*as soon as it reports/),
    ]),
  );
  expect((await network(networkId, 'version')).version).toBe(1);
  expect(
    (await server.mutate('updateScenario', edit(scenarioId, narrowed), 'shiftEffects')).shiftEffects,
  ).toEqual(shiftEffects);

  const numberAt = async (ms) =>
    (await network(networkId, `versionAt(at: "${new Date(ms).toISOString()}") { number }`)).versionAt.number;
  const duringMs = Date.now();
  expect(await numberAt(duringMs)).toBe(1);
  const refusal = await server.attempt('updateNetwork', { networkId, renames: asInput(RENAMES) });
  expect(refusal.userErrors).toMatchObject([{ code: 'IN_USE', path: ['renames', '0'] }]);
  await server.query(`mutation { endShift(input: { shiftId: "${shiftId}" }) { userErrors { code } } }`);
  expect([await numberAt(duringMs), await numberAt(Date.now() + 1000)]).toEqual([1, 2]);
  expect((await preview(edit(scenarioId, document))).shiftEffects).toEqual([]);
});

test('a renamed vehicle keeps its trips, device, key and place, and history keeps the names of its time', async () => {
  const site = await siteOn(server);
  const { networkId, scenarioId } = site;
  await server.mutate('assignDevice', { networkId, deviceId: 'tag-9', vehicleId: 'A' });
  const cab = await server.withRole('DEVICE', { networkId, vehicleId: 'A' });
  await site.report([site.fix('A', 0, 'BAY'), site.fix('A', 30, 'FACE')], cab as any);

  await server.mutate('updateNetwork', { networkId, renames: asInput(RENAMES) });
  expect((await scenario(scenarioId, 'trips { vehicleId site }')).trips).toEqual([
    { vehicleId: 'Truck 1', site: 'North' },
    { vehicleId: 'B', site: 'North' },
  ]);
  expect(await site.positions()).toMatchObject([{ vehicleId: 'Truck 1', node: 'North' }]);
  expect(
    (await network(networkId, 'versions { nodes { changes { kind entryId } } }')).versions.nodes[0].changes,
  ).toEqual([
    { kind: 'RENAMED', entryId: 'Truck 1' },
    { kind: 'RENAMED', entryId: 'North' },
  ]);
  await eventually(async () => (await cab.query('{ caller { vehicleId } }')).caller.vehicleId === 'Truck 1');
  expect(await site.report([{ vehicleId: 'Truck 1', at: new Date(), node: 'BAY' }], cab as any)).toEqual({
    accepted: 1,
    userErrors: [],
  });
  expect(await site.rows("SELECT vehicle_id FROM devices WHERE network_id = $1 AND id = 'tag-9'")).toEqual([
    { vehicle_id: 'Truck 1' },
  ]);
  expect(await site.rows('SELECT vehicle_id, node FROM positions WHERE network_id = $1 ORDER BY at')).toEqual(
    [
      { vehicle_id: 'A', node: 'BAY' },
      { vehicle_id: 'A', node: 'FACE' },
      { vehicle_id: 'Truck 1', node: 'BAY' },
    ],
  );
});

test('two vehicles can swap names, and a rename of what is not there is refused', async () => {
  const site = await siteOn(server);
  const { networkId } = site;
  await site.report([site.fix('A', 0, 'BAY'), site.fix('B', 0, 'S')]);
  const swap = [
    { list: 'VEHICLES', from: 'A', to: 'B' },
    { list: 'VEHICLES', from: 'B', to: 'A' },
  ];
  await server.mutate('updateNetwork', { networkId, renames: swap });
  expect(await site.positions()).toMatchObject([
    { vehicleId: 'A', node: 'S' },
    { vehicleId: 'B', node: 'BAY' },
  ]);
  const { userErrors } = await server.attempt('updateNetwork', {
    networkId,
    renames: [{ list: 'NODES', from: 'X', to: 'P' }],
  });
  expect(userErrors).toMatchObject([{ path: ['renames', '0', 'from'] }]);
});

test("last week's scenario and its plan are marked, and it can be brought up to date through renames", async () => {
  const { networkId, scenarioId: old } = await server.importScenario(smallSiteDocument());
  const { scenarioId } = await server.importScenario(smallSiteDocument(), networkId);
  const scheduleId = await server.storeSchedule(old, { trips: [] });
  await server.mutate('pickSchedule', { scenarioId: old, scheduleId });
  const state = () =>
    scenario(old, 'isOnCurrentNetwork pickedSchedule { id outdated } trips { vehicleId site }');
  expect(await state()).toMatchObject({
    isOnCurrentNetwork: true,
    pickedSchedule: { id: scheduleId, outdated: [] },
  });
  expect((await server.attempt('pickSchedule', { scenarioId, scheduleId })).userErrors).toMatchObject([
    { path: ['scheduleId'] },
  ]);

  await server.mutate(
    'updateScenario',
    edit(scenarioId, withRenames(smallSiteDocument(), RENAMES), { renames: asInput(RENAMES) }),
  );
  expect(await state()).toMatchObject({
    isOnCurrentNetwork: false,
    pickedSchedule: { outdated: [expect.stringContaining('version 1 of the roads')] },
  });

  // Its own edit, with a rename of its own, does not turn the network back.
  const own = [{ list: 'nodes', from: 'FACE', to: 'Mine' }] as const;
  const ownEdit = edit(old, withRenames(smallSiteDocument(), own), { renames: asInput(own) });
  expect((await preview(ownEdit)).warnings).toEqual([{ code: 'OUTDATED' }]);
  await server.mutate('updateScenario', ownEdit);
  expect(await network(networkId, 'version versions { totalCount }')).toEqual({
    version: 2,
    versions: { totalCount: 2 },
  });

  await server.mutate('moveScenario', { scenarioId: old });
  expect(await state()).toMatchObject({
    isOnCurrentNetwork: true,
    trips: [{ vehicleId: 'Truck 1', site: 'North' }, {}],
    pickedSchedule: { outdated: [expect.any(String), expect.stringContaining('now at version 3')] },
  });
});

test('with moveOthers, the scenarios that can follow an edit do, and the rest are named', async () => {
  const document = smallSiteDocument();
  const { networkId, scenarioId } = await server.importScenario(document);
  const follower = await server.importScenario(document, networkId);
  const needsC = await server.importScenario(
    { ...document, name: 'Night', trips: [{ id: 'c', vehicle: 'C', from: 'P', site: 'S' }] },
    networkId,
  );
  const input = edit(
    scenarioId,
    { ...document, vehicles: document.vehicles.slice(0, 2) },
    { moveOthers: true },
  );
  const { leftBehind } = await server.mutate('updateScenario', input, 'leftBehind { message }');
  expect(leftBehind).toEqual([{ message: expect.stringMatching(/"Night".*"C"/) }]);
  const states = await Promise.all(
    [follower, needsC].map((one) => scenario(one.scenarioId, 'isOnCurrentNetwork')),
  );
  expect(states).toEqual([{ isOnCurrentNetwork: true }, { isOnCurrentNetwork: false }]);
});

test('a preview gives faults in place of an error', async () => {
  const { scenarioId } = await server.importScenario(smallSiteDocument());
  expect(await preview(edit(scenarioId, withRoad({ lanes: 3 })))).toMatchObject({
    faults: [{ code: 'INVALID_VALUE' }],
    changes: [],
  });
  expect((await preview(edit(scenarioId, smallSiteDocument(), { expectedVersion: 7 }))).faults).toEqual([
    { code: 'STALE_VERSION' },
  ]);
});

test('round patterns are kept with their network, by name', async () => {
  const { networkId } = await server.importScenario(smallSiteDocument());
  for (const [name, content] of [
    ['Long', '[1]'],
    ['Short', '{}'],
    ['Long', '[2]'],
  ])
    await server.mutate('saveRoundPattern', { networkId, name, content });
  await server.mutate('removeRoundPattern', { networkId, name: 'Short' });
  expect(
    (await server.attempt('saveRoundPattern', { networkId, name: 'Bad', content: '{' })).userErrors,
  ).not.toEqual([]);
  expect(await network(networkId, 'roundPatterns { name content }')).toEqual({
    roundPatterns: [{ name: 'Long', content: '[2]' }],
  });
});
