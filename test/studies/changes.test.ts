import { checkSchedule } from '../../src/model/check';
import { solve } from '../../src/planning/solve';
import { carryDisturbancesOver, carryPlanOver } from '../../src/studies/carry-over';
import { changedScenario } from '../../src/studies/change';
import { usualDelaysOf } from '../../src/studies/drive';
import { parseStudyOptions } from '../../src/studies/options';
import { race } from '../../src/studies/race';
import { randomWork } from '../support/random-work';
import { expectSound, haul, haulDocument, studyHere } from './support';

const site = haul();
const withBay = (scenario) =>
  changedScenario(
    { scenario, copies: [] },
    { type: 'works', works: [{ type: 'bay', place: { from: 'A', to: 'B', offsetMeters: 201 } }] },
  );

test('the best bay is on the long lane, and splits it into parts that keep its length and settings', () => {
  const [base, ...bays] = studyHere(site, { bays: 1 }).options;
  expect(bays).toHaveLength(3);
  bays.forEach(expectSound);
  const medians = bays.map(({ driven }) => driven.medianSeconds);
  expect(medians).toEqual(medians.toSorted((a, b) => a - b));
  const [{ scenario, saving, label }] = bays;
  expect(label).toMatch(/^Bay between A and B, \d+ m from A$/);
  expect(scenario.nodes.filter(({ kind }) => kind === 'bay').map(({ id }) => id)).toEqual(['New bay 1']);
  const [first, second] = scenario.segments.slice(1, 3);
  expect(first.lengthMeters + second.lengthMeters).toBe(600);
  for (const part of [first, second])
    expect(part).toMatchObject({ lanes: 1, capacity: 2, speedLimitKph: 18 });
  expect(saving!.seconds).toBeGreaterThan(0.1 * base.driven.medianSeconds);
});

test('two bays are two more, the long lane is the one to widen, and a third lane to widen is not there', () => {
  const quick = { iterations: 20, shifts: 1 };
  const { options } = studyHere(site, { bays: 2, widen: 1, ...quick }, { tries: 1 });
  options.forEach(expectSound);
  expect(options.map(({ scenario }) => scenario.nodes.length - site.nodes.length)).toEqual([
    0, 2, 2, 2, 0, 0,
  ]);
  expect(options.slice(4).map(({ label }) => label)).toEqual([
    'Two lanes from A to B (600 m)',
    'Two lanes from C to D (60 m)',
  ]);
  expect(studyHere(site, { widen: 3, ...quick }, { tries: 1 }).omitted).toEqual([
    { label: '3 wider stretches', reason: 'The roads in use have 2 single lanes.' },
  ]);
});

test('a race finds a place that looked poor, though its first search was unlucky', () => {
  const prospects = Array.from({ length: 16 }, (_, at): any => ({ label: String(at) }));
  const secondsOf = (label, search) => (label === '13' ? [995, 950, 950, 950][search] : 1000);
  const heats = (_name, [{ label }]: any, searches) =>
    Array.from({ length: searches }, (_, search): any => ({
      makespanSeconds: secondsOf(label, search),
      lateSeconds: 0,
    }));
  const finalists = race({ type: 'bay', count: 1 }, prospects, 16, heats)!;
  expect(finalists.map(([{ label }]) => label)).toEqual(['13', '0', '1']);
});

test('lanes, limits, loading times and copies save what a lone truck gains by them', () => {
  const lone = haul({ trucks: 1, loads: 2 });
  const { options } = studyHere(lone, {
    lanes: [{ from: 'P', to: 'C', lanes: 2 }],
    speedLimits: [{ kph: 9 }, { kph: 9, from: 'B', to: 'A' }],
    loading: [{ percent: 50, face: 'FACE' }],
    copies: [{ scenario: haul({ trucks: 1, loads: 1, name: 'Half the work' }) }],
    disturbances: {},
    iterations: 5,
  });
  options.forEach(expectSound);
  expect(options.slice(1).map(({ label, saving }) => [label, saving!.seconds])).toEqual([
    ['Two lanes from P to C', 0],
    ['Limit of 9 km/h on all roads', -640],
    ['Limit of 9 km/h from B to A', -480],
    ['Loading at FACE in 50% of the time', 60],
    ['Half the work', 380],
  ]);
  expect(lone).toEqual(haul({ trucks: 1, loads: 2 }));
});

