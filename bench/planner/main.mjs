// Runs the default solver beside the paper's method and two peers. See docs/planning.md.
import { mkdirSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { readScenario } from '../../dist/index.js';
import { lowerBound } from '../../dist/planning/bound/lower-bound.js';
import { CASES, hasShared, repeated, root } from './cases.mjs';
import { frontTable, gapTable, markdown, plot, secondsToFirst } from './report.mjs';
import { judged, planOnce, SOLVERS } from './solvers.mjs';

const SCALED_CASES = ['twin-bore', 'district'];
const SCALE = 10;
const SCALING_LIMIT_SECONDS = 120;
const outFolder = join(root, 'bench/out/planner');

const namesFrom = (known) => (text) => {
  if (text.split(',').every((name) => known.includes(name))) return text.split(',');
  throw new InvalidArgumentError(`Choose from ${known.join(', ')}.`);
};
const positive = (text) => {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError('It must be a number above 0.');
};
const caseNames = [...new Set(CASES.flatMap(({ group, name }) => [group, name])), 'scaling'];
const flags = new Command('npm run bench:planner --')
  .option(
    '--scenarios <a,b>',
    'names, or the groups main, variants, holding and scaling',
    namesFrom(caseNames),
    ['main', 'scaling'],
  )
  .option('--solvers <a,b>', 'which to run', namesFrom(Object.keys(SOLVERS)), Object.keys(SOLVERS))
  .option('--seeds <n>', 'runs of each', positive, 1)
  .option('--time-limit <seconds>', "in place of each scenario's own", positive)
  .option('--threads <n>', 'for the default solver', positive)
  .parse()
  .opts();

function saved(name, document) {
  const path = join(outFolder, `${name.replace(':', '-')}.scenario.json`);
  writeFileSync(path, JSON.stringify(document));
  return path;
}

function isPresent(name, reasonMissing) {
  if (reasonMissing) console.log(`Skipped ${name}, as ${reasonMissing}.`);
  return !reasonMissing;
}

function runCase({ load, ...one }, solvers) {
  const path = saved(one.name, load());
  const scenario = readScenario(load());
  const seconds = flags.timeLimit ?? one.seconds;
  const runsBySolver = {};
  for (const solver of solvers.filter((name) => SOLVERS[name].appliesTo(scenario))) {
    runsBySolver[solver] = Array.from({ length: flags.seeds }, (_, at) => {
      const { front, ...measured } = SOLVERS[solver].run({
        path,
        seconds,
        seed: at + 1,
        threads: flags.threads,
      });
      const pairs = judged(scenario, front, solver);
      console.error(`${one.name}, ${solver}, seed ${at + 1}: ${pairs.join(' ') || 'nothing'}`);
      return { ...measured, pairs };
    });
  }
  const result = { ...one, seconds, bound: lowerBound(scenario).seconds, runsBySolver };
  writeFileSync(join(outFolder, `${one.name.replace(':', '-')}.svg`), plot(result));
  return result;
}

function scalingTable() {
  const rows = CASES.filter(({ name }) => SCALED_CASES.includes(name)).map(({ name, load }) => {
    const [small, large] = [1, SCALE].map((times) => {
      const path = saved(`${name}-x${times}`, repeated(load(), times));
      const run = planOnce(path, { timeLimitSeconds: SCALING_LIMIT_SECONDS, threads: 1 }, true);
      return { seconds: secondsToFirst(run), megabytes: run.megabytes - run.idleMegabytes };
    });
    const growth = (key, digits) =>
      `${small[key].toFixed(digits)} to ${large[key].toFixed(digits)} (×${(large[key] / small[key]).toFixed(1)})`;
    return [name, growth('seconds', 2), growth('megabytes', 0)];
  });
  return markdown(
    [`${SCALE} times the trips, one thread`, 'first schedule, s', 'memory added by the plan, MB'],
    rows,
  );
}

mkdirSync(outFolder, { recursive: true });
const solvers = flags.solvers.filter((name) => isPresent(name, SOLVERS[name].missing?.()));
const results = CASES.filter(
  ({ group, name }) => flags.scenarios.includes(group) || flags.scenarios.includes(name),
)
  .filter(({ name, needsShared }) => isPresent(name, needsShared && !hasShared && '../shared is missing'))
  .map((one) => runCase(one, solvers));
const small = results.filter(({ provedFront, group }) => provedFront || group === 'variants');
const report = [
  `${availableParallelism()} cores of ${cpus()[0]?.model}, Node ${process.version}, seeds 1 to ${flags.seeds}.`,
  ...(results.length > 0 ? [gapTable(results)] : []),
  ...(small.length > 0 ? [frontTable(small)] : []),
  ...(flags.scenarios.includes('scaling') ? [scalingTable()] : []),
].join('\n\n');
writeFileSync(join(outFolder, 'report.md'), `${report}\n`);
writeFileSync(join(outFolder, 'results.json'), JSON.stringify(results));
console.log(`${report}\n\nThe plots and the results are in bench/out/planner.`);
