import { solve } from '../../src/planning/solve';
import { example, examplePath, readJsonFile } from '../support/examples';
import { startTestServer, type TestServer } from '../support/server';
import { smallSite, smallSiteDocument } from '../support/small-site';

let server: TestServer;
beforeAll(async () => (server = await startTestServer()));

const read = async (field, id, selection) =>
  (await server.query(`query($id: ID!) { it: ${field}(id: $id) { ${selection} } }`, { id })).it;
const content = (changes) => JSON.stringify(smallSiteDocument(changes));
const fleet = (speedKph) => ({ vehicles: ['A', 'B', 'C'].map((id) => ({ id, speedKph })) });

test('a broken scenario gets all of its faults, each with its place, and nothing is stored', async () => {
  const document: any = smallSiteDocument();
  document.nodes.push({ id: 'J' });
  document.segments[0].lengthMeters = -1;
  document.segments[2].to = 'nowhere';
  document.vehicles[0].colour = 'red';
  const { scenario, userErrors } = await server.attempt(
    'importScenario',
    { content: JSON.stringify(document, null, 2) },
    'scenario { id }',
  );
  expect(userErrors.map(({ path }) => path.join('.'))).toEqual([
    'nodes.6.id',
    'segments.0.lengthMeters',
    'segments.2.to',
    'vehicles.0.colour',
  ]);
  for (const { place } of userErrors) expect(place).toMatch(/^line \d+, column \d+$/);
  expect([scenario, await server.deps.store.prisma.network.count()]).toEqual([null, 0]);
});

test.each(['unknown', '', 'a\0b', '\ud800'])('the id %j is a plain refusal', async (id) => {
  const { userErrors } = await server.attempt('importScenario', { content: content({}), networkId: id });
  expect(userErrors).toMatchObject([{ path: ['networkId'] }]);
  const { data, errors = [] } = await server.request(
    'query($id: ID!) { run(id: $id) { id } network(id: $id) { id } }',
    { id },
  );
  expect(data).toEqual({ run: null, network: null });
  expect(errors.filter(({ extensions }) => extensions.code !== 'INVALID_VALUE')).toEqual([]);
});

test('an import makes a new version of its network only where that differs', async () => {
  const { scenarioId: first, networkId } = await server.importScenario(smallSiteDocument());
  await server.importScenario(smallSiteDocument({ trips: [] }), networkId);
  expect(await read('network', networkId, 'version')).toEqual({ version: 1 });
  await Promise.all(
    [20, 21, 22].map((speed) => server.importScenario(smallSiteDocument(fleet(speed)), networkId)),
  );
  expect(await read('network', networkId, 'version scenarios { totalCount }')).toEqual({
    version: 4,
    scenarios: { totalCount: 5 },
  });

  await server.mutate('updateScenario', { scenarioId: first, content: content(fleet(5)) });
  expect(await read('scenario', first, 'networkVersion network { version }')).toEqual({
    networkVersion: 5,
    network: { version: 4 },
  });
});

test('no edit or removal changes a past schedule', async () => {
  const { scenarioId, networkId } = await server.importScenario(smallSiteDocument());
  const id = await server.storeSchedule(scenarioId, solve(smallSite(), { iterations: 10 }).front[0]);
  const selection =
    'makespanSeconds trips { vehicleId site visits { node arrive stopLineSeconds } } scenario { version content }';
  const before = await read('schedule', id, selection);

  await server.mutate('saveVehicle', { networkId, vehicle: { id: 'A', speedKph: 9, kind: 'PERSONNEL' } });
  expect(await read('scenario', scenarioId, 'version vehicles { id kind loadedSpeedKph }')).toMatchObject({
    version: 2,
    vehicles: [{ id: 'A', kind: 'PERSONNEL', loadedSpeedKph: 9 }, { id: 'B' }, { id: 'C' }],
  });
  await server.mutate('updateScenario', { scenarioId, content: content({ trips: [] }) });
  await server.mutate('removeScenario', { scenarioId });
  expect(await read('scenario', scenarioId, 'id')).toBeNull();
  expect(await read('schedule', id, selection)).toEqual(before);
});

