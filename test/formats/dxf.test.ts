import { encode } from 'iconv-lite';
import { drawn, dxf, faultsOf, lengthsOf, read, roadsOf, scenarioOf, warningsOf } from './support';

const { line, polyline, arc, point, text } = dxf;
const TRUNK = line([0, 0], [100, 0]);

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
