import { encode } from 'iconv-lite';
import { drawn, dxf, faultsOf, inputFile, lengthsOf, read, roadsOf, scenarioOf, warningsOf } from './support';

const { line, arc } = dxf;

describe('DXF', () => {
  const block = (name, base, ...entities) => [
    0,
    'BLOCK',
    2,
    name,
    10,
    base[0],
    20,
    base[1],
    entities,
    0,
    'ENDBLK',
  ];
  const insert = (name, [x, y], ...more) => [0, 'INSERT', 2, name, 10, x, 20, y, more];

  test('\\M+ and \\U+ text is decoded', () => {
    expect(roadsOf(scenarioOf(inputFile('mif.dxf')))).toEqual(['洞口-掌子面 100']);
  });

  test('blocks are unpacked: nested, moved, turned, mirrored, scaled and in rows', () => {
    const blocks = [
      block('Bend', [5, 5], arc([5, 5], 20, 0, 90)),
      block('Wing', [0, 0], insert('BEND', [10, 0], 41, 2, 42, -2)),
      block('Passage', [0, 0], line([0, 0], [0, 30])),
    ];
    const { scenario, layers } = read(drawn([insert('Wing', [1000, 500], 50, 90, 8, 'CL')], { blocks }));
    expect(scenario).toMatchObject({
      nodes: [
        { x: 1000, y: 550 },
        { x: 1040, y: 510 },
      ],
      segments: [{ lengthMeters: 62.832 }],
    });
    expect(layers).toMatchObject([{ name: 'CL', lines: 1 }]);
    expect(
      lengthsOf(drawn([line([0, 0], [300, 0]), insert('Passage', [50, 0], 70, 2, 44, 100)], { blocks })),
    ).toEqual([30, 30, 50, 100, 150]);
  });

  test('a block that holds itself, or swells past the limit, is refused', () => {
    expect(
      faultsOf(drawn([insert('A', [0, 0])], { blocks: [block('A', [0, 0], insert('A', [1, 1]))] })),
    ).toEqual([expect.stringContaining('holds itself')]);
    const blocks = [block('A', [0, 0], line([0, 0], [0, 30]))];
    expect(faultsOf(drawn([insert('A', [0, 0], 70, 30_000, 71, 30_000)], { blocks }))).toEqual([
      expect.stringContaining('limit of 1,000,000 entities'),
    ]);
  });

  test('whatever is not read is listed', () => {
    const blocks = [block('Tick', [0, 0], line([0, -1], [0, 1]))];
    const entities = [
      line([0, 0], [100, 0]),
      insert('Tick', [50, 0]),
      insert('Xref', [0, 0]),
      0,
      'MLINE',
      0,
      'HATCH',
      0,
      'HATCH',
      line([0, 0], [9, 9]),
      67,
      1,
      line([7, 7], [7, 7]),
    ];
    expect(lengthsOf(drawn(entities, { blocks }))).toEqual([100]);
    expect(warningsOf(drawn(entities, { blocks }))).toEqual(
      [
        '1 × "MLINE" and 2 × "HATCH"',
        'another file: 1 × "Xref"',
        'not for roads: 1 × "Tick"',
        '1 entity on paper',
        'no length were left out: 1',
      ].map((part) => expect.stringContaining(part)),
    );
  });

  test('a helix is one road that passes over itself', () => {
    const helix = [
      0,
      'HELIX',
      100,
      'AcDbSpline',
      100,
      'AcDbHelix',
      10,
      0,
      20,
      0,
      30,
      10,
      11,
      25,
      21,
      0,
      31,
      10,
      12,
      0,
      22,
      0,
      32,
      1,
      40,
      25,
      41,
      2.25,
      42,
      18,
      290,
      0,
    ];
    expect(scenarioOf(drawn(helix))).toMatchObject({
      nodes: [
        { x: 25, y: 0, z: 10 },
        { x: 0, y: -25, z: 50.5 },
      ],
      segments: [
        {
          lengthMeters: expect.closeTo(2.25 * Math.hypot(50 * Math.PI, 18), 1),
          gradientPercent: expect.closeTo(11.46, 1),
        },
      ],
    });
  });

  // The lengths are those of the curves that ezdxf makes through these points. Straight lines make 189.4 m.
  test.each([
    [[], 195.84],
    [[12, 0, 22, 1, 13, 1, 23, 0], 201.04],
  ])('a spline by fit points is a curve: %j', (directions, meters) => {
    const through = [
      [0, 0],
      [40, 30],
      [100, 10],
      [130, 80],
    ].map(([x, y]) => [11, x, 21, y]);
    expect(lengthsOf(drawn([0, 'SPLINE', directions, through]))).toEqual([expect.closeTo(meters, 1)]);
  });

  test.each([1, 2])('a binary file with group codes of %i bytes is read as its text is', (size) => {
    const pairs = [
      [0, 'SECTION'],
      [2, 'HEADER'],
      [9, '$DWGCODEPAGE'],
      [3, 'ANSI_1251'],
      [9, '$INSUNITS'],
      [70, 6],
      [0, 'ENDSEC'],
      [0, 'SECTION'],
      [2, 'ENTITIES'],
      [0, 'LINE'],
      [11, 400.5],
      [0, 'TEXT'],
      [1, 'Забой'],
      [0, 'ENDSEC'],
      [0, 'EOF'],
    ] as const;
    const bytes = pairs.flatMap(([code, value]) => [
      Buffer.from([code, 0].slice(0, size)),
      typeof value === 'string'
        ? encode(`${value}\0`, 'cp1251')
        : Buffer.from((code === 70 ? Int16Array : Float64Array).from([value]).buffer),
    ]);
    const content = Buffer.concat([Buffer.from('AutoCAD Binary DXF\r\n\x1a\0'), ...bytes]);
    expect(roadsOf(scenarioOf({ 'a.dxf': content }))).toEqual(['Забой-N2 400.5']);
    expect(faultsOf({ 'a.dxf': content.subarray(0, -35) })).toEqual([expect.stringContaining('cut short')]);
  });
});