test("an update is refused if someone else's came first, and one that changes nothing makes no version", async () => {
  const { scenarioId } = await server.importScenario(smallSiteDocument());
  const update = (text) =>
    server.attempt(
      'updateScenario',
      { scenarioId, content: text, expectedVersion: 1 },
      'scenario { version }',
    );
  expect((await update((await read('scenario', scenarioId, 'content')).content)).scenario).toEqual({
    version: 1,
  });
  const answers = await Promise.all([update(content({ name: 'Mine' })), update(content({ name: 'Yours' }))]);
  expect(answers.map(({ userErrors }) => userErrors[0]?.code).sort()).toEqual(['STALE_VERSION', undefined]);
});

test('a change to a network keeps what is left out, and is refused whole if it breaks a scenario', async () => {
  const { networkId } = await server.importScenario(smallSiteDocument());
  const selection = 'network { name version timeZone geoReference { latitude } vehicles { id } }';
  await server.mutate('removeVehicle', { networkId, vehicleId: 'C' });
  const { network } = await server.mutate(
    'updateNetwork',
    { networkId, name: 'North', timeZone: null },
    selection,
  );
  expect(network).toEqual({
    name: 'North',
    version: 3,
    timeZone: null,
    geoReference: { latitude: 46.5 },
    vehicles: [{ id: 'A' }, { id: 'B' }],
  });

  const refusals = [
    await server.attempt('removeVehicle', { networkId, vehicleId: 'A' }),
    await server.attempt('updateNetwork', {
      networkId,
      name: 'South',
      segments: smallSiteDocument().segments.slice(1),
    }),
    await server.attempt('saveVehicle', { networkId, vehicle: { id: 'D', speedKph: -1 } }),
    await server.attempt('removeVehicle', { networkId, vehicleId: 'C' }),
  ];
  expect(refusals.map(({ userErrors }) => userErrors[0].code)).toEqual([
    'BREAKS_SCENARIO',
    'BREAKS_SCENARIO',
    'INVALID_VALUE',
    'NOT_FOUND',
  ]);
  expect(refusals[0].userErrors[0].message).toContain('"Small site"');
  expect(await read('network', networkId, 'name version')).toEqual({ name: 'North', version: 3 });
});

test('edits of one network that come at once are all kept', async () => {
  const { scenarioId, networkId } = await server.importScenario(smallSiteDocument());
  await Promise.all(
    ['D', 'E', 'F'].map((id) => server.mutate('saveVehicle', { networkId, vehicle: { id, speedKph: 9 } })),
  );
  const { vehicles } = await read('scenario', scenarioId, 'vehicles { id }');
  expect(vehicles.map(({ id }) => id).sort()).toEqual([...'ABCDEF']);
});

test('a large scenario is checked off the event loop, with the same faults', async () => {
  const inThread = jest.spyOn(server.deps.fileThread, 'run');
  const content = JSON.stringify(smallSiteDocument(fleet(-1)));
  const [small, large] = [content, content.padEnd(200_000)].map((text) =>
    server.attempt('importScenario', { content: text }),
  );
  expect(await large).toEqual(await small);
  expect([(await large).userErrors.length, inThread.mock.calls.length]).toEqual([3, 1]);
});

test("removing a network removes its scenarios, its schedules and its devices' keys", async () => {
  const { scenarioId, networkId } = await server.importScenario(smallSiteDocument());
  const scheduleId = await server.storeSchedule(scenarioId, solve(smallSite(), { iterations: 10 }).front[0]);
  const device = await server.withRole('DEVICE', { networkId });
  await device.query('{ caller { role } }');
  await server.mutate('removeNetwork', { networkId });
  expect([await read('scenario', scenarioId, 'id'), await read('schedule', scheduleId, 'id')]).toEqual([
    null,
    null,
  ]);
  expect((await device.request('{ caller { role } }')).status).toBe(401);
});

