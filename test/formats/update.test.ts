import { writeExport } from '../../src/formats/write-export';
import { advanceFace } from '../../src/model/edits/nodes';
import { drawRoad } from '../../src/model/edits/roads';
import { parseScenario } from '../../src/model/parse-scenario';
import { drawn, dxf, faultsOf, geoJson, read, scenarioOf } from './support';
import { codes, roads, setUp, told, tubes } from './tubes';

const { line, polyline, text } = dxf;
const NEXT_WEEK = [
  'P-N5 100/2',
  'N5-Bay 120/1',
  'Bay-N7 90/1',
  'N7-North 20/1',
  'Q-N6 100/2',
  'N6-N8 210/2',
  'N8-South 5/2',
  'N5-N6 40/2',
  'N7-N8 40/2',
];

describe('a drawing onto a site', () => {
  test('changes nothing if it is the same, in whatever order and direction it is drawn', () => {
    const again = [
      line([100, -40], [100, 0]),
      line([300, -40], [0, -40]),
      line([300, 0], [170, 0]),
      line([0, 0], [170, 0]),
    ];
    expect(read(drawn(again), { onto: setUp() })).toMatchObject({ changes: [], warnings: [], faults: [] });
    expect(scenarioOf(drawn(again), { onto: setUp() })).toEqual(setUp());
  });

  test.each([
    ['longer lines', tubes(330, 315)],
    ['one more line each', [...tubes(), line([300, 0], [330, 0]), line([315, -40], [300, -40])]],
  ])('advances faces that are drawn as %s, and adds a cross passage', (_, lines) => {
    const reading = read(drawn([line([310, 0], [310, -40]), ...lines]), { onto: setUp() });
    const { nodes, segments, activities, ...rest } = reading.scenario!;
    expect(roads({ segments })).toEqual(NEXT_WEEK);
    expect(nodes.slice(0, 7)).toEqual(
      setUp().nodes.map((node) => ({ ...node, x: { North: 330, South: 315 }[node.id] ?? node.x })),
    );
    expect(activities![0].closes).toEqual([
      { from: 'Bay', to: 'N7' },
      { from: 'N7', to: 'North' },
    ]);
    expect(setUp()).toMatchObject(rest);
    expect(told(reading)).toEqual([
      'moved North',
      'moved South',
      'added N7',
      'added N8',
      'added N7 – N8',
      'moved Bay – North',
      'moved N6 – South',
      'changed blast',
    ]);
    expect(reading.changes[0]).toMatchObject({ points: [{ x: 330, y: 0 }], was: [{ x: 300, y: 0 }] });
  });

  test('follows a label, a curve and a corner, and keeps the name that the site gave', () => {
    const lines = [
      polyline([
        [0, 0],
        [300, 0, 0.4],
        [340, 40],
      ]),
      ...tubes().slice(1),
      line([300, -40], [300, -70]),
      text([340, 41], 'CH 0+362'),
    ];
    expect(
      scenarioOf(drawn(lines), { onto: setUp() }).nodes.filter(({ kind }) => kind === 'site'),
    ).toMatchObject([
      { id: 'North', x: 340, y: 40 },
      { id: 'South', x: 300, y: -70 },
    ]);
  });

  test('corrects a face that was advanced by hand too far, or to one side', () => {
    const onto = advanceFace(advanceFace(setUp(), 'North', 60), 'South', 40);
    const lines = [
      line([0, 0], [320, 0]),
      polyline([
        [0, -40],
        [300, -40],
        [338, -54],
      ]),
      tubes()[2],
    ];
    const reading = read(drawn(lines), { onto });
    expect(told(reading)).toEqual(['moved North', 'moved South', 'moved Bay – North', 'moved N6 – South']);
  });

  test('leaves faces where they were when they break through, and a portal when its road is drawn on', () => {
    const { nodes } = scenarioOf(
      drawn([
        polyline([
          [-50, 0],
          [320, 0],
          [320, -40],
          [0, -40],
        ]),
        tubes()[2],
      ]),
      { onto: setUp() },
    );
    expect(nodes.slice(0, 8)).toEqual([...setUp().nodes, expect.objectContaining({ id: 'N7', x: -50 })]);
  });

  test('keeps a bay on a road that was surveyed again, 5 m to the side', () => {
    const moved = [line([0, 5], [300, 5]), tubes()[1], line([100, 5], [100, -40])];
    const scenario = scenarioOf(drawn(moved), { onto: setUp() });
    expect(scenario.nodes.find(({ id }) => id === 'Bay')).toMatchObject({ kind: 'bay', x: 220, y: 5 });
    expect(roads(scenario)).toEqual(roads(setUp()).with(-1, 'N5-N6 45/2'));
  });

  test('keeps a length that was set by hand, and takes heights when the drawing gains them', () => {
    const onto = setUp();
    onto.segments[0].lengthMeters = 104;
    expect(read(drawn(tubes()), { onto }).changes).toEqual([]);
    const sloped = [
      line([0, 0, 500], [300, 0, 470]),
      line([0, -40, 490], [300, -40, 490]),
      line([100, 0, 490], [100, -40, 490]),
    ];
    const { nodes, segments } = scenarioOf(drawn(sloped), { onto });
    expect([nodes.at(-1), segments[2]]).toMatchObject([
      { id: 'Bay', z: 478 },
      { lengthMeters: 80.399, gradientPercent: -10, lanes: 1 },
    ]);
  });

  test('removes a road that is gone, unless it is to be kept or the work needs it', () => {
    const onto = parseScenario(drawRoad(setUp(), { from: { node: 'P' }, to: { id: 'Tip', x: -30, y: 40 } }));
    const reading = read(drawn(tubes()), { onto });
    expect([told(reading), codes(reading)]).toEqual([['gone Tip', 'gone P – Tip'], ['NOT_DRAWN']]);
    expect(scenarioOf(drawn(tubes()), { onto, keepMissing: true })).toEqual(onto);
    onto.demands[0].to = 'Tip';
    expect(faultsOf(drawn(tubes()), { onto })).toEqual([
      expect.stringContaining('a.dxf: The drawing no longer has "Tip"'),
    ]);
  });

  test('does not take a new short cut for the road that it leaves', () => {
    const bowed = polyline([
      [0, 0],
      [100, 0],
      [150, 20],
      [200, 0],
      [300, 0],
    ]);
    const onto = scenarioOf(drawn([bowed]));
    onto.segments[0].lanes = 1;
    const { segments } = scenarioOf(drawn([bowed, line([100, 0], [200, 0])]), { onto });
    expect(segments.filter(({ lanes }) => lanes === 2).map(({ lengthMeters }) => lengthMeters)).toEqual([
      100,
    ]);
  });

  test('is refused where it shows another place', () => {
    expect(codes(read(drawn([line([5000, 0], [6000, 0])]), { onto: setUp() }))).toEqual([
      'NOTHING_IN_COMMON',
    ]);
  });

  test('places a site that had no coordinates, by its labels', () => {
    const onto = scenarioOf({ 'a.csv': 'From,To,Length,Lanes\nP,Bay,100,2\nBay,F,300,1' });
    const scenario = scenarioOf(drawn([line([0, 0], [0, 400]), text([0, 0], 'P'), text([0, 400], 'F')]), {
      onto,
    });
    expect([scenario.nodes[1], roads(scenario)]).toMatchObject([{ id: 'Bay', x: 0, y: 100 }, roads(onto)]);
  });

  test('may come with a table that marks what is new in it', () => {
    const files = {
      ...drawn([...tubes(), line([50, 0], [50, 30]), text([50, 31], 'Niche')]),
      'n.csv': 'Node,Kind\nNiche,parking',
    };
    expect(scenarioOf(files, { onto: setUp() }).nodes.at(-2)).toMatchObject({
      id: 'Niche',
      kind: 'parking',
      x: 50,
      y: 30,
    });
  });

  test("in degrees is placed by the site's own reference, and a one-way road keeps its direction", () => {
    const file = (...latitudes) => ({
      'a.geojson': geoJson([['LineString', latitudes.map((latitude) => [8, latitude]), { lanes: 2 }]]),
    });
    const onto = scenarioOf(file(46, 46.002));
    Object.assign(onto.segments[0], { oneWay: true, lanes: 1 });
    const reading = read(file(46.003, 46), { onto });
    expect([reading.scenario!.segments, codes(reading)]).toEqual([
      [{ ...onto.segments[0], lengthMeters: expect.closeTo(333.45, 1) }],
      ['KEPT'],
    ]);
  });

  test('52 times over keeps every id, and adds no node but those of the cross passages', () => {
    let site = setUp();
    const lines = tubes();
    const tips = [
      [300, 0],
      [300, -40],
    ];
    for (let week = 1; week <= 52; week++) {
      const step = [Math.cos(week / 60), Math.sin(week / 60)].map((part) => part * (12 + (week % 7)));
      const before = tips.map((tip) => [...tip]);
      tips.forEach((tip, at) =>
        lines.push(line(before[at], (tips[at] = [tip[0] + step[0], tip[1] + step[1]]))),
      );
      if (week % 10 === 0) lines.push(line(before[0], before[1]));
      const next = scenarioOf(drawn(week % 2 ? lines.toReversed() : lines), { onto: site });
      const fixed = site.nodes.filter(({ kind }) => kind !== 'site');
      expect(next.nodes).toEqual(expect.arrayContaining(fixed));
      expect(next.nodes[1]).toMatchObject({ id: 'North', x: expect.closeTo(tips[0][0], 2) });
      site = next;
    }
    expect([site.nodes.length, site.segments.length, site.activities![0].closes!.length]).toEqual([
      7 + 10,
      6 + 15,
      6,
    ]);
  });
});

test.each(['scenario-xlsx', 'scenario-json'] as const)(
  'a drawing beside the exported %s doubles no road',
  (format) => {
    const files = {
      ...drawn([line([310, 0], [310, -40]), ...tubes(330, 315)]),
      site: writeExport(format, { scenario: setUp() }),
    };
    const reading = read(files);
    expect([roads(reading.scenario!), codes(reading), told(reading)[0]]).toEqual([
      NEXT_WEEK,
      [],
      'moved North',
    ]);
  },
);
