import { startTestServer, type TestServer } from '../support/server';
import { planOn } from '../support/shift';
import { firstWeek, weeklyDrawing } from '../support/weekly-drawing.cjs';

let server: TestServer;
beforeAll(async () => (server = await startTestServer()));

const FLEET = {
  name: 'vehicles.csv',
  contentBase64: Buffer.from('id,speed (km/h)\nA,20\nB,20\nD,9\n').toString('base64'),
};
const SCENARIO =
  'scenario { id version timeZone nodes { id } vehicles { id speedKph } trips { id } network { version } }';

async function preview(input) {
  const text = `query($input: FilesInput!) { previewFiles(input: $input) {
    faults { message } units { file unit } shiftEffects changes { kind list entryId points { x y } was { x y } } } }`;
  return (await server.query(text, { input })).previewFiles;
}

test("next week's drawing is previewed with what it moves, adds and does to the shift, and stores nothing", async () => {
  const { scenarioId, networkId } = await server.importScenario(firstWeek());
  await server.mutate('startShift', { scheduleId: (await planOn(server, scenarioId)).id });
  const { changes, faults, units, shiftEffects } = await preview({
    files: [weeklyDrawing(4)],
    ontoScenarioId: scenarioId,
  });
  expect({ faults, units }).toEqual({ faults: [], units: [{ file: 'week-4.dxf', unit: 'metres' }] });
  expect(changes).toContainEqual({
    kind: 'MOVED',
    list: 'nodes',
    entryId: 'SOUTH',
    points: [{ x: 520, y: 0 }],
    was: [{ x: 400, y: 0 }],
  });
  expect(changes.filter(({ kind }) => kind === 'ADDED').map(({ list }) => list)).toEqual([
    'nodes',
    'nodes',
    'segments',
  ]);
  expect(changes.filter(({ kind }) => kind === 'GONE')).toEqual([]);
  expect(shiftEffects).toContainEqual(expect.stringContaining('sends nobody there'));
  expect((await server.query(`{ network(id: "${networkId}") { version } }`)).network.version).toBe(1);
});

test('a table of vehicles replaces the fleet and nothing else', async () => {
  const { scenarioId } = await server.importScenario(firstWeek());
  const input = { files: [FLEET], ontoScenarioId: scenarioId, expectedVersion: 1 };
  expect((await server.mutate('importFiles', input, SCENARIO)).scenario).toEqual({
    ...{ id: scenarioId, version: 2, timeZone: 'Europe/Zurich', network: { version: 2 } },
    nodes: firstWeek().nodes.map(({ id }) => ({ id })),
    vehicles: [
      { id: 'A', speedKph: 20 },
      { id: 'B', speedKph: 20 },
      { id: 'D', speedKph: 9 },
    ],
    trips: [{ id: 'south' }, { id: 'north' }],
  });
  expect((await server.attempt('importFiles', input)).userErrors).toMatchObject([{ code: 'STALE_VERSION' }]);
});

test("a table for a network makes a new scenario on that network's roads", async () => {
  const { networkId } = await server.importScenario(firstWeek());
  const { scenario } = await server.mutate('importFiles', { files: [FLEET], networkId }, SCENARIO);
  expect(scenario).toMatchObject({
    version: 1,
    timeZone: 'Europe/Zurich',
    trips: [],
    network: { version: 2 },
  });
  expect([scenario.nodes.length, scenario.vehicles.length]).toEqual([6, 3]);
});
