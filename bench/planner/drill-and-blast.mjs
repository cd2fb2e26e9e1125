// Plans the drill-and-blast example and generated days of its kind, beside first-come reservation. See docs/planning.md.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { checkSchedule, readScenario } from '../../dist/index.js';
import { parseScenario } from '../../dist/model/parse-scenario.js';
import { lowerBound } from '../../dist/planning/bound/lower-bound.js';
import { hasShared, root, sharedFolder } from './cases.mjs';
import { generatedDay } from './days.mjs';
import { markdown, median, secondsToFirst } from './report.mjs';
import { planOnce } from './solvers.mjs';

const defaults = { seeds: 10, days: 4, 'day-seeds': 2, 'time-limit': 10, tries: 30, 'day-tries': 5 };
const { values } = parseArgs({
  options: Object.fromEntries(Object.keys(defaults).map((name) => [name, { type: 'string' }])),
});
const flags = Object.fromEntries(
  Object.entries(defaults).map(([name, value]) => [name, Number(values[name] ?? value)]),
);
const wrong = Object.keys(flags).find((name) => !(flags[name] >= 0));
if (wrong) throw new Error(`--${wrong} must be a number from 0 up.`);
const outFolder = join(root, 'bench/out/planner');
const hasBaseline = hasShared && spawnSync('python3', ['-c', 'import numpy']).status === 0;
if (!hasBaseline) console.log('Skipped first-come, as it needs ../shared, python3 and numpy.');

function checked(scenario, schedule, who) {
  const result = checkSchedule(scenario, schedule);
  if (result.violations.length > 0)
    throw new Error(`${who} gave an invalid schedule: ${result.violations[0].message}`);
  return result;
}

function baselineOf(scenario, path, tries) {
  if (!hasBaseline || tries === 0) return undefined;
  const program = join(sharedFolder, 'reference/first-come-work.py');
  const text = execFileSync('python3', ['-B', program, path, String(tries)], {
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  return checkSchedule(scenario, JSON.parse(text));
}

function rowOf(name, document, seeds, tries) {
  const path = join(outFolder, `${name}.scenario.json`);
  writeFileSync(path, JSON.stringify(document));
  const scenario = readScenario(document);
  const runs = Array.from({ length: seeds }, (_, at) => {
    const run = planOnce(path, { timeLimitSeconds: flags['time-limit'], seed: at + 1 });
    if (run.front.length === 0) throw new Error(`${name}, seed ${at + 1}: no schedule.`);
    const { makespanSeconds, lateSeconds, conflicts } = checked(scenario, run.front[0], name);
    console.error(
      `${name}, seed ${at + 1}: ${makespanSeconds} s, ${lateSeconds} s late, ${conflicts.total} conflicts`,
    );
    return {
      makespanSeconds,
      isSound: lateSeconds + conflicts.total === 0,
      firstSeconds: secondsToFirst(run),
    };
  });
  const makespans = runs.map(({ makespanSeconds }) => makespanSeconds);
  const baseline = baselineOf(scenario, path, tries);
  const against = (seconds, base) => `${(100 * (seconds / base - 1)).toFixed(1)}%`;
  const [middle, worst] = [median(makespans), Math.max(...makespans)];
  return [
    name,
    `${runs.filter(({ isSound }) => isSound).length}/${seeds}`,
    `${middle} (${Math.min(...makespans)} to ${worst})`,
    baseline
      ? `${baseline.makespanSeconds} in ${tries} tries, ${baseline.lateSeconds} s late, ${baseline.conflicts.total} conflicts`
      : '-',
    baseline
      ? `${against(middle, baseline.makespanSeconds)} (${against(worst, baseline.makespanSeconds)})`
      : '-',
    `+${against(middle, lowerBound(parseScenario(document)).seconds)}`,
    Math.max(...runs.map(({ firstSeconds }) => firstSeconds)).toFixed(2),
  ];
}

mkdirSync(outFolder, { recursive: true });
const example = JSON.parse(readFileSync(join(root, 'examples/drill-and-blast.json'), 'utf8'));
const rows = [
  ...(flags.seeds > 0 ? [rowOf('drill-and-blast', example, flags.seeds, flags.tries)] : []),
  ...Array.from({ length: flags.days }, (_, at) =>
    rowOf(`day-${at + 1}`, generatedDay(at + 1), flags['day-seeds'], flags['day-tries']),
  ),
];
const header = [
  'day',
  'no conflict, nothing late',
  'median makespan (range), s',
  'first-come, s',
  'to first-come (worst seed)',
  'to bound',
  'slowest first schedule, s',
];
const report = `${availableParallelism()} cores of ${cpus()[0]?.model}, Node ${process.version}, ${flags['time-limit']} s a run.\n\n${markdown(header, rows)}`;
writeFileSync(join(outFolder, 'drill-and-blast.md'), `${report}\n`);
console.log(report);
