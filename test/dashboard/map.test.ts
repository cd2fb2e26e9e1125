import { Glide } from '../../src/dashboard/map/glide';
import { transformBetween } from '../../src/dashboard/map/use-drawn';
import { distance, MapGeometry } from '../../src/model/geometry/map-geometry';
import { MapNetwork } from '../../src/model/geometry/map-network';
import { sheetOf } from '../../src/model/geometry/map-sheet';
import { Projection } from '../../src/model/geometry/projection';
import { example } from '../support/examples';

const SIZE = { width: 1400, height: 560 };
const WHOLE = { k: 1, x: 0, y: 0 };

function drawn({ nodes, segments }, move = (node) => node) {
  const network = new MapNetwork({ nodes: nodes.map(move), segments });
  const geometry = new MapGeometry(network);
  const projection = new Projection(geometry.bounds, SIZE, WHOLE, 0);
  return { network, geometry, projection, at: (id) => projection.toScreen(geometry.point(id)!) };
}
const unplaced = ({ id, kind }) => ({ id, kind });

test.each([0, 37, 90, 200])(
  'bores 30 m apart are told apart in a 5 km tunnel that heads %d° from east',
  (degrees) => {
    const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
    const { network, projection, at } = drawn(example('twin-bore'), ({ x, y, ...node }) => ({
      ...node,
      x: 500_000 + x * cos - (y / 4) * sin,
      y: 4_000_000 + x * sin + (y / 4) * cos,
    }));
    expect(distance(at('L2500'), at('R2500'))).toBeGreaterThan(100);
    expect(at('L0').y).toBeCloseTo(at('L5000').y, 0);
    expect(at('L5000').x - at('PORTAL').x).toBeGreaterThan(1200);
    expect(network.nodes.filter(({ id }) => !projection.shows(at(id), 0))).toEqual([]);
  },
);

test('a network that fits the screen keeps its true shape and bearing', () => {
  const { projection, at } = drawn(example('district'));
  expect(projection.stretch).toBe(1);
  expect(at('0.0').x).toBe(at('1.0').x);
});

test('zooming keeps the road under the pointer in place, though the map is stretched', () => {
  const { geometry, at, projection: whole } = drawn(example('twin-bore'));
  const pointer = at('L4000');
  let projection = whole;
  for (const k of [1.5, 4, 30, 2]) {
    const zoom = { k, x: pointer.x * (1 - k), y: pointer.y * (1 - k) };
    projection = new Projection(geometry.bounds, SIZE, zoom, projection.dropAfter(zoom));
    expect(distance(projection.toScreen(geometry.point('L4000')!), pointer)).toBeLessThan(0.01);
  }
});

test('a drawing that is stretched for a small zoom has each node where a new one would, and a large zoom needs a new one', () => {
  const { geometry, at, projection } = drawn(example('twin-bore'));
  const zoomed = (k, x) => new Projection(geometry.bounds, SIZE, { k, x, y: 0 }, 30);
  const [wider, , , taller, right, down] = JSON.parse(
    `[${transformBetween(projection, zoomed(1.3, -200))!.slice(7, -1)}]`,
  );
  const { x, y } = at('L4000');
  const wanted = zoomed(1.3, -200).toScreen(geometry.point('L4000')!);
  expect(distance({ x: x * wider + right, y: y * taller + down }, wanted)).toBeLessThan(0.01);
  expect([zoomed(1.6, -420), zoomed(1, 400)].map((one) => transformBetween(projection, one))).toEqual([
    undefined,
    undefined,
  ]);
});

test.each(['twin-bore', 'decline', 'xie-2026'])(
  '%s without coordinates is laid out with no roads crossing',
  (name) => {
    const { network, at } = drawn(example(name), unplaced);
    const side = (a, b, c) => Math.sign((b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x));
    const lines = network.segments.map(({ from, to }) => [at(from), at(to)]);
    const crossing = lines.filter(([a, b]) =>
      lines.some(([c, d]) => side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0),
    );
    expect(crossing).toEqual([]);
    const gaps = network.nodes.flatMap((a, rank) =>
      network.nodes.slice(rank + 1).map((b) => distance(at(a.id), at(b.id))),
    );
    expect(Math.min(...gaps)).toBeGreaterThan(20);
  },
);

test.each([
  ['one node', [{ id: 'A' }], []],
  [
    'a level line',
    [
      { id: 'A', x: 0, y: 5 },
      { id: 'B', x: 9, y: 5 },
    ],
    [{ from: 'A', to: 'B' }],
  ],
  [
    'nodes all at one point',
    [
      { id: 'A', x: 0, y: 0 },
      { id: 'B', x: 0, y: 0 },
    ],
    [{ from: 'A', to: 'B' }],
  ],
  [
    'parts with no road between',
    [{ id: 'A' }, { id: 'B' }, { id: 'C' }],
    [
      { from: 'A', to: 'B' },
      { from: 'B', to: 'X' },
    ],
  ],
])('%s is drawn on the screen', (_, nodes, segments) => {
  const { projection, at } = drawn({ nodes, segments });
  expect(nodes.filter(({ id }) => !projection.shows(at(id), 0))).toEqual([]);
  expect(new Set(nodes.map(({ id }) => JSON.stringify(at(id)))).size).toBe(nodes.length);
});

test('long names at the edge of a narrow map stay whole', () => {
  const nodes = ['West portal of the north bore', 'East portal of the north bore'].map((id, x) => ({
    id,
    x,
    y: 0,
  }));
  const geometry = new MapGeometry(new MapNetwork({ nodes, segments: [] }));
  const { names } = sheetOf(
    geometry,
    new Projection(geometry.bounds, { width: 600, height: 200 }),
    () => 190,
  );
  expect(names.map(({ at }) => [at.x - at.width / 2, at.x + at.width / 2])).toEqual([
    [0, 200],
    [400, 600],
  ]);
});

const CORNER = {
  nodes: [
    { id: 'A', x: 0, y: 0 },
    { id: 'B', x: 100, y: 100 },
    { id: 'C', x: 0, y: 100 },
  ],
  segments: [
    { from: 'A', to: 'B', lengthMeters: 400, bends: [{ x: 100, y: 0 }] },
    { from: 'B', to: 'C', lengthMeters: 100 },
  ],
};

test("a place follows its segment's bends, from either end", () => {
  const { geometry } = drawn(CORNER);
  expect(geometry.pose({ from: 'A', to: 'B', offsetMeters: 100 })).toMatchObject({ x: 50, y: 0 });
  expect(geometry.pose({ from: 'B', to: 'A', offsetMeters: 100 })).toEqual({
    x: 100,
    y: 50,
    heading: { x: 0, y: -100 },
  });
  expect(geometry.pose({ from: 'A', to: 'C', offsetMeters: 1 })).toBeUndefined();
});

test('a marker glides round a corner, and stops at the last report', () => {
  const { geometry } = drawn(CORNER);
  const [before, after] = [
    { from: 'A', to: 'B', offsetMeters: 360 },
    { from: 'B', to: 'C', offsetMeters: 20 },
  ];
  const glide = new Glide(before, geometry.pose(before)!, 0);
  glide.goTo(after, geometry.pose(after)!, geometry, 1000);
  expect(distance(glide.at(1550), geometry.point('B')!)).toBeLessThan(0.01);
  expect(glide.at(99_000)).toMatchObject({ x: 80, y: 100 });
});
