// What dispatch is worth: `repair` against `site-rules` on each benchmark scenario, on the same noisy shifts.
// Flags: --seeds 20 --only decline,twin-bore --plan-iterations 3000 --full-searches
//        --resume POLICY,POLICY   takes the shifts that an earlier run drove under these, and drives only the rest
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { load, report } from '../dispatch/support.mjs';

const { parseScenario } = load('src/model/parse-scenario');
const { solve } = load('src/planning/solve');
const { compare } = load('src/simulation/compare');
const { runSimulation } = load('src/simulation/simulation');
const { USUAL_DELAYS } = load('src/studies/drive');

const SCENARIOS = [
  'decline',
  'twin-bore',
  'twin-bore-demands',
  'subt-tunnel',
  'xie-2026',
  'xie-2026-gap4',
  'drill-and-blast',
  'district',
];
/** Moves of each search for a better order, where the usual 1,000 make a shift take minutes. */
const SHORT_SEARCHES = { 'drill-and-blast': 100, district: 30 };

const { values } = parseArgs({
  options: {
    seeds: { type: 'string', default: '20' },
    only: { type: 'string', default: SCENARIOS.join() },
    'plan-iterations': { type: 'string', default: '3000' },
    'full-searches': { type: 'boolean' },
    resume: { type: 'string', default: '' },
  },
});
const [seeds, iterations] = [values.seeds, values['plan-iterations']].map(Number);
const root = join(import.meta.dirname, '../..');
const keptFolder = join(root, 'bench/out/worth');
const cpuSeconds = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;
const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

/** Each shift is written down as it ends, so a run that is stopped loses one at most. */
function compareOn(name, scenario) {
  const repairIterations = values['full-searches'] ? undefined : SHORT_SEARCHES[name];
  const pathOf = (policy) =>
    join(keptFolder, `${name}.${policy}.${iterations}.${repairIterations ?? 'full'}.json`);
  const keptOf = (policy) =>
    values.resume.split(',').includes(policy) && existsSync(pathOf(policy)) ? readJson(pathOf(policy)) : {};
  const kept = { repair: keptOf('repair'), 'site-rules': keptOf('site-rules') };
  return compare(['repair'], seeds, (policy, shift) => {
    const own = kept[policy];
    own.shifts ??= [];
    if (own.shifts[shift]) return own.shifts[shift];
    if (policy === 'repair') own.plan ??= solve(scenario, { iterations }).front[0];
    const startedSeconds = cpuSeconds();
    const options = { policy, seed: shift + 1, disturbances: USUAL_DELAYS, repairIterations };
    const { makespanSeconds, lateSeconds, conflicts, unfinishedTripIds } = runSimulation(
      scenario,
      own.plan,
      options,
    );
    own.shifts[shift] = { makespanSeconds, lateSeconds, conflicts, unfinishedTripIds };
    writeFileSync(pathOf(policy), JSON.stringify(own));
    const cost = `${(cpuSeconds() - startedSeconds).toFixed(1)} s of CPU`;
    console.error(
      `${name}, ${policy}, seed ${shift + 1}: ${makespanSeconds} s, ${lateSeconds} s late; ${cost}`,
    );
    return own.shifts[shift];
  });
}

function rowOf(name, { policies: [repair, rules] }) {
  const seconds = (value) => `${Math.round(value).toLocaleString('en')} s`;
  const percent = (value) => `${((100 * value) / rules.makespanSeconds.mean).toFixed(1)}%`;
  const range = ({ mean, low, high }, format) => `${format(mean)} (${format(low)} to ${format(high)})`;
  const isAnyLate = repair.lateSeconds.mean + rules.lateSeconds.mean > 0;
  return [
    `\`${name}\``,
    seconds(rules.makespanSeconds.mean),
    seconds(repair.makespanSeconds.mean),
    repair.gain ? range(repair.gain.makespanSeconds, percent) : 'not all finished',
    isAnyLate ? `${seconds(rules.lateSeconds.mean)} → ${seconds(repair.lateSeconds.mean)}` : 'none',
    isAnyLate && repair.gain ? range(repair.gain.lateSeconds, seconds) : '',
    [rules, repair].map(({ conflicts, unfinishedShifts }) => conflicts + unfinishedShifts).join(', '),
  ];
}

mkdirSync(keptFolder, { recursive: true });
const rows = values.only.split(',').flatMap((name) => {
  const path = ['../shared/scenarios', 'examples']
    .map((at) => join(root, at, `${name}.json`))
    .find(existsSync);
  if (path) return [rowOf(name, compareOn(name, parseScenario(readJson(path))))];
  console.log(`Skipped ${name}: it is neither in ../shared/scenarios nor in examples.`);
  return [];
});
report(
  'worth',
  [
    'scenario',
    '`site-rules`',
    '`repair`',
    'shorter by (95% interval)',
    'past deadlines',
    'less late by',
    'conflicts and unfinished shifts',
  ],
  rows,
);
console.log(`${seeds} shifts each; ${cpuSeconds().toFixed(0)} s of CPU.`);
