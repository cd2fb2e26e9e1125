import fc from 'fast-check';
import {
  chainageAt,
  formatChainage,
  parseChainage,
  placeAtChainage,
} from '../../../src/model/edits/chainage';
import { mergeChains, shortChains } from '../../../src/model/edits/chains';
import { changesBetween } from '../../../src/model/edits/changes';
import { advanceFace, markNode, putBay, putReader } from '../../../src/model/edits/nodes';
import { nearestPlace, pointOf } from '../../../src/model/edits/places';
import { rename, withRenames } from '../../../src/model/edits/rename';
import { drawRoad, removeRoad, setLanes, splitRoad } from '../../../src/model/edits/roads';
import { geoReferenceFrom } from '../../../src/model/edits/tie';
import { toGeoPosition, toMeters } from '../../../src/model/geo';
import { parseScenario } from '../../../src/model/parse-scenario';
import { example } from '../../support/examples';

/** P to J is 300 m east. From there F is 100 m north and then 100 m east, and its segment is named from F. */
const site = () =>
  parseScenario({
    nodes: [
      { id: 'P', kind: 'portal', x: 0, y: 0 },
      { id: 'J', x: 300, y: 0 },
      { id: 'F', kind: 'site', x: 400, y: 100 },
    ],
    segments: [
      { from: 'P', to: 'J', lengthMeters: 300, speedLimitKph: 20 },
      { from: 'F', to: 'J', lengthMeters: 200, gradientPercent: 4, bends: [{ x: 300, y: 100 }] },
    ],
    vehicles: [{ id: 'T', speedKph: 20, capacity: 10, home: 'P' }],
    trips: [{ id: 't', vehicle: 'T', from: 'P', stops: [{ node: 'F' }], after: ['blast'] }],
    demands: [{ id: 'muck', site: 'F', quantity: 10, vehicles: ['T'], after: ['blast'] }],
    activities: [{ id: 'blast', durationSeconds: 60, closes: [{ from: 'J', to: 'F' }] }],
  });
const roads = ({ segments }) =>
  segments.map(({ from, to, lengthMeters, lanes = 2 }) => `${from}-${to} ${lengthMeters}/${lanes}`);
const on = (from, to, offsetMeters) => ({ from, to, offsetMeters });
const messages = (before, after, renames: any[] = []) =>
  changesBetween(before, parseScenario(after), renames).map(({ kind, message }) => `${kind}: ${message}`);

test('a bay splits a road, whose parts keep its settings and stay closed by the blast', () => {
  const edited = putBay(site(), on('J', 'F', 50));
  expect(edited.nodes.at(-1)).toEqual({ id: 'Bay 1', kind: 'bay', x: 300, y: 50 });
  expect(edited.segments.slice(1)).toEqual([
    { ...site().segments[1], to: 'Bay 1', lengthMeters: 150 },
    { from: 'Bay 1', to: 'J', lengthMeters: 50, gradientPercent: 4, lanes: 2, oneWay: false },
  ]);
  expect(edited.activities![0].closes).toEqual([
    { from: 'F', to: 'Bay 1' },
    { from: 'Bay 1', to: 'J' },
  ]);
});

test('a place at a node is that node, and one off the road is refused', () => {
  expect(splitRoad(site(), on('P', 'J', 299.8))).toEqual({ scenario: site(), node: 'J' });
  expect(putReader(site(), on('J', 'P', 300), 'R1').nodes[0].readers).toEqual(['R1']);
  expect(() => putBay(site(), on('P', 'J', 0))).toThrow('The portal "P" is at that place.');
  expect(() => putBay(site(), on('P', 'J', 310))).toThrow('is 300 m long');
  expect(() => putBay(site(), on('P', 'J', 10), 'F')).toThrow('There is a node "F" already.');
  expect(() => putReader(putReader(site(), { node: 'J' }, 'R'), { node: 'F' }, 'R')).toThrow(
    'at "J" already',
  );
});

test('a point of the map finds its place, and back', () => {
  expect(nearestPlace(site(), { x: 297, y: 40 })).toEqual({
    place: on('F', 'J', 160),
    point: { x: 300, y: 40 },
    gapMeters: 3,
  });
  expect(pointOf(site(), on('J', 'F', 130))).toEqual({ x: 330, y: 100 });
});

test('lanes are set along a stretch, within one segment or over several', () => {
  expect(roads(setLanes(site(), on('P', 'J', 100), on('J', 'P', 50), 1))).toEqual([
    'P-N1 100/2',
    'N1-N2 150/1',
    'N2-J 50/2',
    'F-J 200/2',
  ]);
  expect(roads(setLanes(site(), { node: 'F' }, on('P', 'J', 100), 1))).toEqual([
    'P-N1 100/2',
    'N1-J 200/1',
    'F-J 200/1',
  ]);
});

