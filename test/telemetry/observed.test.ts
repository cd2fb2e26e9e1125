import { join } from 'node:path';
import { findConflicts } from '../../src/model/find-conflicts';
import { compile } from '../../src/model/problem/problem';
import { Random } from '../../src/model/random';
import { movementsOf } from '../../src/model/trips';
import { observeConflicts } from '../../src/services/telemetry/observe-conflicts';
import { nodeFixes, noisyFixes } from '../support/driving';
import { example, examplePath, readJsonFile, root } from '../support/examples';
import { startTestServer, type TestServer } from '../support/server';
import { startServerProcess } from '../support/server-process';
import { siteOn } from '../support/telemetry';

let one: TestServer;
let two: TestServer;
beforeAll(async () => {
  one = await startTestServer();
  two = await startTestServer({ databaseUrl: one.databaseUrl });
});

const scenario = example('decline');
const schedule = readJsonFile(join(root, 'test/fixtures/check-cases/decline.schedule.json'));
const driven = (untilSeconds) =>
  movementsOf(scenario, schedule).filter(({ visits }) => visits[0].depart < untilSeconds);
const declineOn = (server) => siteOn(server, readJsonFile(examplePath('decline')), Date.now() - 86_400_000);

/** Sends batches to both servers by turns, and has the tracks looked at after each, as happens when fixes come live. */
async function send(site, batches) {
  for (const [at, batch] of batches.entries()) {
    const { deps } = at % 2 ? one : two;
    const reports = batch.map(({ vehicleId, atMs, ...reading }) => ({ senderId: vehicleId, atMs, reading }));
    const faults = await deps.telemetry.ingest.accept(
      { networkId: site.networkId, protocol: 'adit' },
      reports,
    );
    expect(faults.filter(Boolean)).toEqual([]);
    await observeConflicts(deps.store, site.networkId, await deps.telemetry.networks.get(site.networkId), 0);
  }
}
const inBatches = (fixes, size) =>
  Array.from({ length: Math.ceil(fixes.length / size) }, (_, at) => fixes.slice(at * size, (at + 1) * size));
const shuffled = (items, random) =>
  items
    .map((item) => [random.next(), item])
    .sort((a, b) => a[0] - b[0])
    .map(([, item]) => item);
const inWords = async (site) =>
  (await site.conflicts())
    .map(
      ({ kind, node, vehicleIds, at }) =>
        `${(Date.parse(at) - site.startMs) / 1000} ${kind} ${node} ${vehicleIds}`,
    )
    .sort();

test.each([
  ['in order', (fixes) => inBatches(fixes, 12)],
  [
    'shuffled, with repeats',
    (fixes) => inBatches(shuffled([...fixes, ...fixes.slice(0, 100)], new Random(3)), 60),
  ],
])(
  "fixes at nodes that come %s to two servers give exactly the schedule's conflicts",
  async (_, batchesOf) => {
    const site = await declineOn(one);
    const movements = driven(3000);
    await send(site, batchesOf(nodeFixes(movements, site.startMs)));
    const expected = findConflicts(compile(scenario), movements).map(
      ({ kind, node, vehicleIds, atSeconds }) =>
        `${atSeconds} ${kind.replace('On', '_on').toUpperCase()} ${node} ${vehicleIds}`,
    );
    expect(expected.length).toBeGreaterThan(50);
    expect(await inWords(site)).toEqual(expected.sort());
  },
);

test('dense noisy fixes give the same history live, or with a hole filled late, as in one upload', async () => {
  const [whole, live, holed] = [await declineOn(one), await declineOn(one), await declineOn(one)];
  const fixesOf = ({ startMs }) =>
    noisyFixes(scenario, driven(200), startMs, { random: new Random(5), hertz: 1 }).filter(
      ({ atMs }) => atMs < startMs + 800_000,
    );
  await send(whole, [fixesOf(whole)]);
  await send(live, inBatches(fixesOf(live), 150));
  const isInHole = ({ vehicleId, atMs }) =>
    vehicleId === 'TRUCK-04' && atMs > holed.startMs + 200_000 && atMs < holed.startMs + 700_000;
  await send(holed, [fixesOf(holed).filter((fix) => !isInHole(fix))]);
  const withHole = await inWords(holed);
  await send(holed, inBatches(fixesOf(holed).filter(isInHole), 100));

  const expected = await inWords(whole);
  expect(withHole.length).toBeLessThan(expected.length);
  expect(await inWords(live)).toEqual(expected);
  expect(await inWords(holed)).toEqual(expected);
});

