// The scenarios of the benchmark, with the best makespans known for them.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../dist/model/random.js';

export const root = join(import.meta.dirname, '../..');
export const sharedFolder = join(root, '../shared');
export const hasShared = existsSync(sharedFolder);

const read = (path) => JSON.parse(readFileSync(path, 'utf8'));
const example = (name) => () => read(join(root, 'examples', `${name}.json`));
const changed = (name, change) => () => {
  const scenario = example(name)();
  return { ...scenario, ...change(scenario) };
};
const withRules = (name, rules) => changed(name, (scenario) => ({ rules: { ...scenario.rules, ...rules } }));
const withTrips = (name, change) => changed(name, ({ trips }) => ({ trips: change(trips) }));

/** `provedFront` is in minutes and conflicts. */
const MAIN = [
  { name: 'xie-2026', seconds: 2, bestKnown: 2760, provedFront: '46,0 45,1 43,2 42,3 41,5 40,6' },
  { name: 'xie-2026-gap4', seconds: 1, bestKnown: 5820, provedFront: '97,0' },
  { name: 'twin-bore', seconds: 10, bestKnown: 16982 },
  { name: 'decline', seconds: 10, bestKnown: 13141 },
  {
    name: 'subt-tunnel',
    seconds: 10,
    bestKnown: 3168,
    needsShared: true,
    load: () => read(join(sharedFolder, 'scenarios/subt-tunnel.json')),
  },
  { name: 'district', seconds: 10, bestKnown: 11345 },
  { name: 'twin-bore-demands', seconds: 10, bestKnown: 16776 },
].map((one) => ({ group: 'main', load: example(one.name), ...one }));

/** Problems of the same kind as the paper's, so that the search is not tuned to one file. */
const VARIANTS = Object.entries({
  shuffled: withTrips('xie-2026', (trips) => new Random(1).shuffle(trips)),
  reversed: withTrips('xie-2026', (trips) => trips.reverse()),
  'long-dwell': withTrips('xie-2026', (trips) => trips.map((trip) => ({ ...trip, dwellSeconds: 240 }))),
  'two-rounds': withTrips('xie-2026', (trips) =>
    trips.map((trip, at) => ({ ...trip, vehicle: trips[at % 10].vehicle })),
  ),
  'free-order': withRules('xie-2026', { fixedDepartureOrder: false }),
  'gap-2-3': withRules('xie-2026', { minDepartureGapSeconds: 120, maxDepartureGapSeconds: 180 }),
  waiting: withRules('xie-2026', { holding: 'anywhere' }),
  'fine-step': withRules('xie-2026', { timeStepSeconds: 1, junctionClearanceSeconds: 50 }),
}).map(([name, load]) => ({ group: 'variants', name: `xie-2026:${name}`, seconds: 2, load }));

const HOLDING = ['twin-bore', 'decline', 'district'].flatMap((name) =>
  ['bays', 'none'].map((holding) => ({
    group: 'holding',
    name: `${name}:${holding}`,
    seconds: 10,
    load: withRules(name, { holding }),
  })),
);

/** Another shift on a site of the same kind: other lengths, up to a fifth more or fewer vehicles, and other faces. */
export function another(scenario, seed) {
  const random = new Random(seed);
  const around = (value) => Math.round(value * (0.8 + 0.4 * random.next()));
  const kindOf = new Map(scenario.vehicles.map(({ id, kind }) => [id, kind]));
  const models = Array.from(
    { length: around(scenario.vehicles.length) },
    (_, at) => scenario.vehicles[at] ?? random.pick(scenario.vehicles),
  );
  const trips = models.flatMap((model, at) => {
    const alike = scenario.trips.filter(({ vehicle }) => kindOf.get(vehicle) === model.kind);
    return scenario.trips
      .filter(({ vehicle }) => vehicle === model.id)
      .map((trip, rank) => ({
        ...trip,
        id: `V${at}/${rank}`,
        vehicle: `V${at}`,
        site: random.pick(alike).site,
      }));
  });
  return {
    ...scenario,
    segments: scenario.segments.map((segment) => ({
      ...segment,
      lengthMeters: around(segment.lengthMeters),
    })),
    vehicles: models.map((model, at) => ({ ...model, id: `V${at}` })),
    trips,
  };
}

const OTHERS = MAIN.filter(({ name }) =>
  ['twin-bore', 'decline', 'subt-tunnel', 'district'].includes(name),
).flatMap(({ name, seconds, needsShared, load }) =>
  [1, 2].map((seed) => ({
    group: 'others',
    name: `${name}:${seed}`,
    seconds,
    needsShared,
    load: () => another(load(), seed),
  })),
);

export const CASES = [...MAIN, ...OTHERS, ...VARIANTS, ...HOLDING];

/** Each vehicle drives its trips so many times over. */
export function repeated(scenario, times) {
  const rounds = Array.from({ length: times }, (_, round) =>
    scenario.trips.map((trip) => ({ ...trip, id: `${trip.id}#${round + 1}` })),
  );
  return { ...scenario, trips: rounds.flat() };
}

/** So many copies of each vehicle, each with its trips, on the same roads and at the same faces. */
export function withMoreVehicles(scenario, times) {
  const copies = (items, change) =>
    Array.from({ length: times }, (_, copy) => items.map((item) => change(item, `#${copy + 1}`))).flat();
  return {
    ...scenario,
    vehicles: copies(scenario.vehicles, (vehicle, mark) => ({ ...vehicle, id: vehicle.id + mark })),
    trips: copies(scenario.trips, (trip, mark) => ({
      ...trip,
      id: trip.id + mark,
      vehicle: trip.vehicle + mark,
    })),
  };
}
