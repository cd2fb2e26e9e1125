// Conflicts and deadlocks in many small seeded shifts with noise, stops, closures and narrowings, under each policy.
// Flags: --shifts 1000 --first-seed 1
import { parseArgs } from 'node:util';
import { load, report } from './support.mjs';

const { CONFLICT_KINDS } = load('src/model/conflict');
const { PLAN_POLICIES, runSimulation } = load('src/simulation/simulation');
const { randomShift } = load('test/simulation/random-shift');

const { values } = parseArgs({
  options: { shifts: { type: 'string', default: '1000' }, 'first-seed': { type: 'string', default: '1' } },
});
const [shifts, firstSeed] = [Number(values.shifts), Number(values['first-seed'])];
const results = new Map(PLAN_POLICIES.map((policy) => [policy, []]));
for (let seed = firstSeed; seed < firstSeed + shifts; seed++) {
  const { scenario, plan, disturbances } = randomShift(seed);
  for (const policy of PLAN_POLICIES) {
    const { conflicts, unfinishedTripIds } = runSimulation(scenario, plan, {
      policy,
      disturbances,
      seed,
      repairIterations: 10,
    });
    const isLocked = unfinishedTripIds.length > 0;
    results.get(policy).push({ ...conflicts, isLocked, hasConflict: conflicts.total > 0 });
    if (policy === 'timetable' || (conflicts.total === 0 && !isLocked)) continue;
    console.error(`Seed ${seed} fails under ${policy}.`);
    process.exitCode = 1;
  }
}

const sum = (runs, field) => runs.reduce((total, run) => total + Number(run[field]), 0);
report(
  'dispatch-safety',
  ['policy', 'shifts', 'with a conflict', 'deadlocked', ...CONFLICT_KINDS],
  [...results].map(([policy, runs]) => [
    `\`${policy}\``,
    runs.length,
    ...['hasConflict', 'isLocked', ...CONFLICT_KINDS].map((field) => sum(runs, field)),
  ]),
);
