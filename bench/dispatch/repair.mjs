// The share of the time that the examples' events cost keep-order which repair wins back.
// Flags: --seeds 10 --only twin-bore|decline --plan-iterations 15000
import { parseArgs } from 'node:util';
import { load, plannedExample, report } from './support.mjs';

const { simulate } = load('src/simulation/simulate');

const { values } = parseArgs({
  options: {
    seeds: { type: 'string', default: '10' },
    only: { type: 'string' },
    'plan-iterations': { type: 'string', default: '15000' },
  },
});
const mean = (numbers) => numbers.reduce((sum, number) => sum + number, 0) / numbers.length;
const percent = (share) => `${Math.round(100 * share)}%`;

const rows = (values.only ? [values.only] : ['twin-bore', 'decline']).map((name) => {
  const { scenario, plan, readDisturbances } = plannedExample(name, Number(values['plan-iterations']));
  const disturbances = readDisturbances();
  const runs = Array.from({ length: Number(values.seeds) }, (_, at) => {
    const drive = (policy, events) =>
      simulate(scenario, plan, { policy, seed: at + 1, disturbances: { ...disturbances, events } });
    const [calm, kept] = [drive('keep-order', []), drive('keep-order', disturbances.events)];
    const startedMs = performance.now();
    const repaired = drive('repair', disturbances.events);
    const wallSeconds = (performance.now() - startedMs) / 1000;
    const seconds = [calm, kept, repaired].map(({ makespanSeconds }) => makespanSeconds);
    const faults = [calm, kept, repaired].reduce(
      (sum, one) => sum + one.conflicts.total + one.unfinishedTripIds.length,
      0,
    );
    console.error(`${name}, seed ${at + 1}: ${seconds.join(' s, ')} s`);
    return { seconds, wallSeconds, faults, repairs: repaired.repairs };
  });
  const wonBack = ([calm, kept, repaired]) => (kept - repaired) / (kept - calm);
  const means = [0, 1, 2].map((column) => mean(runs.map(({ seconds }) => seconds[column])));
  const shares = runs.map(({ seconds }) => wonBack(seconds));
  return [
    `\`${name}\``,
    ...[plan.makespanSeconds, ...means].map((seconds) => `${Math.round(seconds)} s`),
    `${percent(wonBack(means))} (${percent(Math.min(...shares))} to ${percent(Math.max(...shares))})`,
    Math.round(mean(runs.map(({ repairs }) => repairs))),
    runs.reduce((sum, { faults }) => sum + faults, 0),
    `${Math.max(...runs.map(({ wallSeconds }) => wallSeconds)).toFixed(1)} s`,
  ];
});

report(
  'dispatch-repair',
  [
    'scenario',
    'plan',
    '`keep-order`, noise only',
    '`keep-order`',
    '`repair`',
    'won back (range)',
    'repairs a shift',
    'conflicts or deadlocks',
    'slowest `repair` run',
  ],
  rows,
);
