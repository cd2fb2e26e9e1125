// Days of drill-and-blast with real vehicles and sensors, and with work that overruns.
// Flags: --days 300 (half under each policy) --first-seed 1 --plan-iterations 3000 --repair-iterations 100
import { parseArgs } from 'node:util';
import { load, median, plannedExample, report } from './support.mjs';

const { runSimulation } = load('src/simulation/simulation');
const { Random } = load('src/model/random');
const { sensing } = load('test/simulation/real-shift');
const { values } = parseArgs({
  options: {
    days: { type: 'string', default: '300' },
    'first-seed': { type: 'string', default: '1' },
    'plan-iterations': { type: 'string', default: '3000' },
    'repair-iterations': { type: 'string', default: '100' },
  },
});

const { scenario, plan } = plannedExample('drill-and-blast', Number(values['plan-iterations']));
const rows = ['keep-order', 'repair'].map((policy) => {
  const runs = Array.from({ length: Math.ceil(Number(values.days) / 2) }, (_, at) => {
    const seed = Number(values['first-seed']) + at;
    const random = Random.labelled(seed, 'day');
    const stop = {
      type: 'stop',
      vehicle: random.pick(scenario.vehicles).id,
      atSeconds: random.below(plan.makespanSeconds),
      forSeconds: random.between(60, 600),
    };
    const disturbances = {
      speedNoise: 0.15,
      dwellNoise: 0.25,
      activityNoise: 0.3,
      events: [stop],
      ...sensing(scenario, random),
    };
    const run = runSimulation(scenario, plan, {
      policy,
      disturbances,
      seed,
      repairIterations: Number(values['repair-iterations']),
    });
    const broken = (rule) => run.breaches.some((breach) => breach.rule === rule);
    const isUnfinished =
      run.unfinishedTripIds.length > 0 || run.activities.length < scenario.activities.length;
    const faults = [run.meetings.length > 0, broken('closed'), broken('after'), isUnfinished];
    if (faults.includes(true)) {
      console.error(`Seed ${seed} fails under ${policy}: ${faults}`);
      process.exitCode = 1;
    }
    return { faults, lateSeconds: run.lateSeconds, makespanSeconds: run.makespanSeconds };
  });
  return [
    `\`${policy}\``,
    runs.length,
    ...[0, 1, 2, 3].map((column) => runs.filter(({ faults }) => faults[column]).length),
    `${median(runs.map((run) => run.lateSeconds))} s`,
    `${Math.max(...runs.map((run) => run.lateSeconds))} s`,
    `${median(runs.map((run) => run.makespanSeconds))} s (plan ${plan.makespanSeconds} s)`,
  ];
});
report(
  'dispatch-work-days',
  [
    'policy',
    'days',
    'with a meeting',
    'someone in a closed zone',
    '`after` broken',
    'unfinished',
    'median lateness',
    'worst',
    'median makespan',
  ],
  rows,
);
