import { Random } from '../../src/model/random';
import { matchPoint } from '../../src/tracking/match-point';
import { Atlas } from '../../src/tracking/atlas';
import { smallSite } from '../support/small-site';

const small = new Atlas(smallSite());

/** Two bores 3 m apart, joined only at the portal. */
const twin = new Atlas(
  smallSite({
    nodes: [
      { id: 'P', kind: 'portal', x: -50, y: 0 },
      { id: 'L0', x: 0, y: 1.5 },
      { id: 'R0', x: 0, y: -1.5 },
      { id: 'FACE', kind: 'site', x: 1000, y: 1.5 },
      { id: 'R1', kind: 'site', x: 1000, y: -1.5 },
    ],
    segments: [
      { from: 'P', to: 'L0', lengthMeters: 50 },
      { from: 'P', to: 'R0', lengthMeters: 50 },
      { from: 'L0', to: 'FACE', lengthMeters: 1000 },
      { from: 'R1', to: 'R0', lengthMeters: 1000 },
    ],
  }),
);

function drive(
  site,
  points,
  { bearing = undefined as any, route = [] as string[], sigmaMeters = 0, seed = 1 } = {},
) {
  const random = new Random(seed);
  const noise = () =>
    sigmaMeters * Math.sqrt(-2 * Math.log(1 - random.next())) * Math.cos(2 * Math.PI * random.next());
  return points.map(
    ([x, y]) => (bearing = matchPoint(site, { x: x + noise(), y: y + noise() }, bearing, route))?.place,
  );
}

const line = (from, to, step, y = 0) =>
  Array.from({ length: Math.abs(to - from) / step + 1 }, (_, at) => [
    from + Math.sign(to - from) * at * step,
    y,
  ]);
const standing = (x, y, count = 1000) => Array(count).fill([x, y]);
const spots = (places) =>
  places
    .map((place) => place.node ?? `${place.from}>${place.to}`)
    .filter((spot, at, all) => spot !== all[at - 1]);
const on = (from, to, offsetMeters) => ({ place: { from, to, offsetMeters } });

test.each([1, 2, 3, 4, 5])('a noisy trip at 10 Hz passes each place once, in order (seed %d)', (seed) => {
  const points = [
    ...standing(0, 0, 50),
    ...line(0, 500, 0.5),
    ...standing(500, 0),
    ...line(500, 0, 0.5),
    ...standing(0, 0, 50),
  ];
  expect(spots(drive(small, points, { bearing: { place: { node: 'P' } }, sigmaMeters: 1, seed }))).toEqual(
    'P P>J J>N N>BAY BAY BAY>FACE FACE FACE>BAY BAY BAY>N N>J J>P P'.split(' '),
  );
});

test('noise does not flip a vehicle to the parallel bore', () => {
  const places = drive(twin, line(100, 900, 0.5, 1.5), { bearing: on('L0', 'FACE', 99), sigmaMeters: 1 });
  expect(spots(places)).toEqual(['L0>FACE']);
});

test('with no last place, the route settles the bore and the direction', () => {
  expect(drive(twin, [[300, 0.4]], { route: ['P', 'R0', 'R1', 'R0', 'P'] })).toEqual([
    on('R0', 'R1', 300).place,
  ]);
});

test('a wrong first choice of bore is given up', () => {
  const places = drive(twin, [[100, 0.1], ...line(100, 300, 2, -1.5)]);
  expect(spots(places).at(0)).toBe('L0>FACE');
  expect(spots(places).at(-1)).toBe('R0>R1');
});

test('a vehicle that stands in a single lane keeps its direction, and one that turns round is followed', () => {
  expect(spots(drive(small, standing(300, 0), { bearing: on('N', 'BAY', 99), sigmaMeters: 1 }))).toEqual([
    'N>BAY',
  ]);
  expect(spots(drive(small, line(300, 280, 1), { bearing: on('N', 'BAY', 99) }))).toEqual(['N>BAY', 'BAY>N']);
});

test('a vehicle at the stop line of a single lane does not release it', () => {
  const options = { bearing: on('BAY', 'N', 190), sigmaMeters: 1 };
  expect(spots(drive(small, standing(200.5, 0), options))).toEqual(['BAY>N']);
  expect(spots(drive(small, standing(393, 0), { ...options, bearing: on('N', 'BAY', 190) }))).toEqual([
    'N>BAY',
  ]);
});

test('the direction of a vehicle first seen on a segment comes from its movement', () => {
  const first = matchPoint(small, { x: 300, y: 0 }, undefined);
  expect(first?.undirected).toBe(true);
  expect(matchPoint(small, { x: 294, y: 0 }, first)).toMatchObject(on('BAY', 'N', 106));
});

test('lone fixes on the nodes are at the nodes', () => {
  expect(
    spots(
      drive(small, [
        [0, 0],
        [100, 0],
        [100, -100],
        [100, 0],
        [200, 0],
        [400, 0],
      ]),
    ),
  ).toEqual(['P', 'J', 'S', 'J', 'N', 'BAY']);
});

test('a point far from any road has no place', () => {
  expect(matchPoint(small, { x: 300, y: 21 }, on('N', 'BAY', 99))).toBeUndefined();
});

test('offsets follow bends, and are scaled to the stated length', () => {
  const site = new Atlas(
    smallSite({
      nodes: [
        { id: 'P', kind: 'portal', x: 0, y: 0 },
        { id: 'FACE', kind: 'site', x: 100, y: 100 },
      ],
      segments: [{ from: 'P', to: 'FACE', lengthMeters: 1000, bends: [{ x: 100, y: 0 }] }],
    }),
  );
  const places = drive(site, [[101, 50], ...standing(100, 50)], { bearing: { place: { node: 'P' } } });
  expect(places[0]).toEqual(on('P', 'FACE', 750).place);
  expect(spots(drive(site, standing(100, 50), { bearing: { place: places[0] }, sigmaMeters: 1 }))).toEqual([
    'P>FACE',
  ]);
});

describe('on a spiral ramp of three turns, each 20 m below the last', () => {
  const turnMeters = 4 * 100;
  const corners = [
    [100, 0],
    [100, 100],
    [0, 100],
    [0, 0],
  ];
  const bends = [0, 1, 2].flatMap(() => corners.map(([x, y]) => ({ x, y }))).slice(0, -1);
  const spiral = new Atlas(
    smallSite({
      nodes: [
        { id: 'P', kind: 'portal', x: 0, y: 0, z: 0 },
        { id: 'FACE', kind: 'site', x: 0, y: 0, z: -60 },
      ],
      segments: [{ from: 'P', to: 'FACE', lengthMeters: 3 * turnMeters, bends }],
    }),
  );

  test('the height tells the turn', () => {
    const offsetAt = (z) => (matchPoint(spiral, { x: 50, y: 1, z }, undefined)!.place as any).offsetMeters;
    expect([-2, -23, -41].map(offsetAt)).toEqual([50, 450, 850]);
  });

  test('with no height, a vehicle keeps to its turn', () => {
    expect(drive(spiral, [[55, 1]], { bearing: on('P', 'FACE', 450) })).toEqual([on('P', 'FACE', 455).place]);
  });
});