test('a road is drawn and removed, with the end that nothing names', () => {
  const drawn = drawRoad(site(), { from: on('P', 'J', 100), to: { id: 'Niche', x: 130, y: -40 }, lanes: 1 });
  expect(roads(drawn).at(-1)).toBe('N1-Niche 50/1');
  expect(removeRoad(drawn, { from: 'Niche', to: 'N1' }).nodes.map(({ id }) => id)).toEqual([
    'P',
    'J',
    'F',
    'N1',
  ]);
  expect(removeRoad(site(), { from: 'J', to: 'F' })).toMatchObject({
    nodes: site().nodes,
    activities: [{ closes: [] }],
  });
  expect(() => drawRoad(site(), { from: { node: 'J' }, to: { node: 'P' } })).toThrow('joined already');
});

test('a face advances in its last direction, and goes back around a bend', () => {
  const advanced = advanceFace(site(), 'F', 4.5);
  expect([advanced.nodes[2], advanced.segments[1]]).toEqual([
    { ...site().nodes[2], x: 404.5 },
    { ...site().segments[1], lengthMeters: 204.5 },
  ]);
  const back = advanceFace(site(), 'F', -120);
  expect([back.nodes[2].x, back.nodes[2].y, back.segments[1].bends]).toEqual([300, 80, undefined]);
  expect(() => advanceFace(site(), 'J', 1)).toThrow('not the end of one road');
  expect(() => advanceFace(site(), 'F', -200)).toThrow('only 200 m');
  expect(() => advanceFace(site(), 'F', NaN)).toThrow('at most');
});

test('a rename reaches stops, homes, closes, vehicles and after', () => {
  const renamed = withRenames(site(), [
    { list: 'nodes', from: 'F', to: 'P' },
    { list: 'nodes', from: 'P', to: 'F' },
    { list: 'vehicles', from: 'T', to: 'U' },
    { list: 'activities', from: 'blast', to: 'shot' },
  ]);
  expect(JSON.stringify(renamed)).toBe(
    JSON.stringify(site()).replace(
      /"(F|P|T|blast)"/g,
      (_, id) => `"${{ F: 'P', P: 'F', T: 'U', blast: 'shot' }[id]}"`,
    ),
  );
  expect(() => rename(site(), 'trips', 't', 'muck')).toThrow('The demand "muck" has that name already.');
});

describe('chainage', () => {
  test.each([
    [1234.5, '1+234.5'],
    [7, '0+007'],
    [999.97, '1+000'],
    [-12, '-0+012'],
  ])('%d m is %s', (meters, text) => {
    expect(formatChainage(meters)).toBe(text);
    expect(parseChainage(text)).toBeCloseTo(meters, 1);
  });

  test('is read as sites write it, but not as stations in feet', () => {
    expect(['DK12+034,5', 'Ch. 1 + 200', '850', '12+34', 'soon'].map(parseChainage)).toEqual([
      12_034.5,
      1200,
      850,
      undefined,
      undefined,
    ]);
  });

  test('counts from the portal, or from the nodes that have one, also where it falls', () => {
    expect([chainageAt(site(), on('F', 'J', 50)), placeAtChainage(site(), 'F', 450)]).toEqual([
      450,
      on('J', 'F', 150),
    ]);
    const falling = site();
    [falling.nodes[0].chainageMeters, falling.nodes[1].chainageMeters] = [5000, 4700];
    expect(
      [on('P', 'J', 100), on('P', 'J', 250), { node: 'F' }].map((place) => chainageAt(falling, place)),
    ).toEqual([4900, 4750, 4500]);
    expect(placeAtChainage(falling, 'F', 4990)).toEqual(on('P', 'J', 10));
    expect(() => placeAtChainage(falling, 'F', 100)).toThrow('which is at 4+500, has no chainage 0+100');
    falling.nodes[2].chainageMeters = 4500;
    expect(advanceFace(falling, 'F', 4).nodes[2].chainageMeters).toBe(4496);
  });
});

