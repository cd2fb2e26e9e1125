import { encode } from 'iconv-lite';
import { faultsOf, read, roadsOf, scenarioOf, warningsOf } from './support';

const CLEAN = 'from,to,lengthMeters,lanes,oneWay\nPortal,007,1250.5,1,no\n007,Face,80,2,yes\n';
const roads = (content) => scenarioOf({ 'roads.csv': content });
const lengthOf = (heading, value, delimiter = ',') =>
  roads(`from,to,${heading}\nA,B,`.replaceAll(',', delimiter) + value).segments[0].lengthMeters;

const WORK = { 'roads.csv': 'from,to,length\nP,F,10', 'fleet.csv': 'id,speed\nT,20' };
const trips = (dwell, heading = 'dwell') => ({
  ...WORK,
  'trips.csv': `vehicle;from;site;${heading}\nT;P;F;${dwell}`,
});

test('a segments table alone makes a network, and says what is missing', () => {
  const { scenario, missing, warnings } = read({ 'site/roads.csv': CLEAN });
  expect(scenario).toMatchObject({
    name: 'roads',
    nodes: [{ id: 'Portal' }, { id: '007' }, { id: 'Face' }],
    segments: [
      { from: 'Portal', to: '007', lengthMeters: 1250.5, lanes: 1, oneWay: false },
      { from: '007', to: 'Face', lengthMeters: 80, lanes: 2, oneWay: true },
    ],
    vehicles: [],
    trips: [],
  });
  expect(missing.map((sentence) => sentence.split(':')[0])).toEqual([
    'A portal',
    'A face or other work site',
    'Vehicles',
    'Work',
  ]);
  expect(warnings).toEqual([]);
});

test.each<[string, string | Buffer]>([
  ['a byte-order mark', `\uFEFF${CLEAN}`],
  ['UTF-16', encode(CLEAN, 'utf-16le', { addBOM: true })],
  ['UTF-16, big-endian', encode(CLEAN, 'utf-16be', { addBOM: true })],
  ['UTF-16 with no mark', encode(CLEAN, 'utf-16le')],
  ['semicolons and decimal commas', CLEAN.replaceAll(',', ';').replace('1250.5', '1.250,5')],
  ['tabs', CLEAN.replaceAll(',', '\t')],
  ['a line that names the separator', `sep=;\n${CLEAN.replaceAll(',', ';')}`],
  ['a decimal comma in quotes', CLEAN.replace('1250.5', '"1250,5"')],
  ['groups of digits', CLEAN.replace('1250.5', '"1,250.5"')],
  ['Swiss groups', CLEAN.replace('1250.5', "1'250.5")],
  ['Windows line ends', CLEAN.replaceAll('\n', '\r\n')],
  ['old Macintosh line ends', CLEAN.replaceAll('\n', '\r')],
  ['empty rows', `\n,,,,\n${CLEAN.replaceAll('\n', '\n\n,,,,\n')}`],
  ['a title', `Roads; north adit; rev. 3\n"Drawn: May, 2026"\n\n${CLEAN}`],
  ['spaces', CLEAN.replaceAll(',', ' ,\u00a0 ')],
  ['spaces around quotes', CLEAN.replace(/[\w.]+/g, ' "$&" ')],
  ['empty columns at either side', CLEAN.replace(/^(.+)$/gm, ',$1,,')],
  [
    'the header twice, and a comment',
    CLEAN.replace('\n007', '\n# second part\nfrom,to,lengthMeters,lanes,oneWay\n007'),
  ],
  [
    'other headings and order',
    'One-way (Y/N),LENGTH_KM,No. of lanes,Start Node,End,Notes\nN,1.2505,1,Portal,007,wet\nY,0.08,2,007,Face,',
  ],
  [
    'units below the header',
    'from,to,length,lanes,one way\n,,km,,\nPortal,007,1.2505,1,FALSE\n007,Face,0.08,2,TRUE',
  ],
  ['units in the cells', CLEAN.replace('1250.5', '1.2505 km').replace('80', '80m').replace('yes', '1')],
  ['a ruling and a total', `${CLEAN.replace('\n', '\n---,---,-,,\n')}Total,,1330.5,,`],
  ['Chinese headings', '起点,终点,长度(米),车道数,单向\nPortal,007,1250.5,1,否\n007,Face,80,2,是'],
])('%s gives the same scenario', (_, content) => {
  expect(roads(content)).toEqual(roads(CLEAN));
});

test('names that look alike are one node', () => {
  const { nodes } = roads('from,to,length\nA,Süd 1,5\nB,Su\u0308d\u00a01,5\nC,"Süd\r\n1",5');
  expect(nodes.map(({ id }) => id)).toEqual(['A', 'Süd 1', 'B', 'C']);
});

