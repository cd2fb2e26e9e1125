// Runs the default solver beside the paper's method and two peers. See docs/planning.md.
import { mkdirSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { readScenario } from '../../dist/index.js';
import { lowerBound } from '../../dist/planning/bound/lower-bound.js';
import { CASES, hasShared, repeated, root, withMoreVehicles } from './cases.mjs';
import { growthTable } from './growth.mjs';
import { frontTable, gapTable, plot, raceTable } from './report.mjs';
import { judged, SOLVERS } from './solvers.mjs';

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
    'names, or the groups main, others, variants, holding and scaling',
    namesFrom(caseNames),
    ['main', 'scaling'],
  )
  .option('--solvers <a,b>', 'which to run', namesFrom(Object.keys(SOLVERS)), Object.keys(SOLVERS))
  .option('--seeds <n>', 'runs of each', positive, 1)
  .option('--time-limit <seconds>', "in place of each scenario's own", positive)
  .option('--scale <n>', 'how many times the work, for scaling', positive, 10)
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
  const bounds = Object.values(runsBySolver).flatMap((runs) => runs.map((run) => run.lowerBoundSeconds ?? 0));
  const result = { ...one, seconds, bound: Math.max(lowerBound(scenario).seconds, ...bounds), runsBySolver };
  writeFileSync(join(outFolder, `${one.name.replace(':', '-')}.svg`), plot(result));
  return result;
}

function scalingTable() {
  const group = (name, forms) => {
    const { load } = CASES.find((one) => one.name === name);
    return [['', (same) => same], ...forms].map(([what, grow], at) => ({
      name: `${name}${what}`,
      path: saved(`${name}-grown-${at}`, grow(load(), flags.scale)),
    }));
  };
  const trips = [`, ${flags.scale} times the trips`, repeated];
  const vehicles = [`, ${flags.scale} times the vehicles and trips`, withMoreVehicles];
  return growthTable([group('twin-bore', [trips]), group('district', [trips, vehicles])]);
}

mkdirSync(outFolder, { recursive: true });
const solvers = flags.solvers.filter((name) => isPresent(name, SOLVERS[name].missing?.()));
const results = CASES.filter(
  ({ group, name }) => flags.scenarios.includes(group) || flags.scenarios.includes(name),
)
  .filter(({ name, needsShared }) => isPresent(name, needsShared && !hasShared && '../shared is missing'))
  .map((one) => runCase(one, solvers));
const small = results.filter(({ provedFront, group }) => provedFront || group === 'variants');
const raced = results.filter(({ runsBySolver }) => runsBySolver.fast && runsBySolver['c++']);
const report = [
  `${availableParallelism()} cores of ${cpus()[0]?.model}, Node ${process.version}, seeds 1 to ${flags.seeds}.`,
  ...(results.length > 0 ? [gapTable(results)] : []),
  ...(raced.length > 0 ? [raceTable(raced)] : []),
  ...(small.length > 0 ? [frontTable(small)] : []),
  ...(flags.scenarios.includes('scaling') ? [scalingTable()] : []),
].join('\n\n');
writeFileSync(join(outFolder, 'report.md'), `${report}\n`);
writeFileSync(join(outFolder, 'results.json'), JSON.stringify(results));
const cpuSeconds = results
  .flatMap(({ runsBySolver }) => Object.values(runsBySolver).flat())
  .reduce((sum, run) => sum + (run.cpuSeconds ?? 0), 0);
console.log(
  `${report}\n\nAdit's runs against the clock took ${Math.round(cpuSeconds)} s of CPU. The plots and the results are in bench/out/planner.`,
);
