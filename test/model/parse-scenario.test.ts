import { describePath, InputError } from '../../src/model/fault';
import { parseScenario } from '../../src/model/parse-scenario';
import { Random } from '../../src/model/random';
import { example, examplePath, readJsonFile } from '../support/examples';

const site = (): any => ({
  nodes: [
    { id: 'PORTAL', kind: 'portal' },
    { id: 'FACE', kind: 'site' },
  ],
  segments: [{ from: 'PORTAL', to: 'FACE', lengthMeters: 500 }],
  vehicles: [{ id: 'T1', speedKph: 18 }],
  trips: [{ id: '1', vehicle: 'T1', from: 'PORTAL', site: 'FACE' }],
});

function faultsAfter(change, document = site()) {
  change(document);
  try {
    parseScenario(document);
    return [];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.faults.map(({ path, message }) => `${describePath(path)}: ${message}`);
  }
}

test('defaults are filled in, and null counts as left out', () => {
  expect(parseScenario({ ...site(), rules: { horizonSeconds: null }, demands: null })).toMatchObject({
    rules: { timeStepSeconds: 1, junctionClearanceSeconds: 10, holding: 'anywhere' },
    segments: [{ lanes: 2, oneWay: false }],
    vehicles: [{ kind: 'muck', loadedSpeedKph: 18 }],
    trips: [{ to: 'PORTAL', dwellSeconds: 0, loadedLeg: 'return' }],
    demands: [],
  });
});

test('a parsed scenario parses to itself', () => {
  const scenario = example('twin-bore-demands');
  expect(parseScenario(JSON.parse(JSON.stringify(scenario)))).toEqual(scenario);
});

test.each<[(document: any) => unknown, string]>([
  [(s) => (s.trips[0].site = 'FASE'), 'trips[0].site: There is no node "FASE". Did you mean "FACE"?'],
  [(s) => (s.trips[0].vehicle = 'BUS'), 'trips[0].vehicle: There is no vehicle "BUS".'],
  [
    (s) => (s.segments[0].oneWay = true),
    'trips[0].site: No road leads from the site "FACE" back to "PORTAL".',
  ],
  [(s) => s.nodes.push({ id: 'FACE' }), 'nodes[2].id: The id "FACE" is already used'],
  [
    (s) => s.segments.push({ from: 'FACE', to: 'PORTAL', lengthMeters: 9 }),
    'segments[1]: "FACE" and "PORTAL" are already joined',
  ],
  [
    (s) => (s.segments[0] = { from: 'PORTAL', to: 'FACE', lenghtMeters: 5 }),
    'no field "lenghtMeters". Did you mean "lengthMeters"?',
  ],
  [(s) => (s.trips[0].dwell = 5), 'no field "dwell". Did you mean "dwellSeconds"?'],
  [(s) => (s.segments[0].lengthMeters = -5), '"lengthMeters" must be above 0, but is -5.'],
  [(s) => (s.segments[0].lanes = 3), '"lanes" must be 1 or 2, but is 3.'],
  [(s) => (s.trips[0].dwellSeconds = 1.5), '"dwellSeconds" must be a whole number, but is 1.5.'],
  [(s) => (s.trips[0].id = 1), '"id" must be text in quotes, but is 1.'],
  [(s) => delete s.vehicles[0].speedKph, 'vehicles[0].speedKph: "speedKph" is missing.'],
  [(s) => (s.vehicles[0].speedKph = 1e-9), 'takes more than a year'],
  [(s) => (s.name = 'a\u0000b'), 'must not hold control characters'],
  [(s) => (s.timeZone = 'Mars'), 'must be a time zone'],
  [(s) => (s.nodes[0].x = 1), 'give both x and y'],
  [(s) => (s.demands = [{ id: 'd', site: 'FACE', quantity: 5 }]), 'No vehicle of kind "muck" has a capacity'],
  [
    (s) => (s.rules = { minDepartureGapSeconds: 90, maxDepartureGapSeconds: 60 }),
    'is less than the smallest',
  ],
  [
    (s) => (s.rules = { timeStepSeconds: 60, minDepartureGapSeconds: 70, maxDepartureGapSeconds: 110 }),
    'is a multiple of the 60 s',
  ],
  [
    (s) => ((s.rules = { maxDepartureGapSeconds: 199 }), s.trips.push({ ...s.trips[0], id: '2' })),
    'vehicle T1 needs 200 s',
  ],
  [(s) => ((s.formatVersion = 2), (s.future = true)), 'Upgrade Adit.'],
])('fault %# is told once, in words', (change, expected) => {
  expect(faultsAfter(change)).toEqual([expect.stringContaining(expected)]);
});

test('faults of shape and of sense come together', () => {
  const faults = faultsAfter((s) => {
    s.segments[0].lengthMeters = -1;
    s.vehicles[0].sped = 3;
    s.nodes.push({ id: 'PORTAL' }, { id: 'ISLAND' });
    s.trips.push({ id: '2', vehicle: 'T1', from: 'PORTAL', site: 'ISLAND' });
    s.trips[0].from = 'NOWHERE';
    s.rules = { minDepartureGapSeconds: 2, maxDepartureGapSeconds: 1 };
  });
  expect(faults).toHaveLength(6);
});

test('no damage to a scenario gives anything but faults', () => {
  const junk = [null, -1, 0, 1e308, 0.5, '', 'x', '__proto__', true, [], [[]], {}, { id: {} }];
  let refused = 0;
  for (let seed = 0; seed < 300; seed++) {
    const random = new Random(seed);
    const damage = (holder) => {
      const key = random.pick(Object.keys(holder));
      const inner = holder[key];
      if (inner && typeof inner === 'object' && random.chance(0.85)) damage(inner);
      else holder[key] = random.pick(junk);
    };
    refused += Math.sign(
      faultsAfter(damage, readJsonFile(examplePath(seed % 2 ? 'xie-2026' : 'twin-bore-demands'))).length,
    );
  }
  expect(refused).toBeGreaterThan(200);
});

test('a message shows the control characters of a name that it repeats', () => {
  const { message } = InputError.of('UNKNOWN_VEHICLE', 'There is no vehicle "\u001b[2JT1\u009b".');
  expect(message).toBe('There is no vehicle "\\u001b[2JT1\\u009b".');
});