test('with tabs, an empty cell keeps its column', () => {
  expect(roads('from\tto\tlanes\tlength\nA\tB\t\t5').segments).toMatchObject([{ lanes: 2, lengthMeters: 5 }]);
});

describe('text that is not Unicode', () => {
  const named = (name, encoding) => encode(`from,to,length\n${name},B,5`, encoding);
  const western = [
    'Südportal',
    'Größe',
    'Galería',
    'Estação',
    'Tête Öst',
    'ÖSTRA',
    'Écluse',
    'Portal – Nord',
  ];
  const chinese = ['洞口', '南', '站', '1号横通道', 'A洞', '掌子面B', '隧道K12', 'Südportal', 'Bahnhöfe'];

  test.each([...western.map((name) => [name, 'Windows-1252']), ...chinese.map((name) => [name, 'GB18030'])])(
    '%s in %s is read right, with a warning',
    (name, encoding) => {
      const { scenario, warnings } = read({ 'a.csv': named(name, encoding) });
      expect(scenario!.nodes[0].id).toBe(name);
      expect(warnings).toMatchObject([
        { code: 'ENCODING', message: expect.stringContaining(`read as ${encoding}`) },
      ]);
    },
  );

  test('UTF-8 stays so with one stray letter, and with one Greek or Cyrillic letter', () => {
    const mixed = Buffer.concat([named('Größe 洞口', 'utf-8'), encode('\nB,Süd,5', 'cp1252')]);
    expect(roads(mixed).nodes.map(({ id }) => id)).toEqual(['Größe 洞口', 'B', 'Süd']);
    for (const name of ['α', 'Я', 'é']) expect(roads(named(name, 'utf-8')).nodes[0].id).toBe(name);
  });

  test('an encoding can be named', () => {
    const { scenario, warnings } = read(
      { 'a.csv': named('Čelba', 'windows-1250') },
      { encoding: 'windows-1250' },
    );
    expect([scenario!.nodes[0].id, warnings]).toEqual(['Čelba', []]);
    expect(() => read({ 'a.csv': CLEAN }, { encoding: 'klingon' })).toThrow('must be an encoding');
  });
});

describe('one mark before three digits', () => {
  test('goes by the separator, the unit and the other numbers', () => {
    expect(lengthOf('length', '1.250')).toBe(1.25);
    expect(lengthOf('length', '1,250', ';')).toBe(1.25);
    expect(lengthOf('length_km', '1.250', ';')).toBe(1250);
    expect(lengthOf('length', '1.250\nB;C;80,5', ';')).toBe(1250);
    expect(lengthOf('length', '"1,250"\nB,C,80.5')).toBe(1250);
  });

  test.each(['from;to;length\nA;B;1.250', 'from,to,length\nA,B,"1,250"', 'from\tto\tlength\nA\tB\t1,250'])(
    'is otherwise a fault: %j',
    (content) => {
      expect(faultsOf({ 'a.csv': content })).toEqual([
        expect.stringMatching(/^a.csv, row 2, column C: .* could be 1250 or 1.25/),
      ]);
    },
  );
});

test.each<[string, number, string?]>([
  ['180', 180],
  ['3 min', 180],
  ['2,5min', 150],
  ['0:03:00', 180],
  ['12:03:00 AM', 180],
  ['1 h 30 min', 5400],
  ['PT3M', 180],
  ['3', 180, 'Dwell (min)'],
  ['0.3333', 20, 'dwell_minutes'],
  ['90 s', 90, 'Dwell (min)'],
  ['3:00', 180, 'Dwell (mm:ss)'],
  ['3:00', 10_800, 'Dwell (h:mm)'],
])('the duration %s is %i seconds', (text, seconds, heading = 'dwell') => {
  expect(scenarioOf(trips(text, heading)).trips).toMatchObject([{ id: 'T-1', dwellSeconds: seconds }]);
});

test('speeds take their unit from the heading', () => {
  const { vehicles } = scenarioOf({ 'a.csv': 'Truck,Speed m/s,Loaded speed [mph],Payload (t)\nT,5,10,25' });
  expect(vehicles).toEqual([{ id: 'T', kind: 'muck', speedKph: 18, loadedSpeedKph: 16.09344, capacity: 25 }]);
});

