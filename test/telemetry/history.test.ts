import { parse } from 'csv-parse/sync';
import { saveConflicts } from '../../src/store/telemetry/conflicts';
import { preparePartitions, removePositionsBefore } from '../../src/store/telemetry/partitions';
import { sql } from '../support/database';
import { startTestServer, type TestServer } from '../support/server';
import { POSITION, siteOn } from '../support/telemetry';
import { eventually } from '../support/wait';

const DAY_MS = 86_400_000;

let server: TestServer;
beforeAll(async () => void (server = await startTestServer()));

/** A network with the given conflicts, each `[time, changes]`. */
async function historyOf(...entries) {
  const { networkId } = await siteOn(server);
  const record = (...more) =>
    server.deps.store.transaction(async (transaction) => {
      for (const [at, { origin = 'observed', ...changes } = {} as any] of more) {
        const conflict = {
          kind: 'crossing',
          node: 'J',
          vehicleIds: ['A', 'B'],
          atMs: Date.parse(at),
          ...changes,
        };
        await saveConflicts(transaction, networkId, origin, [conflict]);
      }
    });
  await record(...entries);
  const ask = async (field, args, selection, filter = {}) =>
    (
      await server.query(
        `query($filter: ConflictFilter!) { it: ${field}(filter: $filter ${args}) { ${selection} } }`,
        { filter: { networkId, ...filter } },
      )
    ).it;
  const download = (parameters = '', key = server.key) =>
    fetch(`${server.url}/export/conflicts.csv?networkId=${networkId}&${parameters}`, {
      headers: { authorization: `Bearer ${key}` },
    });
  return { networkId, record, ask, download };
}

const MIXED = [
  ['2026-03-01T01:00:00Z'],
  ['2026-03-01T02:00:00Z', { kind: 'following', segment: { from: 'P', to: 'J' }, vehicleIds: ['A', 'C'] }],
  [
    '2026-03-01T03:00:00Z',
    { kind: 'overtaking', node: 'P', segment: { from: 'J', to: 'P' }, headOnRisk: true },
  ],
  [
    '2026-03-01T04:00:00Z',
    { origin: 'predicted', repaired: true, node: 'N', kind: 'headOn', segment: { from: 'N', to: 'BAY' } },
  ],
];

test('each filter picks the same conflicts in the list, its count and the CSV', async () => {
  const { ask, download } = await historyOf(...MIXED);
  const cases: [object, string, number[]][] = [
    [{ node: null }, '', [1, 2, 3, 4]],
    [
      { since: '2026-03-01T02:00:00Z', until: '2026-03-01T12:00:00+08:00' },
      'since=2026-03-01T02:00:00Z&until=2026-03-01T04:00:00Z',
      [2, 3],
    ],
    [{ kinds: ['HEAD_ON', 'CROSSING'] }, 'kinds=HEAD_ON,crossing', [1, 4]],
    [{ origin: 'PREDICTED' }, 'origin=PREDICTED', [4]],
    [{ node: 'J' }, 'node=J', [1, 2]],
    [{ segment: { from: 'J', to: 'P' } }, 'from=J&to=P', [2, 3]],
    [{ vehicleId: 'C' }, 'vehicleId=C', [2]],
    [{ vehicleId: "C'} OR true --" }, 'vehicleId=%25', []],
    [{ headOnRisk: true }, 'headOnRisk=true', [3]],
    [{ repaired: true }, 'repaired=true', [4]],
    [{ shiftId: 'another' }, 'shiftId=another', []],
  ];
  const hoursOf = (rows) => rows.map(({ at }) => new Date(at).getUTCHours());
  for (const [filter, parameters, hours] of cases) {
    const { nodes, totalCount } = await ask('conflicts', '', 'totalCount nodes { at }', filter);
    const rows = parse(await (await download(parameters)).text(), { columns: true });
    expect([filter, hoursOf(nodes), totalCount, hoursOf(rows)]).toEqual([filter, hours, hours.length, hours]);
  }
});

test.each([false, true])(
  'pages give each conflict once while others are added (newest first: %s)',
  async (newestFirst) => {
    const { ask, record } = await historyOf(...Array(12).fill(['2026-03-01T01:00:00Z']), ...MIXED);
    const all = (await ask('conflicts', `newestFirst: ${newestFirst}`, 'nodes { id }')).nodes;
    const paged: object[] = [];
    for (let after = null, more = true; more;) {
      const page = await ask(
        'conflicts',
        `first: 5 newestFirst: ${newestFirst} after: ${JSON.stringify(after)}`,
        'nodes { id } pageInfo { endCursor hasNextPage }',
      );
      paged.push(...page.nodes);
      ({ endCursor: after, hasNextPage: more } = page.pageInfo);
      await record([newestFirst ? '2026-04-01T00:00:00Z' : '2026-02-01T00:00:00Z']);
    }
    expect(paged).toEqual(all);
    await expect(ask('conflicts', 'after: "YWZ0ZXI6eA"', 'totalCount')).rejects.toThrow('INVALID_CURSOR');
  },
);