test("a schedule tells its conflicts' places and times", async () => {
  const { scenarioId } = await server.importScenario(example('xie-2026'));
  const id = await server.storeSchedule(scenarioId, readJsonFile(examplePath('xie-2026.table8.schedule')));
  const crossing = {
    kind: 'CROSSING',
    atSeconds: expect.any(Number),
    description: expect.stringContaining('cross at junction'),
  };
  expect(
    await read(
      'schedule',
      id,
      'makespanSeconds conflictCounts { total crossing } conflicts { kind atSeconds description }',
    ),
  ).toEqual({
    makespanSeconds: 8100,
    conflictCounts: { total: 2, crossing: 2 },
    conflicts: [crossing, crossing],
  });
});

test('a wait at a stop line is what a drive takes beyond its driving time', async () => {
  const { scenarioId } = await server.importScenario(
    smallSiteDocument({ trips: [{ id: 't', vehicle: 'A', from: 'P', site: 'J' }] }),
  );
  const visits = [
    ['P', 0],
    ['J', 27],
    ['P', 47],
  ].map(([node, time]) => ({ node, arrive: time, depart: time }));
  const { trips } = await read(
    'schedule',
    await server.storeSchedule(scenarioId, { trips: [{ id: 't', visits }] }),
    'trips { siteIndex visits { stopLineSeconds } }',
  );
  expect(trips).toEqual([
    { siteIndex: 1, visits: [0, 7, 0].map((stopLineSeconds) => ({ stopLineSeconds })) },
  ]);
});

test('pages give each scenario once, by name, even when the one at the cursor is removed', async () => {
  const { scenarios: all } = await server.query('{ scenarios { nodes { id name } } }');
  const names = all.nodes.map(({ name }) => name);
  expect(names).toEqual(names.toSorted());
  const paged: unknown[] = [];
  for (let pageInfo = { hasNextPage: true, endCursor: null }; pageInfo.hasNextPage;) {
    const { scenarios } = await server.query(
      'query($after: String) { scenarios(first: 3, after: $after) { nodes { id name } pageInfo { hasNextPage endCursor } } }',
      { after: pageInfo.endCursor },
    );
    paged.push(...scenarios.nodes);
    await server.mutate('removeScenario', { scenarioId: scenarios.nodes.at(-1).id });
    pageInfo = scenarios.pageInfo;
  }
  expect(paged).toEqual(all.nodes);
  expect(paged.length).toBeGreaterThan(6);
  expect((await server.request('{ scenarios(after: "x") { totalCount } }')).errors).toMatchObject([
    { extensions: { code: 'INVALID_CURSOR' } },
  ]);
});

test('nested fields take as many queries for many networks as for one', async () => {
  const idle = await startTestServer({ runs: 0 });
  const addSites = async (count) => {
    for (let site = 0; site < count; site++)
      await idle.mutate('startRun', {
        scenarioId: (await idle.importScenario(smallSiteDocument())).scenarioId,
      });
  };
  const countQueries = async () => {
    const spy = jest.spyOn(idle.deps.store.pool, 'query');
    await idle.query(
      '{ networks(first: 9) { nodes { scenarios(first: 9) { nodes { network { name } runs(first: 9) { nodes { front { id } scenario { name } } } } } } } }',
    );
    const { length } = spy.mock.calls.filter(([query]) =>
      /"?(networks|scenarios|runs|schedules)\b/.test(JSON.stringify(query)),
    );
    spy.mockRestore();
    return length;
  };
  await addSites(1);
  const forOne = await countQueries();
  await addSites(5);
  expect([await countQueries(), forOne > 0]).toEqual([forOne, true]);
});
