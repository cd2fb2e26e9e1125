import { withLearned } from '../../src/analysis/learning/accept';
import { learn } from '../../src/analysis/learning/learn';
import { advanceFace, putBay } from '../../src/model/edits/nodes';
import { parseScenario } from '../../src/model/parse-scenario';
import { compile } from '../../src/model/problem/problem';
import { solve } from '../../src/planning/solve';
import { smallSite, smallSiteDocument } from '../support/small-site';
import { drivenShift, trueSite } from '../support/true-site';

// Three trucks queue for one face behind a single lane. They take a quarter longer to drive, and half as long again to load.
const scenario = smallSite({
  nodes: smallSiteDocument().nodes.map((node) => (node.id === 'FACE' ? { ...node, capacity: 1 } : node)),
  vehicles: ['A', 'B', 'C'].map((id) => ({ id, speedKph: 18, capacity: 1 })),
  trips: [],
  demands: [{ id: 'heap', site: 'FACE', quantity: 12, dwellSeconds: 100 }],
});
const truth = trueSite(scenario, { speed: 0.8, dwell: 1.5 });
const planOf = (site) => solve(site, { iterations: 30 }).front[0];
const drive = (site, disturbances = {}, seed = 1) =>
  drivenShift(site, planOf(site), { truth, disturbances, seed });
const accepted = (site, shifts) =>
  parseScenario({ ...site, ...withLearned(site, learn(compile(site), shifts)) });
const ratios = (rows) => [
  ...new Set(rows.map((row) => Number((row.measuredSeconds / row.setSeconds).toFixed(2)))),
];

const events = [
  { type: 'stop', vehicle: 'A', atSeconds: 30, forSeconds: 200 },
  { type: 'close', from: 'N', to: 'BAY', atSeconds: 900, forSeconds: 300 },
];
const history = drive(scenario, { events }).samples();

test('queues, a breakdown and a closure leave the measured times untouched', () => {
  const { roads, paces, dwells, hindered, unbelievable } = learn(compile(scenario), [history]);
  expect([ratios(roads), ratios(paces), ratios(dwells)]).toEqual([[1.25], [1.25], [1.5]]);
  expect(roads.filter(({ isEnough }) => isEnough).length).toBeGreaterThanOrEqual(6);
  expect([hindered > 10, unbelievable]).toEqual([true, 0]);
});

test('a plan with the accepted times ends when the shift does, and learning again changes nothing', () => {
  const learned = accepted(scenario, [history]);
  const second = drive(learned);
  expect(planOf(learned).makespanSeconds).toBe(second.endSeconds);
  expect(planOf(scenario).makespanSeconds).toBeLessThan(0.85 * second.endSeconds);
  expect(accepted(learned, [history])).toEqual(learned);
  expect(planOf(accepted(learned, [history, second.samples()])).makespanSeconds).toBe(second.endSeconds);
});

// Wherever a plan has the trucks wait on their way in, nothing holds them up on the last road out.
const isWayOut = ({ route }) => route.join() === 'J,P';

test('false samples are left out, and counted', () => {
  const lies = [1, 500].map((seconds) => ({ ...history.drives.find(isWayOut)!, seconds }));
  const shift = {
    ...history,
    drives: [...history.drives, ...lies],
    dwells: [...history.dwells, { ...history.dwells[0], seconds: 9 }],
  };
  const { roads, dwells, unbelievable } = learn(compile(scenario), [shift]);
  expect([ratios(roads), ratios(dwells), unbelievable]).toEqual([[1.25], [1.5], 3]);
});

test('history still counts after a bay is put in, a face advances, and a speed is corrected', () => {
  const edited = parseScenario({
    ...advanceFace(putBay(scenario, { from: 'J', to: 'P', offsetMeters: 40 }, 'NEW'), 'FACE', 100),
    vehicles: scenario.vehicles.map((vehicle) => ({ ...vehicle, speedKph: 14.4 })),
  });
  const { roads } = learn(compile(edited), [history]);
  const secondsOn = (from, to) =>
    Math.round(roads.find((road) => road.from === from && road.to === to)!.measuredSeconds);
  expect([secondsOn('J', 'NEW'), secondsOn('NEW', 'P'), secondsOn('FACE', 'BAY')]).toEqual([10, 15, 50]);
  expect([false, true].map((loaded) => ratios(roads.filter((road) => road.loaded === loaded)))).toEqual([
    [1],
    [1.25],
  ]);
});

test("a road that differs keeps its own time, and one that nobody drove gets the vehicle's pace", () => {
  const drives = history.drives.map((one) => (isWayOut(one) ? { ...one, seconds: 40 } : one));
  const problem = compile(accepted(scenario, [{ ...history, drives }]));
  const secondsOn = (from, to) =>
    problem.profileOf(problem.vehicle('A'), true).seconds[problem.network.arcBetween(from, to)!.index];
  expect([secondsOn('J', 'P'), secondsOn('N', 'J')]).toEqual([40, 25]);
  expect([secondsOn('J', 'S') > 25, secondsOn('J', 'S') < 32]).toEqual([true, true]);
});

test('with readers alone, the time after a stop does not pass for loading', () => {
  const { paces, dwells } = learn(compile(scenario), [drive(scenario, { readers: 'all' }).samples()]);
  expect(dwells).toHaveLength(1);
  expect(Math.abs(dwells[0].measuredSeconds - 150)).toBeLessThan(3);
  expect(ratios(paces).map((ratio: any) => Math.abs(ratio - 1.25) < 0.05)).not.toContain(false);
});

test('the spread that drivers draw from is learned again', () => {
  const noisy = structuredClone(truth);
  noisy.nodes[4].measuredDwells[0].spreadPercent = 15;
  for (const vehicle of noisy.vehicles)
    vehicle.measuredPaces = [{ loaded: true, setSpeedKph: 14.4, timePercent: 100, spreadPercent: 10 }];
  const plan = planOf(scenario);
  const shifts = [1, 2, 3, 4].map((seed) => drivenShift(scenario, plan, { truth: noisy, seed }).samples());
  const { paces, dwells } = learn(compile(scenario), shifts);
  const near = (spread) => ({ spread: expect.closeTo(spread, 1.2) });
  expect([...paces, ...dwells]).toMatchObject([near(0), near(0.1), near(0.15)]);
});