test('conflicts are counted by any trait, and by several', async () => {
  const { ask } = await historyOf(...MIXED);
  const counts = async (by, fields) =>
    (await ask('conflictGroups', `by: [${by}]`, `${fields} count`)).map(Object.values);
  expect(await counts('', '')).toEqual([[4]]);
  expect(await counts('VEHICLE', 'vehicleId')).toEqual([
    ['A', 4],
    ['B', 3],
    ['C', 1],
  ]);
  expect(await counts('ORIGIN SHIFT ORIGIN', 'origin shiftId')).toEqual([
    ['OBSERVED', null, 3],
    ['PREDICTED', null, 1],
  ]);
  expect(await counts('SEGMENT', 'segment { from to }')).toEqual([
    [{ from: 'J', to: 'P' }, 2],
    [{ from: 'BAY', to: 'N' }, 1],
    [null, 1],
  ]);
  expect(await counts('DAY NODE', 'date node')).toEqual([
    ['2026-03-01', 'J', 2],
    ['2026-03-01', 'N', 1],
    ['2026-03-01', 'P', 1],
  ]);
});

test("days and hours are those of the site's zone, east of Greenwich too", async () => {
  const { ask } = await historyOf(
    ['2026-03-01T15:59:59Z'],
    ['2026-03-01T16:00:00Z'],
    ['2026-03-01T16:20:00Z'],
  );
  const counts = async (args) =>
    (await ask('conflictGroups', args, 'date startsAt count')).map((group) => Object.values(group).join(' '));
  expect(await counts('by: DAY')).toEqual([
    '2026-03-01 2026-02-28T16:00:00.000Z 1',
    '2026-03-02 2026-03-01T16:00:00.000Z 2',
  ]);
  expect(await counts('by: DAY timeZone: "America/Denver"')).toEqual([
    '2026-03-01 2026-03-01T07:00:00.000Z 3',
  ]);
  expect(await counts('by: HOUR timeZone: "Asia/Kathmandu"')).toEqual([
    '2026-03-01 2026-03-01T15:15:00.000Z 2',
    '2026-03-01 2026-03-01T16:15:00.000Z 1',
  ]);
  for (const zone of ['Mars/Olympus', '+08:00'])
    await expect(counts(`by: DAY timeZone: "${zone}"`)).rejects.toThrow('not an IANA time zone');
});

test('the hour that is lived twice when clocks go back is two hours of one day', async () => {
  const { ask } = await historyOf(
    ['2026-10-25T00:30:00Z'],
    ['2026-10-25T01:30:00Z'],
    ['2026-10-25T22:30:00Z'],
  );
  const counts = async (unit) =>
    (await ask('conflictGroups', `by: ${unit} timeZone: "Europe/Zurich"`, 'count')).map(({ count }) => count);
  expect([await counts('HOUR'), await counts('DAY')]).toEqual([[1, 1, 1], [3]]);
});

test('every zone that the server accepts is one that Postgres reads alike', async () => {
  const { ask } = await historyOf(['2026-07-01T22:30:00Z']);
  for (const timeZone of [
    'CET',
    'EST',
    'Asia/Kolkata',
    'Europe/Kyiv',
    'asia/tokyo',
    'Etc/GMT-8',
    'IST',
    'PRC',
  ]) {
    const [{ date }] = await ask('conflictGroups', `by: DAY timeZone: "${timeZone}"`, 'date');
    expect([timeZone, date]).toEqual([
      timeZone,
      new Date('2026-07-01T22:30:00Z').toLocaleDateString('sv', { timeZone }),
    ]);
  }
});

test('hot spots come with their entropy, which weighs more at a bottleneck', async () => {
  const { ask } = await historyOf(...MIXED, ['2026-03-01T05:00:00Z', { node: 'removed' }]);
  expect(
    await ask('hotSpots', '', 'node entropy conflictCounts { total following }', { origin: 'OBSERVED' }),
  ).toEqual([
    { node: 'J', entropy: expect.closeTo(1.2 * Math.LN2), conflictCounts: { total: 2, following: 1 } },
    { node: 'P', entropy: 0, conflictCounts: { total: 1, following: 0 } },
    { node: 'removed', entropy: 0, conflictCounts: { total: 1, following: 0 } },
  ]);
});

test("the CSV holds every conflict, and users' text in it is no formula", async () => {
  const odd = { node: '=1+1', vehicleIds: ['@甲', '-乙', '+a,"b"'], segment: { from: '=1+1', to: 'x;=2' } };
  const { networkId, download } = await historyOf(['2026-03-01T16:00:00Z', odd]);
  const many = Array(2500).fill({
    kind: 'crossing',
    node: 'J',
    vehicleIds: ['A', 'B'],
    atMs: Date.parse('2026-04-01'),
  });
  await server.deps.store.transaction((transaction) =>
    saveConflicts(transaction, networkId, 'observed', many),
  );

  const bytes = Buffer.from(await (await download()).arrayBuffer());
  const rows: any[] = parse(bytes, { columns: true, bom: true });
  expect(bytes.toString()[0]).toBe('\uFEFF');
  expect(rows[0]).toMatchObject({
    localTime: '2026-03-02 00:00:00',
    node: "'=1+1",
    to: 'x;=2',
    vehicle: `'+a,"b"`,
    otherVehicles: "'@甲 | -乙",
  });
  expect([rows.length, new Set(rows.map(({ id }) => id)).size]).toEqual([2501, 2501]);
});

test('the export needs a viewer, and says what is wrong with its parameters', async () => {
  const { download } = await historyOf();
  const statuses = [
    await download('', 'wrong'),
    await download('', (await server.withRole('DEVICE')).key),
    await download('', (await server.withRole('VIEWER')).key),
  ];
  expect(statuses.map(({ status }) => status)).toEqual([401, 403, 200]);
  expect(await (await download('kind=crossing')).text()).toContain('Did you mean \\"kinds\\"');
  expect(await (await download('since=yesterday')).text()).toContain('must be a time with its zone');
});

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
