import { checkSchedule } from '../../src/model/check';
import { parseScenario } from '../../src/model/parse-scenario';
import { Random } from '../../src/model/random';
import { solve } from '../../src/planning/solve';
import { DEFAULT_LIMITS } from '../../src/services/limits';
import { saveScenario } from '../../src/services/scenarios/scenarios';
import { loadNetwork } from '../../src/store/networks';
import { currentScenarioVersion, loadScenario } from '../../src/store/scenarios';
import { insertSchedule, loadSchedule } from '../../src/store/schedules';
import { createDatabase, openStore, silentLog, sql } from '../support/database';
import { example } from '../support/examples';
import { randomScenario } from '../support/random-scenario';
import { smallSite, smallSiteDocument } from '../support/small-site';

let core;
beforeAll(async () => {
  const url = await createDatabase();
  await sql(url, `ALTER DATABASE ${new URL(url).pathname.slice(1)} SET TimeZone = 'Asia/Shanghai'`);
  core = { store: await openStore(url), log: silentLog, limits: DEFAULT_LIMITS };
});
afterAll(() => core.store.close());

const storedAndRead = async (scenario) => loadScenario(core.store, await saveScenario(core, scenario));

test('scenarios come back as they were, in their order', async () => {
  const random = [1, 2, 3, 4, 5].map((seed) => randomScenario(seed, { nodes: 14, demands: 2 }));
  for (const scenario of [example('xie-2026'), example('district'), ...random])
    expect(await storedAndRead(scenario)).toEqual(scenario);
});

test('every optional field, awkward text and every digit of a number come back', async () => {
  const random = new Random(1);
  const number = () => random.between(1, 1e9) / 7919 / 10 ** random.between(3, 12);
  const [portal, site] = ['"\'\\ {,} $1', '隧道 🚧 NULL'];
  const bends = Array.from({ length: 200 }, () => ({ x: number(), y: -number() * 1e22 }));
  const plain = Array.from({ length: 200 }, (_, at) => ({ id: `00${at}`, x: number(), y: 1e300 * number() }));
  const scenario = parseScenario({
    name: "Robert'); DROP TABLE nodes; --",
    timeZone: 'Europe/Zurich',
    geoReference: { latitude: 0, longitude: 0.1 + 0.2, rotationDegrees: -12.5 },
    rules: {
      maxDepartureGapSeconds: 900,
      horizonSeconds: 9000,
      maxConflicts: { headOn: 0 },
      holding: 'bays',
    },
    nodes: [
      { id: site, kind: 'site', readers: [], capacity: 2 },
      { id: portal, kind: 'portal', readers: [site] },
      ...plain,
    ],
    segments: [
      { from: site, to: portal, lengthMeters: number(), speedLimitKph: 0.1 + 0.7, capacity: 3, bends },
    ],
    vehicles: [{ id: 'null', speedKph: 20 / 3, capacity: 1 / 3, home: portal }],
    trips: [{ id: '__proto__', vehicle: 'null', from: portal, site }],
    demands: [{ id: 'd', site, quantity: 2 / 3, loadedLeg: 'outbound' }],
  });
  expect(await storedAndRead(scenario)).toEqual(scenario);
});

test('a schedule comes back with the trips that were made for demands', async () => {
  const scenario = randomScenario(3, { demands: 2 });
  const { trips } = solve(scenario, { iterations: 5 }).front[0];
  expect(trips.some((trip) => trip.demand)).toBe(true);
  const { versionId } = await currentScenarioVersion(core.store, await saveScenario(core, scenario));
  const figures = checkSchedule(scenario, { trips });
  const id = await core.store.transaction((transaction) =>
    insertSchedule(transaction, { scenarioVersionId: versionId }, { trips }, figures),
  );
  expect(await loadSchedule(core.store, id)).toMatchObject({
    schedule: JSON.parse(JSON.stringify({ trips })),
    scenario: JSON.parse(JSON.stringify(scenario)),
  });
});

test('a network goes by the rules of its latest scenario', async () => {
  const { networkId } = await currentScenarioVersion(core.store, await saveScenario(core, smallSite()));
  await saveScenario(core, smallSite({ rules: { followingGapSeconds: 42 } }), { networkId });
  expect(await loadNetwork(core.store, networkId)).toMatchObject({
    version: 1,
    timeZone: smallSiteDocument().timeZone,
    rules: { followingGapSeconds: 42 },
  });
});

test('a failure at the last row stores nothing', async () => {
  const scenario = smallSite();
  scenario.trips[1].vehicle = 'not in the fleet';
  const { network } = core.store.prisma;
  const before = await network.count();
  await expect(saveScenario(core, scenario)).rejects.toThrow(/foreign key/i);
  expect(await network.count()).toBe(before);
});

test('times are right on a database whose own zone is not UTC', async () => {
  const at = new Date('2026-03-01T06:00:00Z');
  await core.store.prisma.milestone.create({ data: { name: 'zone', at } });
  expect(await sql(core.store.url, "SELECT at FROM milestones WHERE name = 'zone'")).toEqual([{ at }]);
});
