// Files as people have them, each of a kind that is easily misread.
import fc from 'fast-check';
import { writeExport } from '../../src/formats/write-export';
import { toGeoPosition } from '../../src/model/geo';
import { example } from '../support/examples';
import {
  drawn,
  dxf,
  faultsOf,
  geoJson,
  inputFile,
  lengthsOf,
  read,
  roadsOf,
  scenarioOf,
  warningsOf,
} from './support';

const { line, point, text } = dxf;
const codesOf = (files, options = {}) => read(files, options).warnings.map(({ code }) => code);

describe('units', () => {
  test('are named, and a size that no site has is doubted', () => {
    const file = inputFile('metres-marked-inches.dxf');
    expect(read(file).units).toMatchObject([{ unit: 'inches' }]);
    expect(warningsOf(file)).toEqual([
      'Read as inches, the drawing has only 135 m of road. If it is in metres, give --units m, which makes 5,300 m of road.',
    ]);
    expect([lengthsOf(file, { units: 'm' }), warningsOf(file, { units: 'm' })]).toEqual([
      [300, 2000, 3000],
      [],
    ]);
    expect(warningsOf(drawn([line([0, 0], [900_000, 0])]))).toEqual([
      expect.stringMatching(/900 km across.*--units mm, which makes 900 m/),
    ]);
    expect(warningsOf(drawn([line([0, 0], [900_000, 0])], { units: 4 }))).toEqual([]);
  });

  test('that leave no road are a fault that says so', () => {
    expect(faultsOf(drawn([line([0, 0], [600, 0])], { units: 4 }))).toEqual([
      expect.stringMatching(/no road.*--units m/),
    ]);
  });

  test('of a table are named too', () => {
    const { units, warnings } = read({ 'a.csv': 'From,To,Length,Speed limit (mph)\nA,B,1.25,9\nB,C,0.4,9' });
    expect(units).toEqual([
      { file: 'a.csv', unit: 'm', message: 'Length was read in m, as its heading names no unit.' },
    ]);
    expect(warnings).toMatchObject([{ code: 'DOUBTFUL_SIZE' }]);
  });
});

describe('GeoJSON', () => {
  const inSystem = (name, ...coordinates) => ({
    'a.geojson': geoJson([['LineString', coordinates]], { crs: { type: 'name', properties: { name } } }),
  });

  test.each(['us-feet.geojson', 'xian-1980.geojson'])('%s is 1,000 m', (name) => {
    expect(lengthsOf(inputFile(name))).toEqual([expect.closeTo(1000, 1)]);
  });

  // The points are a geodesic of 1,000 m from 46.5° N 9° E and from 60° N 10° E, as PROJ projects it.
  test('a grid is kept, tied to the earth, and its scale is taken out of the lengths', () => {
    const { nodes, segments, geoReference } = scenarioOf(
      inSystem('EPSG:32632', [500_000, 5_149_603.36], [500_642.53, 5_150_369.1]),
    );
    expect([nodes[0].x, segments[0].lengthMeters]).toEqual([500_000, expect.closeTo(1000, 1)]);
    expect(toGeoPosition(geoReference!, nodes[0] as any)).toEqual({
      latitude: expect.closeTo(46.5, 6),
      longitude: expect.closeTo(9, 6),
    });
    expect(
      lengthsOf(
        inSystem(
          'http://www.opengis.net/def/crs/EPSG/0/3395',
          [1_113_194.91, 8_362_698.55],
          [1_114_477.52, 8_364_226.83],
        ),
      ),
    ).toEqual([expect.closeTo(1000, 1)]);
  });

  test.each([
    ['EPSG:999999', 'is not known'],
    ['EPSG:4978', 'is neither a map grid nor in degrees'],
    ['EPSG:4087', 'work out in different ways'],
    ['ESRI:102718', 'is not known'],
  ])('%s is refused, unless the units are named', (name, cause) => {
    expect(faultsOf(inSystem(name, [0, 0], [1000, 0]))).toEqual([expect.stringContaining(cause)]);
    expect(lengthsOf(inSystem(name, [0, 0], [1000, 0]), { units: 'ft' })).toEqual([304.8]);
  });

  test('Web Mercator is corrected even where the units are named', () => {
    expect(lengthsOf(inSystem('EPSG:3857', [0, 8_399_738], [1000, 8_399_738]), { units: 'm' })).toEqual([
      expect.closeTo(501.3, 1),
    ]);
  });

  test('a datum whose shift is not known is told, as it moves the site', () => {
    expect(codesOf(inputFile('xian-1980.geojson'))).toEqual(['ROUGH_PLACE']);
    expect(codesOf(inputFile('us-feet.geojson'))).toEqual([]);
  });

  test('a grid that is named wrongly gives its unit, but no place on the earth', () => {
    const { scenario, warnings } = read(inSystem('EPSG:2056', [0, 0], [1000, 0]));
    expect([scenario!.geoReference, roadsOf(scenario!), warnings]).toMatchObject([
      undefined,
      ['N1-N2 1000'],
      [{ code: 'UNITS' }],
    ]);
  });

  test('one way "-1" runs against the line', () => {
    const { nodes, segments } = scenarioOf(inputFile('oneway-minus1.geojson'));
    expect(segments).toMatchObject([{ from: nodes[0].id, oneWay: true }]);
    expect(nodes[0].x! - nodes[1].x!).toBeCloseTo(76.76, 1);
  });

  test('properties and points that are not read are listed', () => {
    const file = geoJson([
      [
        'LineString',
        [
          [0, 0],
          [500, 0],
        ],
        { fid: 1, surface: 'gravel' },
      ],
      ['Point', [9, 0]],
    ]);
    expect(warningsOf({ 'a.json': file })).toEqual([
      expect.stringContaining('left out: "surface"'),
      expect.stringContaining('1 point'),
    ]);
  });

  test('heights, gradients and sizes come back from an export', () => {
    const scenario = example('drill-and-blast');
    scenario.nodes.forEach((node, at) => Object.assign(node, { z: at, chainageMeters: at }));
    Object.assign(scenario.segments[0], { bends: [{ x: 1, y: 2, z: 3 }], maxHeightMeters: 4, noLink: true });
    const { scenario: back, warnings } = read({ 'a.geojson': writeExport('network-geojson', { scenario }) });
    expect([back!.nodes, back!.segments, warnings]).toEqual([scenario.nodes, scenario.segments, []]);
  });
});

