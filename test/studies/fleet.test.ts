import { designStudy } from '../../src/studies/design';
import { fleetFindingOf } from '../../src/studies/findings';
import { resizeFleet } from '../../src/studies/fleet';
import { parseStudyOptions } from '../../src/studies/options';
import { Survey } from '../../src/studies/survey';
import { randomScenario } from '../support/random-scenario';
import { randomWork } from '../support/random-work';
import { expectSound, haul, studyHere, workOf } from './support';

const fleet = (min, max) => ({ fleet: { kind: 'muck', min, max } });
const calm = { disturbances: {}, shifts: 1 };
const idsOf = ({ vehicles }) => vehicles.map(({ id }) => id);

test('each size does the same listed trips, and more trucks stop paying where the face is full', () => {
  const site = haul({ trucks: 2, loads: 12, dwellSeconds: 300, places: 1, lanes: 2 });
  const found = studyHere(site, { ...fleet(1, 5), ...calm });
  const [base, ...sizes] = found.options;
  expect(base.scenario).toEqual(site);
  expect(sizes.map(({ scenario }) => idsOf(scenario).join())).toEqual([
    'T1',
    'T1,T2',
    'T1,T2,T3',
    'T1,T2,T3,T4',
    'T1,T2,T3,T4,T5',
  ]);
  for (const option of sizes) {
    expectSound(option);
    expect(workOf(option.scenario)).toEqual(workOf(site));
  }
  // A round trip is 320 s of driving and 300 s of loading. From three trucks on the face is never idle.
  expect(sizes.map(({ driven }) => driven.medianSeconds)).toEqual([
    12 * 620,
    300 + 6 * 620,
    3920,
    3920,
    3920,
  ]);
  expect(found.fleet).toMatchObject({ enough: 3, bottleneck: { kind: 'face', nodes: ['FACE'] } });
  expect(found.fleet!.message).toBe(
    'Beyond 3 muck vehicles, one more saves less than 2% of the shift. With 5, the face FACE is in use for 92% of the shift.',
  );
});

test('where a lane is full, it is named', () => {
  const found = studyHere(haul({ loads: 12 }), { ...fleet(4, 5), ...calm }, { tries: 1 });
  expect(found.fleet!.bottleneck).toMatchObject({ kind: 'lane', nodes: ['A', 'B'] });
});

test('a fleet whose own plan is worse drives that of a smaller one, and leaves the rest in the yard', () => {
  const design = { ...designStudy(parseStudyOptions(haul(), fleet(2, 5) as any), 1), tries: 1 };
  const seconds = { base: 700, 'fleet-2': 900, 'fleet-3': 950, 'fleet-4': 800, 'fleet-5': 750 };
  const outcomes = new Map<string, any>(
    Object.entries(seconds).map(([key, makespanSeconds]) => [
      `${key}/try-0`,
      { plan: { makespanSeconds, lateSeconds: 0 } },
    ]),
  );
  const { contenders } = new Survey(design, outcomes);
  expect(contenders.map(({ best }) => best!.key.split('/')[0])).toEqual([
    'base',
    'fleet-2',
    'fleet-2',
    'base',
    'base',
  ]);
});

test('a size that saves nothing is not the end, where the next one pays for both', () => {
  const enough = (...seconds) =>
    fleetFindingOf(
      { kind: 'muck', paysPercent: 2 },
      seconds.map((medianSeconds, at): any => ({
        change: { type: 'fleet', size: at + 1 },
        driven: { medianSeconds },
        bottleneck: { message: 'Why.' },
      })),
    )!.enough;
  expect(enough(1000, 1000, 900, 895)).toBe(3);
  expect(enough(1000, 1000, 970)).toBe(1);
  expect(enough(1000, 900, 800)).toBeUndefined();
});

test('a vehicle with a role of its own is neither copied nor the first to go', () => {
  const site = haul({
    vehicles: [{ id: 'T09' }, { id: 'T10' }, { id: 'Explosives', alone: true }].map((one) => ({
      ...one,
      speedKph: 18,
    })),
    trips: [],
  });
  expect(idsOf(resizeFleet(site, 'muck', 2).scenario)).toEqual(['T09', 'Explosives']);
  expect(idsOf(resizeFleet(site, 'muck', 4).scenario)).toEqual(['T09', 'T10', 'Explosives', 'T11']);
});

test('a horizon that a small fleet misses is left out of its scenario, and it says so', () => {
  const { options } = studyHere(haul({ rules: { horizonSeconds: 2500 } }), { ...fleet(1, 1), ...calm });
  expect(options.map((one) => [one.isPastHorizon, one.scenario.rules.horizonSeconds])).toEqual([
    [false, 2500],
    [true, undefined],
  ]);
  options.forEach(expectSound);
});

test('a fleet that cannot do the work is left out, with the reason', () => {
  const vehicles = ['T1', 'T2'].map((id) => ({ id, speedKph: 18, capacity: 1 }));
  const demands = vehicles.map(({ id }) => ({ id: `for ${id}`, site: 'FACE', quantity: 1, vehicles: [id] }));
  const { options, omitted } = studyHere(haul({ vehicles, demands, trips: [] }), { ...fleet(1, 2), ...calm });
  expect(options.map(({ label }) => label)).toEqual(['As it is', '2 muck vehicles']);
  expect(omitted).toEqual([
    { label: '1 muck vehicle', reason: 'None of the vehicles that can serve "for T1" is left.' },
  ]);
});

test('on random sites, some with full parking places, every option keeps the work and has a valid plan', () => {
  const seeds = [1, 9];
  const sites = [...seeds.map((seed) => randomWork(seed)), ...seeds.map((seed) => randomScenario(seed))];
  let answers = 0;
  for (const site of sites) {
    const { kind } = site.vehicles[0];
    const size = site.vehicles.filter((vehicle) => vehicle.kind === kind).length;
    const options = { fleet: { kind, min: size + 1, max: size + 1 }, iterations: 1, ...calm };
    for (const option of studyHere(site, options, { tries: 1, shifts: 1 }).options.slice(1)) {
      expectSound(option);
      expect(workOf(option.scenario)).toEqual(workOf(site));
      expect(option.scenario.vehicles).toHaveLength(site.vehicles.length + 1);
      answers++;
    }
  }
  expect(answers).toBe(sites.length);
});