test.each([
  'Rule,Value\nFollowing gap,1 min\nholding,Bays\nmaxConflicts.headOn,0',
  'My rules\n\nRule;Value;Unit\nFollowing gap;1;min\nholding;Bays\nMax head-on conflicts;0',
  'followingGapSeconds,60\nholding,bays\nmax_conflicts_head_on,0',
  'Following gap (min),Holding,Max head-on conflicts\n1,bays,0',
])('rules are read downwards or across: %j', (content) => {
  expect(scenarioOf({ 'a.csv': content }).rules).toMatchObject({
    followingGapSeconds: 60,
    holding: 'bays',
    maxConflicts: { headOn: 0 },
  });
});

test.each<[object, string]>([
  [
    trips('3:00'),
    'trips.csv, row 2, column D: Dwell (s): "3:00" could be hours and minutes, or minutes and seconds.',
  ],
  [trips('soon'), 'trips.csv, row 2, column D: Dwell (s): "soon" is not a duration.'],
  [trips('1.5'), 'trips.csv, row 2, column D: "dwellSeconds" must be a whole number'],
  [
    { 'a.csv': 'Title\n\nfrom,to,length\nA,B,far' },
    'a.csv, row 4, column C: Length (m): "far" is not a number.',
  ],
  [
    { 'a.csv': 'from,to,length\nA,B,5 kg' },
    'a.csv, row 2, column C: Length (m): "5 kg" is not a number in m, km or ft.',
  ],
  [
    { 'a.csv': 'from,to,length\nA,B,12,5' },
    'a.csv, row 2, column D: This row has more cells than the header.',
  ],
  [{ 'a.csv': 'from,to,length (rods)\nA,B,1' }, 'a.csv, row 1, column C: The unit "rods" is not known.'],
  [
    { 'a.csv': 'from,to,length m,length km\nA,B,1,1' },
    'a.csv, row 1, column D: "length km" is the second column',
  ],
  [
    { 'a.csv': 'from,to,length,oneway\nA,B,1,-1' },
    'a.csv, row 2, column D: One way: "-1" must be yes or no.',
  ],
  [{ 'a.csv': 'from,to,length,lanes\nA,B,1,3' }, 'a.csv, row 2, column D: "lanes" must be 1 or 2'],
  [{ 'a.csv': 'from,to,length\nA,B,1\nB,A,1' }, 'a.csv, row 3: "B" and "A" are already joined.'],
  [
    { 'a.csv': 'from,to,length\nA,B,1\n\n"B,C,1\nC,D,1' },
    'a.csv, row 4: A quotation mark is opened here and never closed.',
  ],
  [
    { 'a.csv': 'id,capacity\nA,1' },
    'a.csv: These columns fit more than one table. Name the sheet or file Nodes or Vehicles.',
  ],
  [
    { 'a.csv': 'Holding,bays\nFolowing gap,5' },
    'a.csv, row 2, column A: There is no rule "Folowing gap". Did you mean',
  ],
  [{ 'a.csv': 'A,B,100' }, 'a.csv: No header was found.'],
  [{ 'a.csv': '' }, 'a.csv: The file is empty.'],
  [
    { ...WORK, 'trips.csv': 'vehicle,from,site\nT,P,F\nX,P,F' },
    'trips.csv, row 3, column A: There is no vehicle "X".',
  ],
  [
    { 'n.csv': 'id,x,y\nA,0,0\nB,1,1', 'a.csv': 'from,to,length\nA,C,1' },
    'a.csv, row 2, column B: There is no node "C".',
  ],
])('a fault is told once, with its place: %j', (files, fault) => {
  expect(faultsOf(files)).toEqual([expect.stringContaining(fault)]);
});

test('what is left out, assumed or unconnected gets a warning', () => {
  expect(
    warningsOf({
      'n.csv': 'id,kind\nPortal,portal\nFace,Face',
      'a.csv': 'from,to,length,Lnes\nportal,Face,1,1',
    }),
  ).toEqual([
    expect.stringMatching(/"Lnes" is not one of the Segments table.*Did you mean "Lanes"/),
    expect.stringContaining('added as plain: "portal"'),
    expect.stringContaining('"Portal" and "portal" are two nodes'),
    'No road joins 1 node to the rest of the network: "Portal".',
  ]);
});

test('with no lengths, the coordinates give them', () => {
  expect(roadsOf(scenarioOf({ 'n.csv': 'id,x,y\nA,0,0\nB,30,40', 's.csv': 'from,to\nA,B' }))).toEqual([
    'A-B 50',
  ]);
});

test('a faulty scenario can still be drawn', () => {
  const { scenario, layout, document } = read({ 'a.csv': 'from,to,length\nA,B,5\nB,C,far' });
  expect(scenario).toBeUndefined();
  expect(roadsOf(layout)).toEqual(['A-B 5']);
  expect(document.segments).toHaveLength(2);
});