test('a copy with no change saves nothing, as it meets the same delays; a real gain is clear of 0', () => {
  const lone = haul({ trucks: 1, loads: 2 });
  const [, quicker, same] = studyHere(lone, {
    copies: [{ scenario: lone }],
    loading: [{ percent: 50 }],
    shifts: 6,
  }).options;
  expect(same.saving).toEqual({ seconds: 0, interval: { lowSeconds: 0, highSeconds: 0 } });
  expect(quicker.saving!.interval!.lowSeconds).toBeGreaterThan(55);
  expect(quicker.saving!.interval!.highSeconds).toBeGreaterThan(quicker.saving!.seconds);
});

test('a measured dwell is scaled with the loading time, and takes the place of the usual delay', () => {
  const measuredDwells = [{ kind: 'muck', setSeconds: 60, seconds: 100, spreadPercent: 10, samples: 9 }];
  const nodes = haulDocument().nodes.map((node) => (node.id === 'FACE' ? { ...node, measuredDwells } : node));
  const measured = haul({ trucks: 1, loads: 1, nodes });
  const { options } = studyHere(measured, { loading: [{ percent: 50 }], shifts: 4 });
  expect(options.map(({ plan }) => plan.makespanSeconds)).toEqual([420, 370]);
  expect(usualDelaysOf(measured)).toMatchObject({ speedNoise: 0.2, dwellNoise: 0 });
});

test('a plan and a closure carry over to a lane that a bay has split', () => {
  const [plan] = solve(site, { iterations: 20 }).front;
  const { violations, conflicts, makespanSeconds } = checkSchedule(
    withBay(site),
    carryPlanOver(plan, withBay(site))!,
  );
  expect([violations, conflicts.total]).toEqual([[], 0]);
  expect(makespanSeconds).toBeLessThan(1.02 * plan.makespanSeconds);
  const event = { type: 'close', from: 'B', to: 'A', atSeconds: 0, forSeconds: 9 } as const;
  expect(
    carryDisturbancesOver({ speedNoise: 0, dwellNoise: 0, events: [event] }, site, withBay(site)).events,
  ).toEqual([
    { ...event, to: 'New bay 1' },
    { ...event, from: 'New bay 1' },
  ]);
});

test('on a site with activities and deadlines, a bay and a copy with other work each get a valid plan', () => {
  const options = { bays: 1, copies: [{ scenario: randomWork(12) }], iterations: 1, shifts: 1 };
  const found = studyHere(randomWork(2), options, { tries: 1, shortlist: 3 });
  expect([found.options.length, found.omitted]).toEqual([5, []]);
  found.options.forEach(expectSound);
});

test('a copy that cannot have the disturbances is left out, with the reason', () => {
  const nodes = haulDocument().nodes.map(({ id, kind }) => ({ id, kind }));
  const [lone, unmapped] = [haul({ trucks: 1, loads: 1 }), haul({ trucks: 1, loads: 1, nodes })];
  const options = {
    copies: [{ scenario: unmapped }],
    disturbances: { positionNoiseMeters: 1 },
    iterations: 1,
    shifts: 1,
  };
  expect(studyHere(lone, options).omitted).toEqual([
    { label: 'Haul', reason: 'Noise needs an x and a y for every node, and "P" has none.' },
  ]);
});

test.each([
  [{ fleet: { kind: 'muck', min: 5, max: 2 } }, 'The smallest fleet, 5, is above the largest, 2.'],
  [{ fleet: { kind: 'muck', min: 1, max: 31 } }, 'at most 30 sizes'],
  [{ fleet: { kind: 'material', min: 1, max: 2 } }, 'no material vehicle to copy. It has muck.'],
  [{ bays: 11 }, '"bays" must be at most 10'],
  [{ lanes: [{ from: 'P', to: 'FACES', lanes: 2 }] }, 'There is no node "FACES". Did you mean "FACE"?'],
  [{ speedLimits: [{ kph: 9, from: 'P' }] }, 'needs both "from" and "to"'],
  [{ loading: [{ percent: 50, face: 'A' }] }, 'No vehicle spends time loading at "A".'],
  [{ disturbances: { speedNoise: -1 } }, 'disturbances.speedNoise'],
])('%j is refused', (options: any, message) => {
  expect(() => parseStudyOptions(site, options)).toThrow(message);
});
