// How soon the paper's proved front comes, whether the fronts of whole shifts have holes, and how near the bound is.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { readScenario } from '../../dist/index.js';
import { CASES, hasShared } from '../planner/cases.mjs';
import { judged, planOnce } from '../planner/solvers.mjs';

const { values: flags } = parseArgs({
  options: {
    'paper-seeds': { type: 'string', default: '20' },
    seeds: { type: 'string', default: '1' },
    scenarios: { type: 'string', default: 'twin-bore,decline,district,twin-bore-demands' },
    'time-limit': { type: 'string', default: '10' },
    threads: { type: 'string', default: '2' },
  },
});
const PAPER_SECONDS = 1;
const threads = Number(flags.threads);
const seedsOf = (count) => Array.from({ length: Number(count) }, (_, at) => at + 1);
const percent = (share) => `${(100 * share).toFixed(1)}%`;
const folder = mkdtempSync(join(tmpdir(), 'adit-front-'));
let cpuSeconds = 0;

function run({ load }, options) {
  const path = join(folder, 'scenario.json');
  writeFileSync(path, JSON.stringify(load()));
  const result = planOnce(path, { threads, ...options });
  cpuSeconds += result.cpuSeconds;
  return { ...result, pairs: judged(readScenario(load()), result.front, 'fast') };
}

function timeProvedFront(one) {
  const isWhole = (pairs) =>
    pairs.map(([seconds, conflicts]) => [seconds / 60, conflicts]).join(' ') === one.provedFront;
  const times = seedsOf(flags['paper-seeds']).map((seed) => {
    const { history, pairs } = run(one, { seed, timeLimitSeconds: PAPER_SECONDS });
    return isWhole(pairs) ? history.find((front) => isWhole(front.pairs)).seconds : Infinity;
  });
  if (times.length === 0) return;
  times.sort((a, b) => a - b);
  const inTime = times.filter((seconds) => seconds < PAPER_SECONDS).length;
  console.log(
    `${one.name}: the whole proved front within ${PAPER_SECONDS} s on ${inTime} of ${times.length} seeds; ` +
      `median ${times[times.length >> 1].toFixed(2)} s, slowest ${times.at(-1).toFixed(2)} s`,
  );
}

function describeFront(one, seed) {
  const { pairs, lowerBoundSeconds } = run(one, { seed, timeLimitSeconds: Number(flags['time-limit']) });
  const [[slowest], [fastest, mostConflicts]] = [pairs[0], pairs.at(-1)];
  const steps = pairs.slice(1).map(([seconds], at) => (pairs[at][0] - seconds) / (slowest - fastest));
  const withFew = pairs.filter(([, conflicts]) => conflicts < mostConflicts / 2).length;
  const isFull = pairs.length >= 10 && Math.max(...steps) <= 0.25 && withFew > pairs.length / 2;
  return {
    scenario: one.name,
    seed,
    'no conflict': slowest,
    bound: lowerBoundSeconds,
    'to bound': percent(slowest / lowerBoundSeconds - 1),
    'ends differ': percent(slowest / fastest - 1),
    points: pairs.length,
    'widest step': percent(Math.max(0, ...steps)),
    'with few conflicts': withFew,
    'no holes': isFull,
  };
}

try {
  CASES.filter(({ provedFront }) => provedFront).forEach(timeProvedFront);
  const wanted = flags.scenarios.split(',');
  const shifts = CASES.filter(({ name, group }) => wanted.includes(name) || wanted.includes(group));
  const rows = shifts
    .filter(
      ({ name, needsShared }) =>
        !needsShared || hasShared || console.log(`${name}: skipped, as ../shared is missing`),
    )
    .flatMap((one) => seedsOf(flags.seeds).map((seed) => describeFront(one, seed)));
  if (rows.length > 0) console.table(rows);
  console.log(`CPU time of the plans: ${cpuSeconds.toFixed(1)} s`);
} finally {
  rmSync(folder, { recursive: true });
}
