import fc from 'fast-check';
import { drawn, dxf, faultsOf, geoJson, lengthsOf, read, roadsOf, scenarioOf, warningsOf } from './support';

const { line, polyline, arc, text } = dxf;
const kindsOf = (files) => read(files).joins.map(({ kind }) => kind);
const TRUNK = line([0, 0], [100, 0]);

describe('joining', () => {
  test('ends that nearly touch are joined, and the gap is driven too', () => {
    const files = drawn([TRUNK, line([100.3, 0], [200, 0])]);
    expect(roadsOf(scenarioOf(files))).toEqual(['N1-N2 100', 'N2-N3 100']);
    expect(read(files).joins).toEqual([
      {
        kind: 'ends',
        node: 'N2',
        x: 100,
        y: 0,
        message: 'Ends 0.3 m apart were joined at "N2" (100.0, 0.0).',
      },
    ]);
  });

  test.each([0, 0.4, -0.4])('a line that ends %d m from another splits it', (gap) => {
    const files = drawn([TRUNK, line([30, gap], [30, 50])]);
    expect([lengthsOf(files), kindsOf(files)]).toEqual([[30, 50, 70], ['branch']]);
  });

  test('a wider gap is reported, and can be closed', () => {
    const files = drawn([TRUNK, line([30, 2], [30, 50])]);
    expect(warningsOf(files)).toEqual([
      expect.stringContaining('"N3" was not joined: it is 2.00 m from another line'),
      expect.stringContaining('No road joins 2 nodes'),
    ]);
    expect(lengthsOf(files, { joinWithinMeters: 2.5 })).toEqual([30, 50, 70]);
  });

  test('lines that cross are a junction only on one level', () => {
    const crossing = (z) =>
      drawn([
        polyline([
          [0, 0],
          [40, 0],
          [100, 0],
        ]),
        line([40, -10, z], [40, 20, z]),
      ]);
    expect([lengthsOf(crossing(0)), kindsOf(crossing(0))]).toEqual([[10, 20, 40, 60], ['crossing']]);
    expect([lengthsOf(crossing(-15)), kindsOf(crossing(-15))]).toEqual([[30, 100], ['overpass']]);
  });

  test('an end above a line is not joined to it', () => {
    expect(warningsOf(drawn([TRUNK, line([30, 0, 12], [30, 50, 12])]))[0]).toContain('differs by 12.0 m');
  });

  test('a ramp is as long as its slope', () => {
    expect(lengthsOf(drawn([line([0, 0, 0], [40, 0, -30])]))).toEqual([50]);
  });

  test('a second road between two nodes gets a node, and a loop two', () => {
    expect(
      lengthsOf(
        drawn([
          polyline([
            [0, 0],
            [0, 30],
            [100, 30],
            [100, 0],
          ]),
          TRUNK,
        ]),
      ),
    ).toEqual([80, 80, 100]);
    expect(
      lengthsOf(
        drawn([
          polyline(
            [
              [0, 0],
              [30, 0],
              [30, 30],
              [0, 30],
            ],
            [70, 1],
          ),
        ]),
      ),
    ).toEqual([40, 40, 40]);
    expect(
      lengthsOf(
        drawn([
          polyline([
            [0, 0],
            [100, 0],
            [100, 30],
            [70, 30],
            [70, 0],
          ]),
        ]),
      ),
    ).toEqual([40, 40, 40, 70]);
  });

  test('lines that lie on one another are one road', () => {
    const files = drawn([TRUNK, line([100, 0], [0, 0]), line([20, 0], [50, 0])]);
    expect(lengthsOf(files)).toEqual([20, 30, 50]);
    expect(warningsOf(files)).toEqual([expect.stringContaining('lies on another')]);
  });

  test('a curve that leaves at a tangent makes one junction', () => {
    expect(kindsOf(drawn([TRUNK, arc([20, 299.99], 300, 270, 300)]))).toEqual(['branch']);
  });

  test('a line in pieces shorter than the joining distance keeps its length, in any order', () => {
    const pieces = Array.from({ length: 100 }, (_, at) => line([at * 0.3, 0], [(at + 1) * 0.3, 0]));
    fc.assert(
      fc.property(fc.shuffledSubarray(pieces, { minLength: 100 }), (shuffled) => {
        const files = drawn([line([-10, 0], [0, 0]), line([30, 0], [40, 0]), shuffled]);
        expect(lengthsOf(files).reduce((sum, meters) => sum + meters)).toBeCloseTo(50, 2);
        expect(read(files).warnings.map(({ code }) => code)).toEqual(['IGNORED', 'SHORT_PIECES']);
      }),
      { numRuns: 30, seed: 1 },
    );
  });

  test('any tangle of lines gives a sound network', () => {
    const meters = fc.integer({ min: 0, max: 60 }).map((steps) => steps / 4);
    const lines = fc.array(fc.array(fc.tuple(meters, meters), { minLength: 2, maxLength: 4 }), {
      minLength: 1,
      maxLength: 8,
    });
    fc.assert(
      fc.property(lines, (all) =>
        expect(faultsOf(drawn(all.map((corners) => polyline(corners))))).toEqual([]),
      ),
      { numRuns: 500, seed: 1 },
    );
  });
});

describe('with tables', () => {
  const drawing = drawn([
    polyline([
      [0, 0],
      [50, 0],
      [100, 0],
      [100, 100],
    ]),
    text([0, 1], 'Portal'),
  ]);
  const tables = {
    'nodes.csv': 'id,kind,x,y\nPortal,portal\nFace,face,101,99\nBay,bay,20,1',
    'roads.csv': 'from,to,lanes,one way\nBay,Portal,1,no',
    'fleet.csv': 'id,speed,capacity\nT,20,10',
    'work.csv': 'site,quantity\nFace,30',
  };

  test('rows name nodes by label or by place, and amend segments, in any order of files', () => {
    const { scenario, missing, warnings } = read({ ...drawing, ...tables });
    expect(scenario!.nodes).toMatchObject([
      { id: 'Portal', kind: 'portal' },
      { id: 'Face', kind: 'site', x: 100, y: 100 },
      { id: 'Bay', kind: 'bay', x: 20, y: 0 },
    ]);
    expect(scenario!.segments).toMatchObject([
      { from: 'Portal', to: 'Bay', lengthMeters: 20, lanes: 1 },
      { lengthMeters: 180, lanes: 2 },
    ]);
    expect([missing, warnings]).toEqual([[], []]);
    expect(scenarioOf({ ...tables, ...drawing })).toEqual({ ...scenario, name: 'nodes' });
  });

  test('a one-way row turns the segment, bends and all', () => {
    const { segments } = scenarioOf({ ...drawing, 'roads.csv': 'from,to,one way\nN2,Portal,yes' });
    expect(segments).toMatchObject([{ from: 'N2', oneWay: true, bends: [{ x: 100 }, { x: 50 }] }]);
  });

  test('a row in degrees finds its node in a GeoJSON file', () => {
    const files = {
      'n.csv': 'name,lat,lon\nFace,45.01,8',
      'a.geojson': geoJson([
        [
          'LineString',
          [
            [8, 45],
            [8, 45.01],
          ],
        ],
      ]),
    };
    expect(scenarioOf(files).nodes.map(({ id }) => id)).toEqual(['N1', 'Face']);
  });

  test('two drawings are joined to each other', () => {
    expect(
      lengthsOf({ ...drawn([TRUNK]), 'b.dxf': dxf.file([line([30_000, 0], [30_000, 5000])], { units: 4 }) }),
    ).toEqual([5, 30, 70]);
  });
});
