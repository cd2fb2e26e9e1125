import { parse } from 'csv-parse/sync';
import { saveConflicts } from '../../src/store/telemetry/conflicts';
import { startTestServer, type TestServer } from '../support/server';
import { siteOn } from '../support/telemetry';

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
