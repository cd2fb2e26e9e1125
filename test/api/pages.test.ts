import { isObjectType } from 'graphql';
import { aditSchema } from '../../src/api/graphql/schema';
import { startTestServer, type TestServer } from '../support/server';
import { smallSiteDocument } from '../support/small-site';
import { siteOn } from '../support/telemetry';

let server: TestServer;
beforeAll(async () => {
  server = await startTestServer({ runs: 0 });
  for (const name of ['b', 'E', 'a', 'd', 'c']) {
    const { scenarioId } = await server.importScenario(smallSiteDocument({ name }));
    await server.mutate('startRun', { scenarioId });
    await server.withRole('VIEWER');
  }
});

/** `list` is a field, with any arguments. `parent` is the field that has it, if that is not the query. */
async function expectSameBack(list, args = '', parent?) {
  const page = async (paging) => {
    const field = `it: ${list}(${args} ${paging}) { edges { cursor } pageInfo { startCursor hasPreviousPage hasNextPage } }`;
    const data = await server.query(parent ? `{ parent: ${parent} { ${field} } }` : `{ ${field} }`);
    return (data.parent ?? data).it;
  };
  const pages = [await page('last: 2')];
  while (pages[0].pageInfo.hasPreviousPage && pages.length < 50)
    pages.unshift(await page(`last: 2, before: "${pages[0].pageInfo.startCursor}"`));
  expect(pages.length).toBeGreaterThan(2);
  expect(pages.flatMap(({ edges }) => edges)).toEqual((await page('first: 100')).edges);
  expect(pages.map(({ pageInfo }) => pageInfo.hasNextPage).slice(-2)).toEqual([true, false]);
}

test.each(['networks', 'scenarios', 'runs', 'keys', 'auditLog'])(
  '%s reads the same from its end back',
  (list) => expectSameBack(list),
);

test('devices and tracks read the same from their ends back, thinned or not', async () => {
  const { networkId, fix, at, report } = await siteOn(server, undefined, Date.parse('2026-03-01T00:00:00Z'));
  const drive = (vehicle, seconds) => seconds.map((second) => fix(vehicle, second, ['N', 'BAY', second]));
  await report([...drive('A', [0, 4, 8, 12, 13, 31, 33, 40, 52]), ...drive('B', [4, 9, 25, 26, 40, 41])]);
  await report(drive('A', [2, 10]));
  for (const rest of ['', 'vehicleIds: ["A"]', 'everySeconds: 10', 'everySeconds: 7'])
    await expectSameBack(
      'positionHistory',
      `filter: { networkId: "${networkId}", since: "${at(1)}", until: "${at(52)}", ${rest} }`,
    );
  for (const deviceId of ['b', 'E', 'a', 'd', 'c'])
    await server.mutate('assignDevice', { networkId, deviceId, vehicleId: 'A' });
  await expectSameBack('devices', `networkId: "${networkId}"`);
});

test("a shift's revisions and conflicts read the same from their ends back", async () => {
  const ids = ['A', 'B', 'C', 'D', 'E'];
  const { scenarioId, networkId } = await server.importScenario({
    nodes: [
      { id: 'P', kind: 'portal' },
      { id: 'S', kind: 'site' },
    ],
    segments: [{ from: 'P', to: 'S', lengthMeters: 500, lanes: 1 }],
    vehicles: ids.map((id) => ({ id, speedKph: 18 })),
    trips: ids.map((id) => ({ id, vehicle: id, from: 'P', site: 'S', dwellSeconds: 0 })),
  });
  // Each sets out while those before it are on their way back.
  const trips = ids.map((id, at) => ({
    id,
    vehicle: id,
    visits: ['P', 'S', 'P'].map((node, leg) => ({
      node,
      arrive: 40 * at + 100 * leg,
      depart: 40 * at + 100 * leg,
    })),
  }));
  const scheduleId = await server.storeSchedule(scenarioId, { trips });
  const { shift } = await server.mutate('startShift', { scheduleId }, 'shift { id }');
  for (const tripId of ids)
    await server.query(
      `mutation { cancelTrip(input: { shiftId: "${shift.id}", tripId: "${tripId}" }) { userErrors { code } } }`,
    );
  await server.attempt('endShift', { shiftId: shift.id });
  await expectSameBack('revisions', '', `shift(id: "${shift.id}")`);
  for (const newestFirst of [false, true])
    await expectSameBack('conflicts', `filter: { networkId: "${networkId}" }, newestFirst: ${newestFirst}`);
});

test('every connection takes `last` and `before`', () => {
  const connections = Object.values(aditSchema().getTypeMap())
    .flatMap((type) => (isObjectType(type) ? Object.values(type.getFields()) : []))
    .filter(({ type }) => /Connection!?$/.test(String(type)));
  expect(connections.length).toBeGreaterThan(10);
  for (const { args } of connections)
    expect(args.map(({ name }) => name)).toEqual(expect.arrayContaining(['last', 'before']));
});

test('a page goes one way', async () => {
  const { errors } = await server.request('{ runs(first: 1, last: 1) { totalCount } }');
  expect(errors).toMatchObject([{ extensions: { code: 'INVALID_VALUE' } }]);
});