describe('heights', () => {
  test('give nodes their z, and a ramp its gradient', () => {
    const { nodes, segments } = scenarioOf(inputFile('ramp.dxf'));
    expect(nodes.map(({ z }) => z)).toEqual([100, 50, 50, 50]);
    expect(segments.map(({ lengthMeters, gradientPercent }) => [lengthMeters, gradientPercent])).toEqual([
      [403.113, -12.5],
      [200, undefined],
      [300, undefined],
    ]);
    expect(scenarioOf(drawn([line([0, 0], [100, 0])])).nodes[0]).not.toHaveProperty('z');
  });

  test('that make a shaft, or an uneven slope, are told', () => {
    const vertex = (x, z) => [0, 'VERTEX', 10, x, 20, 0, 30, z];
    const files = drawn([
      0,
      'POLYLINE',
      70,
      8,
      vertex(0, 0),
      vertex(100, 0),
      vertex(200, -14),
      line([200, 0, -14], [200, 0, 80]),
    ]);
    expect(scenarioOf(files).segments.map(({ gradientPercent }) => gradientPercent)).toEqual([-7, undefined]);
    expect(warningsOf(files)).toEqual([
      expect.stringContaining('steeper than 45°'),
      expect.stringContaining('(0.0, 0.0) and (200.0, 0.0) changes its gradient'),
    ]);
  });

  test('a named junction with a step in it is one node', () => {
    expect(roadsOf(scenarioOf(inputFile('named-junction-step.dxf')))).toEqual([
      'N1-S1 50',
      'S1-N2 50',
      'S1-N4 50',
    ]);
  });

  test('no tangle of short legs and stations, as in a cave, is refused', () => {
    const station = fc.tuple(
      ...[12, 12, 6].map((max) => fc.integer({ min: 0, max }).map((halves) => halves / 2)),
    );
    fc.assert(
      fc.property(fc.array(station, { minLength: 4, maxLength: 14 }), (stations) => {
        const legs = stations.map((at, index) => [
          line(stations[index - 1] ?? [-50, 0, 0], at),
          point(at),
          text(at, `S${index}`),
        ]);
        expect(faultsOf(drawn(legs))).toEqual([]);
      }),
      { numRuns: 60, seed: 1 },
    );
  });
});

describe('lines that cross in a drawing with no heights', () => {
  const cross = (first, second) => drawn([line([0, 0], [100, 0], first), line([50, -50], [50, 50], second)]);

  test('are joined with a warning, unless that is turned off', () => {
    expect([lengthsOf(cross('A', 'A')), codesOf(cross('A', 'A'))]).toEqual([[50, 50, 50, 50], ['CROSSINGS']]);
    expect(lengthsOf(cross('A', 'A'), { joinCrossings: false })).toEqual([100, 100]);
  });

  test('are not joined where layers or properties name two levels', () => {
    expect(lengthsOf(cross('CL Level 1', 'CL_LEVEL_2'))).toEqual([100, 100]);
    const file = (properties) => ({
      'a.json': geoJson([
        [
          'LineString',
          [
            [0, 0],
            [500, 0],
          ],
        ],
        [
          'LineString',
          [
            [250, -250],
            [250, 250],
          ],
          properties,
        ],
      ]),
    });
    expect(
      [{ layer: '-1' }, { Level: 2 }, { layer: 'Roads' }].map(
        (properties) => lengthsOf(file(properties)).length,
      ),
    ).toEqual([2, 2, 4]);
  });
});

test('opposed paths of openTCS are one lane, for one vehicle at a time', () => {
  expect(read(inputFile('opposed-paths.xml'))).toMatchObject({
    scenario: { segments: [{ lengthMeters: 200, lanes: 1, oneWay: false, capacity: 1 }] },
    warnings: [],
  });
});

test('a link between two levels of a LIF layout is given a length', () => {
  const file = inputFile('levels.lif.json');
  expect([roadsOf(scenarioOf(file)), codesOf(file)]).toEqual([['A-B 50', 'B-C 1', 'C-D 50'], ['NO_LENGTH']]);
});

test('a curve of short pieces is told, is merged if asked, and stays merged the next week', () => {
  const at = (step) => [60 * Math.cos(step / 20), 60 * Math.sin(step / 20)];
  const files = drawn(Array.from({ length: 30 }, (_, step) => line(at(step), at(step + 1))));
  expect(warningsOf(files)).toEqual([
    expect.stringMatching(/take 30 s, and one segment with bends 11 s.*--merge-chains/),
  ]);
  const merged = scenarioOf(files, { mergeChains: true });
  expect([roadsOf(merged), merged.segments[0].bends!.length]).toEqual([['N1-N31 90'], 29]);
  expect(scenarioOf(files, { onto: merged })).toEqual(merged);
});
