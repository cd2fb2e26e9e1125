import { join } from 'node:path';
import { groupBy } from '../../src/model/collections';
import { findConflicts } from '../../src/model/find-conflicts';
import { compile } from '../../src/model/problem/problem';
import { Random } from '../../src/model/random';
import { movementsOf } from '../../src/model/trips';
import { absorb } from '../../src/tracking/absorb';
import { sightingOf } from '../../src/tracking/fix';
import { conflictsInTracks } from '../../src/tracking/observed-conflicts';
import { Atlas } from '../../src/tracking/atlas';
import { fixAt } from '../../src/tracking/replay';
import { nodeFixes, noisyFixes } from '../support/driving';
import { example, readJsonFile, root } from '../support/examples';
import { smallSite } from '../support/small-site';

const START_MS = 1_790_000_000_123;

function observe(scenario, fixes, restrictions: any[] = []) {
  const atlas = new Atlas(scenario);
  let sequence = 0;
  const tracks = [...groupBy<string, any>(fixes, ({ vehicleId }) => vehicleId)].map(([vehicleId, own]) => {
    const readings = own.map((fix, at) => ({ atMs: fix.atMs, reading: fix, fingerprint: at }));
    const context = { atlas, vehicleId, memory: {}, neighbours: [], nextSequence: () => ++sequence };
    const { steps, memory } = absorb(context, readings);
    return {
      vehicle: atlas.vehicle(vehicleId),
      steps: steps.map(({ step }) => step!),
      last: sightingOf(memory.sighted!)!,
    };
  });
  return conflictsInTracks({ atlas, clearances: scenario.rules, restrictions }, tracks);
}

function checkCase(name) {
  const scenario = example(name);
  const schedule = readJsonFile(join(root, `test/fixtures/check-cases/${name}.schedule.json`));
  const movements = movementsOf(scenario, schedule);
  return { scenario, movements, expected: findConflicts(compile(scenario), movements) };
}

/** Each entry is a vehicle, seconds, and a node or a segment's ends with an offset. */
const fixesOf = (...entries) =>
  entries.map(([vehicleId, seconds, from, to, offsetMeters]) => ({
    vehicleId,
    atMs: START_MS + seconds * 1000,
    ...(to ? { from, to, offsetMeters } : { node: from }),
  }));
const seen = (...entries) =>
  observe(smallSite(), fixesOf(...entries)).map(({ kind, node, atMs }) => [
    kind,
    node,
    (atMs - START_MS) / 1000,
  ]);

test.each(['xie-2026', 'decline', 'twin-bore'])(
  'fixes at the nodes of %s show the conflicts of its schedule',
  (name) => {
    const { scenario, movements, expected } = checkCase(name);
    const observed = observe(scenario, nodeFixes(movements, START_MS));
    const words = ({ kind, node, vehicleIds }, seconds) => `${seconds} ${kind} ${node} ${vehicleIds}`;
    expect(observed.map((found) => words(found, (found.atMs - START_MS) / 1000)).sort()).toEqual(
      expected.map((found) => words(found, found.atSeconds)).sort(),
    );
  },
);

test.each(['decline', 'twin-bore'])(
  'noisy coordinates on %s invent no conflict, and miss no clear one',
  (name) => {
    const { scenario, movements: all } = checkCase(name);
    const movements = all.filter(({ visits }) => visits[0].depart < 5000);
    const real = findConflicts(compile(scenario), movements);
    const shorterBy3 = { junctionClearanceSeconds: 7, opposingClearanceSeconds: 7, followingGapSeconds: 2 };
    const isBriefStay = ({ kind, node, atSeconds }) =>
      kind === 'congestion' &&
      movements.some(({ visits }) =>
        visits.some(
          (visit) => visit.node === node && visit.arrive === atSeconds && visit.depart - atSeconds < 3,
        ),
      );
    const clear = findConflicts(
      compile({ ...scenario, rules: { ...scenario.rules, ...shorterBy3 } }),
      movements,
    ).filter((conflict) => !isBriefStay(conflict));
    const observed = observe(scenario, noisyFixes(scenario, movements, START_MS, { random: new Random(1) }));

    // Noise decides the order of two that leave a segment in the same second.
    const words = ({ kind, vehicleIds }) =>
      `${kind.replace('overtaking', 'following')} ${vehicleIds.toSorted()}`;
    const isSame = (a, b) => words(a) === words(b) && Math.abs(a.atMs - START_MS - b.atSeconds * 1000) < 5000;
    expect(clear.length).toBeGreaterThan(50);
    expect(observed.filter((found) => !real.some((conflict) => isSame(found, conflict)))).toEqual([]);
    expect(clear.filter((conflict) => !observed.some((found) => isSame(found, conflict)))).toEqual([]);
  },
);

test('the time at a junction is interpolated between fixes on either side', () => {
  expect(
    seen(['A', 0, 'P', 'J', 50], ['A', 20, 'J', 'N', 50], ['B', 4, 'S', 'J', 50], ['B', 24, 'J', 'P', 50]),
  ).toEqual([['crossing', 'J', 14]]);
});

