// How soon the paper's method reaches the paper's own result, and what it gives on whole shifts.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { checkSchedule, plan, readScenario } from '../dist/index.js';

const { values } = parseArgs({
  options: {
    seeds: { type: 'string', default: '10' },
    'time-limit': { type: 'string', default: '10' },
    shifts: { type: 'string', default: 'decline,twin-bore,twin-bore-demands,district' },
  },
});
const timeLimitSeconds = Number(values['time-limit']);

const reachesPaper = ({ makespanSeconds, conflicts }) => makespanSeconds <= 136 * 60 && conflicts.total <= 2;
const describe = ({ makespanSeconds, conflicts }) =>
  `(${Math.round(makespanSeconds / 60)}, ${conflicts.total})`;

async function row(name, seed) {
  const scenario = readScenario(readFileSync(new URL(`../examples/${name}.json`, import.meta.url), 'utf8'));
  const startedMs = performance.now();
  const elapsed = () => `${((performance.now() - startedMs) / 1000).toFixed(1)} s`;
  let reached;
  const onFront = (front) => {
    if (front.some(reachesPaper)) reached ??= elapsed();
  };
  const { front } = await plan(scenario, { solver: 'paper', seed, timeLimitSeconds }, { onFront });
  const took = elapsed();
  if (front.length === 0 || front.some((point) => checkSchedule(scenario, point).violations.length > 0)) {
    throw new Error(`The front of ${name}, seed ${seed}, is empty or breaks a hard rule.`);
  }
  const milestone = name === 'xie-2026' ? (reached ?? 'never') : '';
  return `| ${[name, seed, describe(front[0]), describe(front.at(-1)), milestone, took].join(' | ')} |`;
}

const lines = [
  '| scenario | seed | fewest conflicts | quickest | at (136, 2) after | whole run |',
  `|${' --- |'.repeat(6)}`,
];
for (let seed = 1; seed <= Number(values.seeds); seed++) lines.push(await row('xie-2026', seed));
for (const name of values.shifts.split(',').filter(Boolean)) lines.push(await row(name, 1));

const out = new URL('out/', import.meta.url);
mkdirSync(out, { recursive: true });
writeFileSync(new URL('paper.md', out), `${lines.join('\n')}\n`);
console.log(lines.join('\n'));
