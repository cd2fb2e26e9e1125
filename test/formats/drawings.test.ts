import fc from 'fast-check';
import { encode } from 'iconv-lite';
import { dxf, faultsOf, geoJson, read, roadsOf, scenarioOf, warningsOf } from './support';

const { line, polyline, arc, point, text } = dxf;
const drawn = (entities, header = {}) => ({ 'a.dxf': dxf.file(entities, header) });
const lengthsOf = (files, options = {}) =>
  scenarioOf(files, options)
    .segments.map(({ lengthMeters }) => lengthMeters)
    .sort((a, b) => a - b);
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
        expect(warningsOf(files)).toEqual([]);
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

describe('DXF', () => {
  test('arcs have their true length, and bend to the right side', () => {
    const [half] = scenarioOf(
      drawn([
        polyline([
          [0, 0, 1],
          [100, 0],
        ]),
      ]),
    ).segments;
    expect(half.lengthMeters).toBe(157.08);
    for (const { x, y } of half.bends!)
      expect([Math.hypot(x - 50, y), y < 0]).toEqual([expect.closeTo(50, 2), true]);
    expect(lengthsOf(drawn([arc([0, 0], 100, 315, 45)]))).toEqual([157.08]);
  });

  test('a mirrored arc lies where it is drawn', () => {
    const { nodes } = scenarioOf(drawn([arc([10, 0], 100, 0, 90, [210, 0, 220, 0, 230, -1])]));
    expect(nodes).toMatchObject([
      { x: -110, y: 0 },
      { x: -10, y: 100 },
    ]);
  });

  test('3D polylines, splines and ellipses are read', () => {
    const vertex = (x, z) => [0, 'VERTEX', 10, x, 20, 0, 30, z, 70, 32];
    expect(lengthsOf(drawn([0, 'POLYLINE', 70, 8, vertex(0, 0), vertex(40, 30), vertex(50, 30)]))).toEqual([
      60,
    ]);
    const knots = [0, 0, 0, 1, 1, 1].map((knot) => [40, knot]);
    const quarter = [
      0,
      'SPLINE',
      71,
      2,
      knots,
      41,
      1,
      41,
      Math.SQRT1_2,
      41,
      1,
      10,
      100,
      20,
      0,
      10,
      100,
      20,
      100,
      10,
      0,
      20,
      100,
    ];
    expect(lengthsOf(drawn(quarter))[0]).toBeCloseTo(157.08, 1);
    expect(lengthsOf(drawn([0, 'ELLIPSE', 11, 100, 21, 0, 40, 0.5, 41, 0, 42, Math.PI]))[0]).toBeCloseTo(
      242.21,
      1,
    );
  });

  test('units come from the header, unless they are named', () => {
    expect(lengthsOf(drawn([line([0, 0], [50_000, 0])], { units: 4 }))).toEqual([50]);
    expect(lengthsOf(drawn([TRUNK], { units: 4 }), { units: 'ft' })).toEqual([30.48]);
    expect(warningsOf(drawn([TRUNK], { units: 0 }))).toEqual([expect.stringContaining('read as metres')]);
  });

  test('layers are chosen, or else guessed with a warning', () => {
    const entities = (layer) => [
      line([0, 0], [100, 0], layer),
      line([0, 4], [90, 4], 'Walls'),
      line([0, 9], [80, 9], 'Old'),
      text([0, 1], 'P', 'Names'),
    ];
    const layers = [0, 'LAYER', 2, 'OLD', 70, 1];
    expect(lengthsOf(drawn(entities('T_CENTRELINE')))).toEqual([100]);
    expect(warningsOf(drawn(entities('T_CENTRELINE')))[0]).toContain('Left out: "Walls" and "Old"');
    expect(lengthsOf(drawn(entities('Bore'), { layers }))).toEqual([90, 100]);
    const { scenario, layers: listed } = read(drawn(entities('Bore')), { layers: ['bore'] });
    expect(roadsOf(scenario!)).toEqual(['P-N2 100']);
    expect(listed[0]).toEqual({ file: 'a.dxf', name: 'Bore', lines: 1, labels: 0, used: true });
    expect(faultsOf(drawn(entities('Bore')), { layers: ['Wals'] })).toEqual([
      'a.dxf: Nothing is drawn on a layer "Wals". Did you mean "Walls"?',
    ]);
  });

  test('labels name nodes, and only a marked point splits a line', () => {
    const block = [
      0,
      'INSERT',
      2,
      'MARK',
      10,
      70,
      20,
      0,
      0,
      'ATTRIB',
      2,
      'ELEV',
      1,
      '412',
      0,
      'ATTRIB',
      2,
      'NAME',
      1,
      'Bay 2',
      0,
      'SEQEND',
    ];
    const files = drawn([
      TRUNK,
      text([-2, 3], 'S\\U+00FCd'),
      point([40, 0.2]),
      text([42, 3], 'Bay 1'),
      block,
      text([101, 2], '{\\fArial|b1;Face\\PA}', '0', 'MTEXT'),
      text([20, 1], '0+020'),
    ]);
    expect(roadsOf(scenarioOf(files))).toEqual(['Bay 1-Bay 2 30', 'Bay 2-Face A 30', 'Süd-Bay 1 40']);
    expect(warningsOf(files)).toEqual([expect.stringContaining('"0+020"')]);
  });

  test('a label that is used twice is numbered', () => {
    expect(roadsOf(scenarioOf(drawn([TRUNK, text([0, 0], 'Bay'), text([100, 0], 'Bay')])))).toEqual([
      'Bay-Bay (2) 100',
    ]);
  });

  test('the code page in the header is heeded', () => {
    const content = dxf.file([TRUNK, text([0, 0], 'Забой')], { header: [9, '$DWGCODEPAGE', 3, 'ANSI_1251'] });
    expect(scenarioOf({ 'a.dxf': encode(content.replaceAll('\n', '\r\n'), 'cp1251') }).nodes[0].id).toBe(
      'Забой',
    );
  });

  test('what is on the paper layout is no road', () => {
    expect(lengthsOf(drawn([TRUNK, line([0, 0], [0, 420]), 67, 1]))).toEqual([100]);
  });

  test.each([
    [dxf.file([TRUNK]).slice(0, -15), 'a.dxf: The drawing is cut short.'],
    [dxf.file([line([0, 'x'], [1, 1])]), 'a.dxf, line 28: "x" is not a usable number.'],
    [dxf.file([]), 'a.dxf: This drawing has no lines'],
    ['AC1032\0\0\0', 'a.dxf: This is a DWG drawing. Save it as DXF.'],
  ])('a bad file gets its cause: %#', (content, fault) => {
    expect(faultsOf({ 'a.dxf': content })).toEqual([expect.stringContaining(fault)]);
  });
});

