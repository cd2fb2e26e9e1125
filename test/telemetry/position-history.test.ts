import { preparePartitions, removePositionsBefore } from '../../src/store/telemetry/partitions';
import { sql } from '../support/database';
import { startTestServer, type TestServer } from '../support/server';
import { POSITION, siteOn } from '../support/telemetry';
import { eventually } from '../support/wait';

const DAY_MS = 86_400_000;

let server: TestServer;
beforeAll(async () => void (server = await startTestServer()));

test('a track pages in order of time, late fixes among the others, and can be thinned', async () => {
  const { networkId, fix, at, report } = await siteOn(server, undefined, Date.parse('2026-03-01T00:00:00Z'));
  const drive = (vehicle, seconds) => seconds.map((second) => fix(vehicle, second, ['N', 'BAY', second]));
  await report([...drive('A', [0, 4, 8, 12, 31, 40]), ...drive('B', [4, 9, 25])]);
  await report(drive('A', [2, 10]));
  async function track(filter) {
    const text = `query($filter: PositionFilter!, $after: String) { positionHistory(filter: $filter, first: 2, after: $after) {
      totalCount nodes { vehicleId offsetMeters } pageInfo { endCursor hasNextPage } } }`;
    const seen: string[] = [];
    for (let after = null; ;) {
      const { nodes, pageInfo, totalCount } = (
        await server.query(text, { after, filter: { networkId, since: at(0), until: at(40), ...filter } })
      ).positionHistory;
      seen.push(...nodes.map(({ vehicleId, offsetMeters }) => `${vehicleId}${offsetMeters}`));
      after = pageInfo.endCursor;
      if (!pageInfo.hasNextPage) return `${totalCount}: ${seen.join(' ')}`;
    }
  }
  expect(await track({ vehicleIds: ['A'], since: at(2) })).toBe('6: A2 A4 A8 A10 A12 A31');
  expect(await track({})).toBe('10: A0 A2 A4 B4 A8 B9 A10 A12 B25 A31');
  expect(await track({ everySeconds: 10 })).toBe('5: A0 B4 A10 B25 A31');
  await expect(track({ everySeconds: 0 })).rejects.toThrow('must be at least 1');
});

test("everyone's place at a past moment is interpolated, but not across a long silence", async () => {
  const { networkId, fix, at, report } = await siteOn(server);
  await report([
    fix('A', 0, ['P', 'J', 50]),
    fix('A', 40, ['N', 'BAY', 50]),
    fix('A', 50, ['N', 'BAY', 100]),
    fix('B', 0, 'S'),
    fix('B', 3000, 'P'),
    fix('C', 44, 'P'),
  ]);
  const placesAt = async (seconds) =>
    (await server.query(`{ positionsAt(networkId: "${networkId}", at: "${at(seconds)}") { ${POSITION} } }`))
      .positionsAt;
  expect(await placesAt(20)).toMatchObject([
    { at: at(20), from: 'J', to: 'N', offsetMeters: 50 },
    { at: at(0), node: 'S' },
  ]);
  expect(await placesAt(5)).toMatchObject([{ from: 'P', offsetMeters: 75 }, {}]);
  expect(await placesAt(10)).toMatchObject([{ node: 'J' }, {}]);
  expect(await placesAt(35)).toMatchObject([{ from: 'N', offsetMeters: 25 }, {}]);
  expect(await placesAt(45)).toMatchObject([
    { from: 'N', offsetMeters: 75 },
    {},
    { vehicleId: 'C', at: at(44) },
  ]);
  expect(await placesAt(-1)).toEqual([]);
});

test('positions past their retention are removed, and conflicts and latest positions are kept', async () => {
  const first = await startTestServer();
  const { fix, report, conflicts, positions, rows } = await siteOn(first, undefined, Date.now());
  const daysAgo = (days) => (-days * DAY_MS) / 1000;
  await preparePartitions(first.deps.store, Date.now() - 13 * DAY_MS);
  await report([
    fix('A', daysAgo(30), 'P'),
    fix('A', daysAgo(12), 'J'),
    fix('B', daysAgo(12), 'J'),
    fix('A', daysAgo(6), 'N'),
    fix('A', 0, 'BAY'),
  ]);
  const tables = async () =>
    (
      await rows(
        'SELECT node, tableoid::regclass::text AS name FROM positions WHERE network_id = $1 ORDER BY at',
      )
    ).map(({ node, name }) => `${node} ${name.replace(/\d/g, '0')}`);
  expect(await tables()).toEqual([
    'P positions_other',
    'J positions_0000_00_00',
    'J positions_0000_00_00',
    'N positions_other',
    'BAY positions_0000_00_00',
  ]);
  const before = await conflicts();
  await first.stop();

  const second = await startTestServer({ databaseUrl: first.databaseUrl, keepPositionsDays: 7 });
  await eventually(async () => (await rows('SELECT FROM track_steps WHERE network_id = $1')).length === 2);
  expect(await tables()).toEqual(['N positions_other', 'BAY positions_0000_00_00']);
  expect(await positions(second)).toMatchObject([{ node: 'BAY' }, { node: 'J' }]);

  // A fix from those days finds the others gone, which is no evidence against the conflict.
  await report([fix('C', daysAgo(12), 'P')], second);
  expect(before).toHaveLength(1);
  expect(await conflicts({}, second)).toEqual(before);
});

test('a day whose fixes came before its partition keeps them, and the next days get theirs', async () => {
  const { fix, report, storedCount } = await siteOn(server, undefined, Date.parse('2020-01-01T12:00:00Z'));
  await report([fix('A', 0, 'P')]);
  await Promise.all(
    [1, 2].map(() => preparePartitions(server.deps.store, Date.parse('2020-01-01T13:00:00Z'))),
  );
  const partitions = () =>
    sql(server.databaseUrl, "SELECT tablename FROM pg_tables WHERE tablename LIKE 'positions_2020%'");
  expect([(await partitions()).length, await storedCount()]).toEqual([3, 1]);
  await removePositionsBefore(server.deps.store, Date.parse('2020-01-03T12:00:00Z'));
  expect([(await partitions()).length, await storedCount()]).toEqual([2, 0]);
});
