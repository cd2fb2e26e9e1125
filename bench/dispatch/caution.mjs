// What caution costs in makespan against exact positions, and how often it raises an alert with nothing wrong.
// Flags: --seeds 3 --only twin-bore|decline --policy keep-order|repair --plan-iterations 3000 --length 0 (metres)
import { parseArgs } from 'node:util';
import { load, plannedExample, report } from './support.mjs';

const { simulate } = load('src/simulation/simulate');
const { values } = parseArgs({
  options: {
    seeds: { type: 'string', default: '3' },
    only: { type: 'string' },
    policy: { type: 'string', default: 'keep-order' },
    'plan-iterations': { type: 'string', default: '3000' },
    length: { type: 'string', default: '0' },
  },
});

const late = { outlierShare: 0.01, instructionDelaySeconds: 2 };
const SENSING = {
  '1 m of noise': { positionNoiseMeters: 1, ...late },
  '3 m of noise': { positionNoiseMeters: 3, ...late },
  'readers at bays and junctions': { readers: 'all', instructionDelaySeconds: 2 },
};
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

const rows = (values.only ? [values.only] : ['twin-bore', 'decline']).flatMap((name) => {
  const { scenario, plan, readDisturbances } = plannedExample(name, Number(values['plan-iterations']));
  // The same trucks and delays, with no breakdown or closure: so every alert is a false one.
  const calm = { ...readDisturbances(), events: [], reportSeconds: 1, lengthMeters: Number(values.length) };
  const drive = (sensing) =>
    Array.from({ length: Number(values.seeds) }, (_, at) =>
      simulate(scenario, plan, {
        policy: values.policy,
        seed: at + 1,
        disturbances: { ...calm, ...sensing },
      }),
    );
  const meanOf = (runs) => sum(runs.map((run) => run.makespanSeconds)) / runs.length;
  const exactSeconds = meanOf(drive({}));
  return Object.entries(SENSING).map(([label, sensing]) => {
    const runs = drive(sensing);
    const hours = sum(runs.map((run) => run.totalTripSeconds)) / 3600;
    console.error(name, label, meanOf(runs), JSON.stringify(runs.map((run) => run.alerts)));
    return [
      `\`${name}\``,
      label,
      `${Math.round(exactSeconds)} s`,
      `${(100 * (meanOf(runs) / exactSeconds - 1)).toFixed(1)}%`,
      `${sum(runs.flatMap((run) => Object.values(run.alerts)))} in ${Math.round(hours)}`,
      sum(runs.map((run) => run.meetings.length + run.unfinishedTripIds.length)),
    ];
  });
});
report(
  'dispatch-caution',
  [
    'scenario',
    'positions',
    'makespan if exact',
    'price',
    'alerts in vehicle-hours',
    'meetings or unfinished trips',
  ],
  rows,
);
