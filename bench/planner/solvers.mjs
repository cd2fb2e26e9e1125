// Runs each solver as a program, and judges what it gives with the model.
import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { checkSchedule } from '../../dist/index.js';
import { hasShared, sharedFolder } from './cases.mjs';

const run = (program, ...args) =>
  JSON.parse(execFileSync(program, args.map(String), { encoding: 'utf8', maxBuffer: 2 ** 30 }));
const isInstalled = (program) => spawnSync(program, ['--version']).status === 0;
const peerPath = (file) => join(sharedFolder, 'reference', file);

export function planOnce(path, options, untilFirst = false) {
  return run(
    process.execPath,
    join(import.meta.dirname, 'plan-once.mjs'),
    JSON.stringify({ path, options, untilFirst }),
  );
}

const own = (solver) => ({
  appliesTo: () => true,
  run: ({ path, seconds, seed, threads }) =>
    planOnce(path, { solver, timeLimitSeconds: seconds, seed, threads }),
});

const suitsPeers = ({ rules, demands, segments }) =>
  rules.holding === 'anywhere' &&
  rules.timeStepSeconds === 1 &&
  rules.maxDepartureGapSeconds === undefined &&
  !rules.fixedDepartureOrder &&
  demands.length === 0 &&
  segments.every(({ capacity }) => capacity === undefined);

/** `missing` says why a solver can't run here at all. */
export const SOLVERS = {
  fast: own('fast'),
  'fast-fifth': {
    appliesTo: suitsPeers,
    run: (options) => own('fast').run({ ...options, seconds: options.seconds / 5 }),
  },
  paper: own('paper'),
  'first-come': {
    missing: () => !hasShared && '../shared is missing',
    appliesTo: suitsPeers,
    run: ({ path, seconds }) => ({
      front: [run(process.execPath, peerPath('first-come.mjs'), path, seconds)],
    }),
  },
  'c++': {
    missing: () =>
      (!hasShared && '../shared is missing') ||
      (!['python3', 'g++'].every(isInstalled) && 'it needs python3 and g++'),
    appliesTo: suitsPeers,
    run: ({ path, seconds, seed }) => ({
      front: [run('python3', '-B', peerPath('reference.py'), path, seconds, seed)],
    }),
  },
};

/** The makespan and the conflicts of each schedule. An invalid one ends the benchmark. */
export function judged(scenario, front, solver) {
  return front.map((schedule) => {
    const { violations, makespanSeconds, conflicts } = checkSchedule(scenario, schedule);
    if (violations.length > 0)
      throw new Error(`${solver} gave an invalid schedule: ${violations[0].message}`);
    return [makespanSeconds, conflicts.total];
  });
}