test('exactly the clearance apart is no conflict, and a second less is one', () => {
  expect(seen(['A', 0, 'J'], ['B', 10, 'J'])).toEqual([]);
  expect(seen(['A', 0, 'J'], ['B', 9, 'J'])).toEqual([['crossing', 'J', 9]]);
});

test('nothing is interpolated across a long silence', () => {
  const other = [
    ['B', 100, 'BAY'],
    ['B', 140, 'N'],
  ];
  expect(seen(['A', 0, 'N'], ['A', 300, 'BAY'], ...other)).toEqual([['headOn', 'BAY', 100]]);
  expect(seen(['A', 0, 'N'], ['A', 600, 'BAY'], ...other)).toEqual([]);
});

test('a vehicle seen twice at a bay stood there between, unless hours passed', () => {
  const other = [
    ['B', 100, 'BAY'],
    ['B', 160, 'BAY'],
  ];
  expect(seen(['A', 0, 'BAY'], ['A', 900, 'BAY'], ...other)).toEqual([['congestion', 'BAY', 100]]);
  expect(seen(['A', 0, 'BAY'], ['A', 7200, 'BAY'], ...other)).toEqual([]);
});

test('two vehicles inside a single lane are a head-on before either reaches a node', () => {
  expect(seen(['A', 0, 'N', 'BAY', 10], ['B', 25, 'BAY', 'N', 10])).toEqual([['headOn', 'BAY', 25]]);
});

test('vehicles first seen on a segment have not been seen at its junction', () => {
  expect(seen(['A', 0, 'J', 'N', 80], ['B', 1, 'J', 'S', 80], ['C', 2, 'J', 'N', 20])).toEqual([]);
});

test('turning back in a single lane starts a new use of it', () => {
  const follower = [
    ['B', 20, 'N'],
    ['B', 45, 'N', 'BAY', 30],
  ];
  expect(seen(['A', 0, 'N'], ['A', 30, 'N', 'BAY', 150], ['A', 40, 'BAY', 'N', 80], ...follower)).toEqual([
    ['headOn', 'BAY', 40],
  ]);
});

test('a vehicle seen only on reaching a face stood there, and was not on the road meanwhile', () => {
  const first = [
    ['A', 0, 'BAY'],
    ['A', 20, 'FACE'],
    ['A', 260, 'BAY'],
  ];
  expect(seen(...first, ['B', 100, 'BAY'], ['B', 120, 'FACE'])).toEqual([]);
});

test.each([240, 600, 3000])('a head-on just after a dwell of %d s is found, and replay shows it', (dwell) => {
  const own = [
    ['A', 0, 'BAY'],
    ['A', 20, 'FACE'],
    ['A', 40 + dwell, 'BAY'],
  ];
  expect(seen(...own, ['B', 30 + dwell, 'BAY'], ['B', 50 + dwell, 'FACE'])).toEqual([
    ['headOn', 'BAY', 30 + dwell],
  ]);

  const [earlier, before, after] = fixesOf(...own).map(({ vehicleId, atMs, node }: any, sequence) => ({
    vehicleId,
    atMs,
    sequence,
    match: 'stated' as const,
    place: { node },
  }));
  const placeAt = (seconds) =>
    fixAt(new Atlas(smallSite()), START_MS + 1000 * seconds, before, after, earlier).place;
  expect(placeAt(dwell)).toEqual({ node: 'FACE' });
  expect(placeAt(30 + dwell)).toMatchObject({ from: 'FACE', to: 'BAY' });
});

test('an overtaking is a head-on risk only while another comes the other way', () => {
  const pass = [
    ['A', 0, 'J'],
    ['A', 100, 'N'],
    ['B', 20, 'J'],
    ['B', 40, 'N'],
  ];
  const risks = (...more) =>
    observe(smallSite(), fixesOf(...pass, ...more))
      .filter(({ kind }) => kind === 'overtaking')
      .map(({ headOnRisk }) => headOnRisk);
  expect(risks(['C', 35, 'N'], ['C', 55, 'J'])).toEqual([true]);
  expect(risks(['C', 45, 'N'], ['C', 65, 'J'])).toEqual([false]);
});

test('a narrowed segment is a single lane while the narrowing lasts', () => {
  const fixes = fixesOf(['A', 0, 'J'], ['A', 40, 'N'], ['B', 10, 'N'], ['B', 50, 'J']);
  const narrowed = (seconds) => [
    { type: 'narrow', from: 'J', to: 'N', sinceSeconds: START_MS / 1000 + seconds },
  ];
  expect(observe(smallSite(), fixes, narrowed(-5)).map(({ kind }) => kind)).toEqual(['headOn']);
  expect(observe(smallSite(), fixes, narrowed(60))).toEqual([]);
});

test('where two ways are as likely, no visit to a junction is invented', () => {
  const scenario = example('xie-2026');
  const waiting = (node) => fixesOf(['2', 0, node], ['2', 900, node]);
  for (const corner of ['13', '0'])
    expect(observe(scenario, [...fixesOf(['1', 100, '12'], ['1', 280, '1']), ...waiting(corner)])).toEqual(
      [],
    );
});