describe('GeoJSON', () => {
  const crs = (name) => ({ crs: { type: 'name', properties: { name } } });
  const file = (coordinates, more = {}) => ({ 'a.geojson': geoJson([['LineString', coordinates]], more) });

  test('degrees become metres about a reference that is kept', () => {
    const { segments, geoReference } = scenarioOf(
      file([
        [8, 45],
        [8, 45.01],
      ]),
    );
    expect(segments[0].lengthMeters).toBeCloseTo(1111.3, 1);
    expect(geoReference).toEqual({ latitude: 45, longitude: 8, rotationDegrees: 0 });
  });

  test('projected metres stay metres, but Web Mercator is corrected', () => {
    expect(
      lengthsOf(
        file(
          [
            [2_600_000, 1_200_000],
            [2_600_300, 1_200_400],
          ],
          crs('urn:ogc:def:crs:EPSG::2056'),
        ),
      ),
    ).toEqual([500]);
    expect(
      lengthsOf(
        file([
          [500_000, 5e6],
          [500_300, 5e6],
        ]),
      ),
    ).toEqual([300]);
    expect(
      lengthsOf(
        file(
          [
            [0, 8_399_738],
            [1000, 8_399_738],
          ],
          crs('EPSG:3857'),
        ),
      )[0],
    ).toBeCloseTo(501.3, 1);
  });

  test('small numbers that are too far apart for degrees are metres, with a warning', () => {
    expect([
      lengthsOf(
        file([
          [0, 0],
          [60, 80],
        ]),
      ),
      warningsOf(
        file([
          [0, 0],
          [60, 80],
        ]),
      ),
    ]).toEqual([[100], [expect.stringContaining('read as metres')]]);
  });

  test('latitude and longitude the wrong way round are a fault', () => {
    expect(
      faultsOf(
        file([
          [30.6, 104.1],
          [30.61, 104.1],
        ]),
      ),
    ).toEqual([expect.stringContaining('order')]);
  });

  test('properties go by the names of columns', () => {
    const { nodes, segments } = scenarioOf({
      'a.json': geoJson([
        [
          'MultiLineString',
          [
            [
              [0, 0],
              [1000, 0],
            ],
          ],
          { fid: 1, LANES: '1', oneway: 'yes', maxspeed: 15 },
        ],
        ['Point', [400, 0], { id: 7, name: 'Bay', type: 'bay' }],
        ['Point', [0, 0], { name: 'P', type: 'survey mark' }],
      ]),
    });
    expect(nodes).toMatchObject([{ id: 'P', kind: 'plain' }, { id: 'N2' }, { id: 'Bay', kind: 'bay' }]);
    expect(segments).toMatchObject(
      [400, 600].map((lengthMeters) => ({ lengthMeters, lanes: 1, oneWay: true, speedLimitKph: 15 })),
    );
  });

  test('a fault names its feature', () => {
    expect(
      faultsOf(
        file([
          [0, 0],
          ['a', 1],
        ]),
      ),
    ).toEqual(['a.geojson, feature 1: Each position must be a list of two or three numbers.']);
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
