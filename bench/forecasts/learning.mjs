// How far the planned end is from the true one on a site whose speeds and dwells are 25% off, before and after learning.
// Flags: --only decline --history 5 --shifts 3 --plan-iterations 1500 --repair-iterations 30
import { parseArgs } from 'node:util';
import { load, plannedExample, report } from '../dispatch/support.mjs';

const { withLearned } = load('src/analysis/learning/accept');
const { learn } = load('src/analysis/learning/learn');
const { parseScenario } = load('src/model/parse-scenario');
const { compile } = load('src/model/problem/problem');
const { solve } = load('src/planning/solve');
const { drivenShift, trueSite } = load('test/support/true-site');

const { values } = parseArgs({
  options: {
    only: { type: 'string' },
    history: { type: 'string', default: '5' },
    shifts: { type: 'string', default: '3' },
    'plan-iterations': { type: 'string', default: '1500' },
    'repair-iterations': { type: 'string', default: '30' },
  },
});
const iterations = Number(values['plan-iterations']);
const repairIterations = Number(values['repair-iterations']);

const SLOW = { name: '25% slower, dwells 25% longer', speed: 0.75, dwell: 1.25 };
const QUICK = { name: '25% quicker, dwells 25% shorter', speed: 1.25, dwell: 0.75 };
const MIXED = { name: '25% slower, dwells 25% shorter', speed: 0.75, dwell: 0.75 };
const LIES = { reportSeconds: 2, positionNoiseMeters: 1, outlierShare: 0.01, falseFixShare: 0.005 };
const CASES = [
  ['decline', SLOW, 'exact'],
  ['decline', QUICK, 'exact'],
  ['twin-bore', SLOW, 'exact'],
  ['crew-and-tip', MIXED, 'exact'],
  ['crew-and-tip', SLOW, 'noisy, with false fixes', LIES],
  ['crew-and-tip', SLOW, 'readers', { readers: 'all' }],
].filter(([name]) => name === (values.only ?? name));

/** Noise only lengthens, so the drivers are made quicker by its mean, and are 25% off on the whole. */
const NOISE = { speedNoise: 0.2, dwellNoise: 0.4 };
const truthOf = (scenario, { speed, dwell }) =>
  trueSite(scenario, {
    speed: speed * (1 + NOISE.speedNoise / 2),
    dwell: dwell / (1 + NOISE.dwellNoise / 2),
  });
const seeds = (first, count) => Array.from({ length: Number(count) }, (_, at) => first + at);
const meanEnd = (shifts) => shifts.reduce((sum, { endSeconds }) => sum + endSeconds, 0) / shifts.length;
const errorOf = ({ makespanSeconds }, shifts) =>
  `${((100 * (makespanSeconds - meanEnd(shifts))) / meanEnd(shifts)).toFixed(1)}%`;

const rows = CASES.map(([name, off, positions, sensors]) => {
  const { scenario, plan } = plannedExample(name, iterations);
  const truth = truthOf(scenario, off);
  const drive = (known, schedule, seed, events = []) =>
    drivenShift(known, schedule, {
      truth,
      seed,
      repairIterations,
      disturbances: { ...NOISE, ...sensors, events },
    });
  // Each shift of the history has a breakdown, which must not be learned.
  const history = seeds(1, values.history).map((seed) => {
    const vehicle = scenario.vehicles[seed % scenario.vehicles.length].id;
    return drive(scenario, plan, seed, [{ type: 'stop', vehicle, atSeconds: 400 * seed, forSeconds: 480 }]);
  });
  const learning = learn(
    compile(scenario),
    history.map(({ samples }) => samples()),
  );
  const learned = parseScenario({ ...scenario, ...withLearned(scenario, learning) });
  const [newPlan] = solve(learned, { iterations }).front;
  const before = seeds(101, values.shifts).map((seed) => drive(scenario, plan, seed));
  const after = seeds(101, values.shifts).map((seed) => drive(learned, newPlan, seed));
  const samples = [...learning.paces, ...learning.dwells].reduce((sum, one) => sum + one.samples, 0);
  const row = [`\`${name}\``, off.name, positions, samples, learning.hindered + learning.unbelievable];
  row.push(errorOf(plan, before), errorOf(newPlan, after));
  console.error(row.join(', '));
  return row;
});

report(
  'learning',
  ['site', 'the truth', 'positions', 'samples', 'left out', 'error before', 'error after'],
  rows,
);
