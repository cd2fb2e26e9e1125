// The planner's moves a second in this checkout against another, built one. They take turns, on one thread.
// Usage: speed.mjs FOLDER [ROUNDS]
import { loadBuild } from './build.mjs';
import { scenarioOf } from './cases.mjs';

const MOVES = { 'xie-2026': 60_000, decline: 12_000, 'twin-bore': 6000, district: 1000 };

const [folder, rounds = 3] = process.argv.slice(2);
if (!folder) throw new Error('Name the built checkout to compare with.');
const builds = [await loadBuild(folder), await loadBuild()];

async function cpuSeconds(adit, name, iterations, seed) {
  const before = process.cpuUsage();
  await adit.plan(scenarioOf(adit, name), { iterations, seed, threads: 1 });
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

const rows = [];
for (const [name, moves] of Object.entries(MOVES)) {
  const seconds = [0, 0];
  for (let seed = 1; seed <= rounds; seed++) {
    for (const [at, adit] of builds.entries()) seconds[at] += await cpuSeconds(adit, name, moves, seed);
  }
  const [other, own] = seconds.map((total) => Math.round((moves * rounds) / total));
  rows.push({
    scenario: name,
    'other, moves/s': other,
    'this, moves/s': own,
    ratio: (own / other).toFixed(2),
  });
}
console.table(rows);
