// Files of a given number of segments or lines, in each format.
import { writeExport } from '../../dist/formats/write-export.js';
import { readScenario } from '../../dist/index.js';

const range = (count) => Array.from({ length: count }, (_, at) => at);

/** One long bore with a cross-cut every 20 m, each of which ends 0.3 m short of the bore and of a second one. */
function ladder(count) {
  const rungs = range(Math.round(count / 2));
  return [
    [
      [0, 0],
      [20 * rungs.length, 0],
    ],
    ...rungs.map((at) => [
      [20 * at + 0.2, 30],
      [20 * at + 20, 30],
    ]),
    ...rungs.map((at) => [
      [20 * at + 10, 0.3],
      [20 * at + 10, 29.7],
    ]),
  ];
}

/** Room and pillar, turned against the axes: long lines that make `count` segments by crossing. */
function grid(count) {
  const side = Math.round(Math.sqrt(count / 2));
  const turned = (x, y) => [20 * (0.8 * x - 0.6 * y), 20 * (0.6 * x + 0.8 * y)];
  return range(side).flatMap((at) => [
    [turned(at, -1), turned(at, side)],
    [turned(-1, at), turned(side, at)],
  ]);
}

function dxf(lines) {
  const entities = lines.map(([[x1, y1], [x2, y2]]) =>
    ['0', 'LINE', 8, 'Axis', 10, x1, 20, y1, 11, x2, 21, y2].join('\n'),
  );
  return ['0\nSECTION\n2\nENTITIES', ...entities, '0\nENDSEC\n0\nEOF\n'].join('\n');
}

function geoJson(lines) {
  const features = lines.map((line) => ({
    type: 'Feature',
    properties: { lanes: 1 },
    geometry: { type: 'LineString', coordinates: line.map(([x, y]) => [8 + y / 111_000, x / 111_000]) },
  }));
  return JSON.stringify({ type: 'FeatureCollection', crs: { properties: { name: 'CRS84' } }, features });
}

function chain(count) {
  return {
    nodes: range(count + 1).map((at) => ({ id: `P${at}`, x: at, y: 0 })),
    segments: range(count).map((at) => ({ from: `P${at}`, to: `P${at + 1}`, lengthMeters: 12.5 })),
  };
}

export const INPUTS = {
  'DXF, ends to join': (count) => dxf(ladder(count)),
  'DXF, crossings': (count) => dxf(grid(count)),
  'GeoJSON, ends to join': (count) => geoJson(ladder(count)),
  CSV: (count) => ['From;To;Length (m)', ...range(count).map((at) => `P${at};P${at + 1};12,5`)].join('\r\n'),
  Workbook: (count) => writeExport('scenario-xlsx', { scenario: readScenario(chain(count)) }),
  openTCS: (count) =>
    [
      '<model>',
      ...range(count + 1).map((at) => `<point name="P${at}" positionX="${at}" positionY="0"/>`),
      ...range(count).map(
        (at) => `<path sourcePoint="P${at}" destinationPoint="P${at + 1}" length="900" maxVelocity="900"/>`,
      ),
      '</model>',
    ].join('\n'),
  LIF: (count) => {
    const nodes = range(count + 1).map((at) => ({ nodeId: `P${at}`, nodePosition: { x: at, y: 0 } }));
    const edges = range(count).map((at) => ({
      edgeId: `E${at}`,
      startNodeId: `P${at}`,
      endNodeId: `P${at + 1}`,
    }));
    return JSON.stringify({ layouts: [{ nodes, edges }] });
  },
  JSON: (count) => JSON.stringify(chain(count)),
};
