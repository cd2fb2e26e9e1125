import { readFileSync } from 'node:fs';
import { encode } from 'iconv-lite';
import { example, examplePath, sharedPath, testWithShared } from '../support/examples';
import { faultsOf, read, scenarioOf } from './support';

const shared = (name) => ({ [name]: readFileSync(sharedPath(`formats/${name}`)) });

describe('openTCS', () => {
  testWithShared('the demo model has 59 nodes and 75 one-way paths', () => {
    const { nodes, segments, vehicles } = scenarioOf(shared('opentcs-Demo-01.xml'));
    expect([nodes.length, segments.filter(({ oneWay }) => oneWay).length, vehicles]).toEqual([59, 75, []]);
    expect(nodes[1]).toMatchObject({ id: 'Point-0002', kind: 'bay', x: 25, y: 9 });
    expect(segments[0]).toMatchObject({
      from: 'Point-0001',
      to: 'Point-0002',
      lengthMeters: 4.383,
      speedLimitKph: 3.6,
    });
  });

  const path = (from, to, speed, reverse, more = '') =>
    `<path name="${from}${to}" sourcePoint="${from}" destinationPoint="${to}" length="9000" maxVelocity="${speed}" maxReverseVelocity="${reverse}" ${more}/>`;
  const model = (...paths) => ({
    'a.xml': `<model name="M">\n<point name="A" xPosition="1000" yPosition="0"/><point name="B"/>\n${paths.join('\n')}</model>`,
  });

  test.each([
    [[path('A', 'B', 0, 500)], [{ from: 'B', oneWay: true, speedLimitKph: 1.8 }]],
    [[path('A', 'B', 1000, 500)], [{ oneWay: false, lanes: 1, speedLimitKph: 1.8 }]],
    [[path('A', 'B', 1000, 0), path('B', 'A', 1000, 0)], [{ oneWay: false, lanes: 1 }]],
    [[path('A', 'B', 1000, 0, 'locked="true"')], []],
  ])('speeds and locks set the directions: %#', (paths, segments) => {
    expect(scenarioOf(model(...paths))).toMatchObject({ name: 'M', nodes: [{ x: 1 }, {}], segments });
  });

  test('faults have their line', () => {
    expect(faultsOf(model(path('A', 'C', 1, 0)))).toEqual(['a.xml, line 3: There is no node "C".']);
    expect(faultsOf(model('<path>'))).toEqual([
      expect.stringMatching(/^a.xml, line 3: This is not valid XML/),
    ]);
  });
});

describe('LIF', () => {
  testWithShared('the layouts of the example make one network, and opposite edges one segment', () => {
    const { scenario, warnings } = read(shared('lif-example.json'));
    expect(scenario!.nodes.map(({ kind }) => kind)).toEqual(['site', 'site', 'plain']);
    expect(scenario!.segments).toMatchObject([{ lengthMeters: 1414.214, oneWay: false, speedLimitKph: 5.4 }]);
    expect(warnings.at(-1)).toMatchObject({
      code: 'UNCONNECTED',
      place: 'lif-example.json, node "node-003"',
    });
  });

  test('an edge is one-way, and as long as its trajectory', () => {
    const controlPoints = [
      { x: 10, y: 0 },
      { x: 10, y: 10, weight: Math.SQRT1_2 },
      { x: 0, y: 10 },
    ];
    const nodes = [
      { nodeId: 1, nodePosition: { x: '10', y: 0 } },
      { nodeId: '2', nodePosition: { x: 0, y: 10 } },
    ];
    const vehicleTypeEdgeProperties = [{ trajectory: { knotVector: [0, 0, 0, 1, 1, 1], controlPoints } }];
    const edges = [{ edgeId: 'e', startNodeId: '1', endNodeId: '2', vehicleTypeEdgeProperties }];
    expect(scenarioOf({ 'a.lif': { layouts: [{ nodes, edges }] } }).segments).toMatchObject([
      { oneWay: true, lengthMeters: 15.708 },
    ]);
  });
});

describe("a scenario's JSON", () => {
  const text = readFileSync(examplePath('decline'), 'utf8');

  test.each(['utf-8', 'utf-16le', 'utf-16be'])('may be %s with a byte-order mark', (encoding) => {
    expect(scenarioOf({ 'a.json': encode(text, encoding, { addBOM: true }) })).toEqual(example('decline'));
  });

  test('is amended by a table, with a warning', () => {
    const { scenario, warnings } = read({ 'a.json': text, 'fleet.csv': 'id,speed\nTRUCK-01,33' });
    expect(scenario!.vehicles[0]).toEqual({ ...example('decline').vehicles[0], speedKph: 33 });
    expect(warnings).toMatchObject([
      {
        code: 'REPLACED',
        place: 'fleet.csv, row 2, column B',
        message: expect.stringContaining('a.json, line'),
      },
    ]);
  });

  test('keeps the places of its faults beside other files', () => {
    const files = {
      'roads.csv': 'from,to,length\nA,B,1',
      'a.json': '{\n"vehicles": [{"id": "T",\n"speedKph": -1}], "trips": 5}',
    };
    expect(read(files).faults.map(({ place }) => place)).toEqual([
      'a.json, line 3, column 1',
      'a.json, line 3, column 19',
    ]);
  });
});