describe('a chain of short pieces', () => {
  const curve = () =>
    parseScenario({
      nodes: Array.from({ length: 31 }, (_, at) => ({ id: `n${at}`, x: 3 * at, y: 0 })),
      segments: Array.from({ length: 30 }, (_, at) => ({
        from: `n${at + (at % 2)}`,
        to: `n${at + 1 - (at % 2)}`,
        lengthMeters: 3,
        gradientPercent: at % 2 ? -5 : 5,
      })),
    });
  const merged = (scenario) =>
    mergeChains(
      scenario,
      shortChains(scenario).map(({ nodes }) => nodes),
    );

  test('is told with its times, and becomes one segment with bends', () => {
    expect(shortChains(curve())).toMatchObject([
      { lengthMeters: 90, message: expect.stringContaining('take 30 s, and one segment with bends 11 s') },
    ]);
    const { nodes, segments } = merged(curve());
    expect([nodes.length, segments]).toMatchObject([
      2,
      [{ from: 'n0', to: 'n30', lengthMeters: 90, gradientPercent: 5 }],
    ]);
    expect(segments[0].bends.map(({ x }) => x)).toEqual(Array.from({ length: 29 }, (_, at) => 3 * at + 3));
  });

  test('ends at a bay, a change of lanes and a node that is in use', () => {
    const scenario: any = markNode(curve(), 'n5', 'bay');
    for (const segment of scenario.segments.slice(20)) segment.lanes = 1;
    scenario.vehicles = [{ id: 'T', speedKph: 40, home: 'n12' }];
    expect(merged(scenario).segments.map(({ lengthMeters, lanes }) => [lengthMeters, lanes])).toEqual([
      [15, 2],
      [21, 2],
      [24, 2],
      [30, 1],
    ]);
    expect(merged(scenario).nodes.map(({ id }) => id)).toEqual(['n0', 'n5', 'n12', 'n20', 'n30']);
  });

  test('that is a ring keeps three nodes', () => {
    const ring: any = curve();
    ring.segments.push({
      from: 'n30',
      to: 'n0',
      lengthMeters: 3,
      gradientPercent: 5,
      lanes: 2,
      oneWay: false,
    });
    expect(parseScenario(merged(ring)).nodes).toHaveLength(3);
  });
});

test('two known points tie a national grid to the earth', () => {
  const truth = { latitude: 46.5, longitude: 8.6, rotationDegrees: 30, x: 2_690_000, y: 1_150_000 };
  const known = (x, y) => ({ x, y, ...toGeoPosition(truth, { x, y }) });
  const [first, second, third] = [
    known(2_690_000, 1_150_000),
    known(2_691_000, 1_150_400),
    known(2_689_000, 1_153_000),
  ];
  // A kilometre along x, turned by 30°, is 500 m south.
  expect(known(2_691_000, 1_150_000).latitude).toBeCloseTo(46.5 - 500 / 111_160, 5);
  const { geoReference, misfitMeters } = geoReferenceFrom(second, first);
  expect(misfitMeters).toBeLessThan(0.01);
  expect(toMeters(geoReference, third)).toEqual({
    x: expect.closeTo(third.x, 1),
    y: expect.closeTo(third.y, 1),
  });
  expect(() => geoReferenceFrom(first, { ...second, x: 2_693_000 })).toThrow(
    '3027 m apart on the map, but 1077 m on the earth',
  );
});

test('changes are told in words, and a split road is not gone', () => {
  expect(messages(site(), site())).toEqual([]);
  const edited: any = drawRoad(advanceFace(site(), 'F', 4.5), {
    from: on('P', 'J', 100),
    to: { x: 100, y: 40 },
  });
  edited.vehicles = [{ ...edited.vehicles[0], speedKph: 15 }];
  edited.rules = { holding: 'bays' };
  expect(
    messages(site(), rename(edited, 'nodes', 'F', 'North'), [{ list: 'nodes', from: 'F', to: 'North' }]),
  ).toEqual([
    'renamed: The node "F" is now "North".',
    'moved: The node "North": moved 4.5 m.',
    'added: The node "N1" is new.',
    'added: The node "N2" is new.',
    'added: The road "N1" – "N2" is new, and 40 m long.',
    'changed: The road "P" – "J": split at "N1".',
    'moved: The road "North" – "J": length 204.5 m (was 200 m).',
    'changed: The vehicle "T": speed 15 km/h (was 20 km/h).',
    'changed: The holding "bays" (was "anywhere").',
  ]);
});

test('any run of edits leaves a sound scenario with the same length of road, and its input untouched', () => {
  const start = example('drill-and-blast');
  const place = fc.tuple(fc.nat(), fc.double({ min: 0, max: 1, noNaN: true }));
  const total = ({ segments }) => segments.reduce((sum, { lengthMeters }) => sum + lengthMeters, 0);
  const closed = ({ segments, activities }) =>
    activities.map(({ closes = [] }) =>
      Math.round(
        total({
          segments: segments.filter(({ from, to }) =>
            closes.some((ends: any) => [ends.from, ends.to].sort().join() === [from, to].sort().join()),
          ),
        }),
      ),
    );
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.boolean(), place, place), { maxLength: 6 }), (edits) => {
      let scenario: any = start;
      edits.forEach(([isReader, ...places], at) => {
        const [a, b] = places.map(([index, share]) => {
          const { from, to, lengthMeters } = scenario.segments[index % scenario.segments.length];
          return on(to, from, share * lengthMeters);
        });
        const { scenario: split, node } = splitRoad(scenario, a);
        if (isReader) scenario = putReader(scenario, a, `R${at}`);
        else if (pointOf(split, { node })!.x !== pointOf(scenario, b)!.x)
          scenario = setLanes(scenario, a, b, 1);
      });
      expect(total(parseScenario(scenario))).toBeCloseTo(total(start), 2);
      expect(closed(scenario)).toEqual(closed(start as any));
    }),
    { numRuns: 40, seed: 1 },
  );
  expect(start).toEqual(example('drill-and-blast'));
});
