import { Option, type Command } from 'commander';
import { checkSchedule } from '../model/check';
import { CONFLICT_KINDS } from '../model/conflict';
import type { Scenario } from '../model/scenario';
import { makespanSeconds, type Schedule } from '../model/schedule';
import { clock, CONFLICT_NAMES, counted, listed } from '../model/words';
import { parsePlanOptions } from '../planning/options';
import { solve } from '../planning/solve';
import { parseDisturbances } from '../simulation/disturbances';
import { simulate } from '../simulation/simulate';
import { POLICIES, type Policy, type Simulation } from '../simulation/simulation';
import { loadJson, loadScenario, loadSchedule } from './inputs';
import { EXIT, printJson, table } from './output';
import { readNumber } from './plan';
import { addReadFlags, SCENARIO_FILES, type ReadFlags } from './read-flags';

/** Limited by moves and not by time, so that the same command gives the same shift on any machine. */
const PLANNING_ITERATIONS = 3000;

interface Flags extends ReadFlags {
  schedule?: string;
  disturbances?: string;
  policy: Policy;
  compare?: boolean;
  seed?: number;
  json?: boolean;
}

export function addSimulateCommand(program: Command): void {
  const command = program
    .command('simulate')
    .description('drive a shift with simulated drivers, delays and closures')
    .argument('<scenario...>', SCENARIO_FILES)
    .option('--schedule <file>', 'a schedule, or the output of `adit plan` (default: plan one first)')
    .option('--disturbances <file>', 'delays, closures, and faults of sensors and links (default: none)')
    .addOption(
      new Option('--policy <name>', 'how the drivers are directed').choices(POLICIES).default('repair'),
    )
    .addOption(new Option('--compare', 'drive the same shift under each policy').conflicts('policy'))
    .option('--seed <n>', 'where chance starts from (default: 1)', readNumber)
    .option('--json', 'print one JSON document');
  addReadFlags(command).action(runSimulate);
}

async function runSimulate(paths: string[], flags: Flags): Promise<void> {
  const scenario = await loadScenario(paths, flags);
  const { seed } = parsePlanOptions(scenario, { seed: flags.seed });
  const disturbances =
    flags.disturbances === undefined
      ? undefined
      : await loadJson(flags.disturbances, (document) => parseDisturbances(document, scenario));
  const schedule =
    flags.schedule === undefined
      ? planFirst(scenario, flags)
      : await loadValidSchedule(scenario, flags.schedule, flags);
  if (!schedule) {
    process.exitCode = EXIT.no;
    return;
  }

  const simulations = (flags.compare ? POLICIES : [flags.policy]).map((policy) => {
    console.error(`Driving the shift under ${policy}…`);
    return simulate(scenario, schedule, { policy, disturbances, seed });
  });
  if (flags.json) printJson(flags.compare ? { simulations } : simulations[0]);
  else console.log(describeSimulations(scenario, schedule, simulations));
  for (const { policy, unfinishedTripIds } of simulations.filter((one) => one.unfinishedTripIds.length > 0)) {
    console.error(`Under ${policy}, nobody could move any more. Not finished: ${listed(unfinishedTripIds)}.`);
    process.exitCode = EXIT.no;
  }
}

/** The plan is the same for every seed, so that seeds differ only in what goes wrong. */
function planFirst(scenario: Scenario, { json }: Flags): Schedule | undefined {
  console.error('Planning…');
  const { front, shortfall } = solve(scenario, { iterations: PLANNING_ITERATIONS });
  if (front.length > 0) return front[0];
  if (json) printJson({ shortfall });
  console.error(shortfall);
  return undefined;
}

async function loadValidSchedule(
  scenario: Scenario,
  path: string,
  { json }: Flags,
): Promise<Schedule | undefined> {
  const schedule = await loadSchedule(path);
  const { violations } = checkSchedule(scenario, schedule);
  if (violations.length === 0) return schedule;
  if (json) printJson({ violations });
  console.error(`${path} is invalid: ${counted(violations.length, 'violation')} of the hard rules`);
  for (const { message } of violations) console.error(`  ${message}`);
  return undefined;
}

function describeSimulations(scenario: Scenario, schedule: Schedule, simulations: Simulation[]): string {
  const plannedSeconds = makespanSeconds(schedule, scenario.activities);
  const row = (name: string, cell: (simulation: Simulation) => string | number): (string | number)[] => [
    name,
    ...simulations.map(cell),
  ];
  return table(
    ['', ...simulations.map(({ policy }) => policy)],
    [
      row('Planned makespan', () => clock(plannedSeconds)),
      row('Makespan', (simulation) => clock(simulation.makespanSeconds)),
      row('Late by', (simulation) => clock(simulation.makespanSeconds - plannedSeconds)),
      row('Total trip time', (simulation) => clock(simulation.totalTripSeconds)),
      row('Past deadlines', ({ lateSeconds }) => clock(lateSeconds)),
      row('Repairs', ({ repairs }) => repairs),
      row('Alerts', ({ alerts }) => Object.values(alerts).reduce((sum, count) => sum + count, 0)),
      ...(simulations[0].meetings ? [row('Meetings', ({ meetings = [] }) => meetings.length)] : []),
      ...(simulations.some(({ activities, breaches }) => activities ?? breaches.length > 0)
        ? [row('Closed zones or order of work broken', ({ breaches }) => breaches.length)]
        : []),
      row('Conflicts', ({ conflicts }) => conflicts.total),
      ...CONFLICT_KINDS.map((kind) => row(`  ${CONFLICT_NAMES[kind]}`, ({ conflicts }) => conflicts[kind])),
    ],
  );
}