test('a late fix corrects a conflict under its id, or withdraws it, and subscribers are told', async () => {
  const { networkId, fix, at, report, conflicts } = await siteOn(one);
  const news = two.subscribe(`subscription { conflictsUpdated(filter: { networkId: "${networkId}" }) {
    isSnapshot withdrawnIds recorded { id at vehicleIds description } } }`);
  expect(await news.until()).toEqual({ isSnapshot: true, recorded: [], withdrawnIds: [] });

  await report([fix('A', 0, 'P'), fix('A', 100, 'N'), fix('B', 52, 'J')]);
  const [{ id, ...first }] = (await news.until(({ recorded }) => recorded.length)).recorded;
  expect(first).toEqual({
    at: at(52),
    vehicleIds: ['A', 'B'],
    description: 'vehicle A and vehicle B cross at junction J',
  });

  await report([fix('A', 10, ['P', 'J', 0])]);
  await news.until(({ recorded }) => recorded[0]?.at === at(55));
  expect(await conflicts()).toMatchObject([
    { id, origin: 'OBSERVED', at: at(55), vehicleIds: ['B', 'A'], shiftId: null },
  ]);

  await report([fix('A', 30, 'J')]);
  expect((await news.until(({ withdrawnIds }) => withdrawnIds.length)).withdrawnIds).toEqual([id]);
  expect(await conflicts()).toEqual([]);
  news.close();
});

test('overtaking a vehicle that stands on a segment for hours is found when that one leaves', async () => {
  const { fix, at, report, conflicts } = await siteOn(one, undefined, Date.now() - 86_400_000);
  const standing = Array.from({ length: 180 }, (_, minute) => fix('A', 10 + 60 * minute, ['J', 'N', 50]));
  await report([
    fix('A', 0, 'J'),
    ...standing,
    fix('B', 100, 'J'),
    fix('B', 120, 'N'),
    fix('B', 160, 'BAY'),
    fix('B', 180, 'FACE'),
  ]);
  await report([fix('C', 90, 'N'), fix('C', 115, 'J')]);
  expect(await conflicts()).toEqual([]);
  await report([fix('A', 10_800, 'N')]);
  expect(await conflicts()).toMatchObject([
    { kind: 'OVERTAKING', at: at(10_800), vehicleIds: ['B', 'A'], headOnRisk: true },
  ]);
});

test('an upload that spans weeks is worked through, over several turns if need be', async () => {
  const { fix, report, conflicts } = await siteOn(one, undefined, Date.now() - 40 * 86_400_000);
  const meetings = Array.from({ length: 60 }, (_, at) => [
    fix('A', at * 20_000, 'J'),
    fix('B', at * 20_000 + 5, 'J'),
  ]);
  await report(meetings.flat());
  expect((await conflicts()).map(({ at }) => at)).toEqual(meetings.map(([, later]) => later.at));
});

test('after a kill, what was acknowledged is there, and each conflict is recorded once', async () => {
  const killed = await startServerProcess();
  const { fix, report, conflicts, positions } = await siteOn(killed);
  await report([fix('A', 0, 'J'), fix('B', 5, 'J')]);
  const [before] = await conflicts();
  await report([fix('A', 20, 'N'), fix('A', 60, 'BAY'), fix('C', 30, 'BAY'), fix('C', 70, 'N')]);
  await killed.kill();

  const restarted = await startTestServer({ databaseUrl: killed.databaseUrl });
  expect(await positions(restarted)).toMatchObject([{ node: 'BAY' }, { node: 'J' }, { node: 'N' }]);
  await report([fix('A', 0, 'J'), fix('B', 6, ['J', 'S', 5])], restarted);
  expect(await conflicts({}, restarted)).toMatchObject([before, { kind: 'HEAD_ON', vehicleIds: ['A', 'C'] }]);
});

test('neither server logged a failure', () => {
  expect([...one.logged, ...two.logged].filter(({ level }) => level !== 'info')).toEqual([]);
});
