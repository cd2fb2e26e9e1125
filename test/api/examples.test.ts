import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseScenario } from '../../src/model/parse-scenario';
import { root } from '../support/examples';
import { startTestServer, type TestServer } from '../support/server';

let server: TestServer;
beforeAll(async () => {
  server = await startTestServer({ examples: true, runs: 0 });
});

test('a new server has every example, whole', async () => {
  const files = readdirSync(join(root, 'examples')).filter((name) => /^[^.]+\.json$/.test(name));
  expect(files).toEqual(expect.arrayContaining(['drill-and-blast.json', 'crew-and-tip.json']));
  const { scenarios } = await server.query('{ scenarios(first: 20) { nodes { name content } } }');
  expect(scenarios.nodes).toHaveLength(files.length);
  for (const file of files) {
    const example = parseScenario(JSON.parse(readFileSync(join(root, 'examples', file), 'utf8')));
    const { content } = scenarios.nodes.find(({ name }) => name === example.name);
    expect(parseScenario(JSON.parse(content))).toEqual(example);
  }
});

test.each([
  [[], [{ nodes: ['portal', 'face'], needsReadersAt: ['face'] }]],
  [['R2'], []],
])('with the readers %j at its far end, a single lane has the blind blocks %j', async (readers, blind) => {
  const { scenarioId } = await server.importScenario({
    nodes: [
      { id: 'portal', kind: 'portal', readers: ['R1'] },
      { id: 'face', kind: 'site', readers },
    ],
    segments: [{ from: 'portal', to: 'face', lengthMeters: 500, lanes: 1 }],
  });
  const { scenario } = await server.query(
    `{ scenario(id: "${scenarioId}") { blindBlocks { nodes needsReadersAt } } }`,
  );
  expect(scenario.blindBlocks).toEqual(blind);
});
