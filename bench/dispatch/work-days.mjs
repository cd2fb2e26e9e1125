// Days of drill-and-blast with real vehicles and sensors, and with work that overruns.
// Flags: --keep-order-days 275 --repair-days 25 --first-seed 1 --plan-iterations 3000 --repair-iterations 100
import { parseArgs } from 'node:util';
import { load, median, plannedExample, report } from './support.mjs';

const { runSimulation } = load('src/simulation/simulation');
const { Random } = load('src/model/random');
const { sensing } = load('test/simulation/real-shift');
const { values } = parseArgs({
  options: {
    'keep-order-days': { type: 'string', default: '275' },
    'repair-days': { type: 'string', default: '25' },
    'first-seed': { type: 'string', default: '1' },
    'plan-iterations': { type: 'string', default: '3000' },
    'repair-iterations': { type: 'string', default: '100' },
  },
});

const { scenario, plan } = plannedExample('drill-and-blast', Number(values['plan-iterations']));
function driveDay(policy, seed) {
  const random = Random.labelled(seed, 'day');
  const stop = {
    type: 'stop',
    vehicle: random.pick(scenario.vehicles).id,
    atSeconds: random.below(plan.makespanSeconds),
    forSeconds: random.between(60, 600),
  };
  const noise = { speedNoise: 0.15, dwellNoise: 0.25, activityNoise: 0.3 };
  const disturbances = { ...noise, events: [stop], ...sensing(scenario, random) };
  const repairIterations = Number(values['repair-iterations']);
  const run = runSimulation(scenario, plan, { policy, disturbances, seed, repairIterations });
  const isBroken = (rule) => run.breaches.some((breach) => breach.rule === rule);
  const faults = {
    meeting: run.meetings.length > 0,
    closed: isBroken('closed'),
    after: isBroken('after'),
    unfinished: run.unfinishedTripIds.length > 0 || run.activities.length < scenario.activities.length,
  };
  const { lateSeconds, makespanSeconds, conflicts } = run;
  const day = {
    ...{ policy, seed, lateSeconds, makespanSeconds, conflicts: conflicts.total },
    faults: Object.keys(faults).filter((fault) => faults[fault]),
    intoBreakSeconds: Math.max(0, ...run.trips.flatMap(secondsInBreaks)),
    fixedLateSeconds: Math.max(0, ...run.activities.map(secondsAfterFixedStart)),
  };
  console.error(JSON.stringify(day));
  if (day.faults.length > 0) process.exitCode = 1;
  return day;
}

function secondsInBreaks({ vehicle, visits }) {
  const { offDuty = [] } = scenario.vehicles.find(({ id }) => id === vehicle) ?? {};
  return offDuty.map(
    ({ fromSeconds, toSeconds }) =>
      Math.min(toSeconds, visits.at(-1).arrive) - Math.max(fromSeconds, visits[0].depart),
  );
}

function secondsAfterFixedStart({ id, startSeconds }) {
  return startSeconds - (scenario.activities.find((one) => one.id === id).startSeconds ?? startSeconds);
}

const rows = ['keep-order', 'repair'].flatMap((policy) => {
  const days = Array.from({ length: Number(values[`${policy}-days`]) }, (_, at) =>
    driveDay(policy, Number(values['first-seed']) + at),
  );
  if (days.length === 0) return [];
  const all = (field) => days.map((day) => day[field]);
  const howOften = (field) => `${all(field).filter(Boolean).length} (worst ${Math.max(...all(field))} s)`;
  return [
    [
      `\`${policy}\``,
      days.length,
      ...['meeting', 'closed', 'after', 'unfinished'].map(
        (fault) => days.filter(({ faults }) => faults.includes(fault)).length,
      ),
      `${median(all('lateSeconds'))} s`,
      `${Math.max(...all('lateSeconds'))} s`,
      `${median(all('makespanSeconds'))} s (plan ${plan.makespanSeconds} s)`,
      howOften('intoBreakSeconds'),
      howOften('fixedLateSeconds'),
    ],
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
    'a trip ran into a break',
    'a fixed activity was late',
  ],
  rows,
);
