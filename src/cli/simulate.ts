import { InvalidArgumentError, Option, type Command } from 'commander';
import { checkSchedule } from '../model/check';
import { CONFLICT_KINDS } from '../model/conflict';
import type { Scenario } from '../model/scenario';
import { makespanSeconds, type Schedule } from '../model/schedule';
import { clock, CONFLICT_NAMES, counted, listed } from '../model/words';
import { parsePlanOptions } from '../planning/options';
import { solve } from '../planning/solve';
import { compare, MOST_SHIFTS, type Comparison } from '../simulation/compare';
import { parseDisturbances } from '../simulation/disturbances';
import { simulate } from '../simulation/simulate';
import { POLICIES, type Policy, type Simulation } from '../simulation/simulation';
import { describeComparison } from './compare-report';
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
  shifts?: number;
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
    .option(
      '--shifts <n>',
      `drive so many shifts, 2 to ${MOST_SHIFTS}, and give the gain over site-rules`,
      readShifts,
    )
    .option('--seed <n>', 'where chance starts from (default: 1)', readNumber)
    .option('--json', 'print one JSON document');
  addReadFlags(command).action(runSimulate);
}

function readShifts(text: string): number {
  const shifts = readNumber(text);
  if (Number.isInteger(shifts) && shifts >= 2 && shifts <= MOST_SHIFTS) return shifts;
  throw new InvalidArgumentError(`It must be a whole number from 2 to ${MOST_SHIFTS}.`);
}

async function runSimulate(paths: string[], flags: Flags): Promise<void> {
  const scenario = await loadScenario(paths, flags);
  const { seed } = parsePlanOptions(scenario, { seed: flags.seed });
  const disturbances =
    flags.disturbances === undefined
      ? undefined
      : await loadJson(flags.disturbances, (document) => parseDisturbances(document, scenario));
  const policies = flags.compare ? POLICIES : [flags.policy];
  let schedule: Schedule | undefined;
  if (flags.schedule !== undefined || policies.some((policy) => policy !== 'site-rules')) {
    schedule =
      flags.schedule === undefined
        ? planFirst(scenario, flags)
        : await loadValidSchedule(scenario, flags.schedule, flags);
    if (!schedule) {
      process.exitCode = EXIT.no;
      return;
    }
  }

  if (flags.shifts !== undefined) {
    const { shifts } = flags;
    if (!disturbances)
      console.error('Without --disturbances, only what was measured at the site makes shifts differ.');
    const comparison = compare(policies, shifts, (policy, shift) => {
      if (shift === 0) console.error(`Driving ${shifts} shifts under ${policy}…`);
      return simulate(scenario, schedule, { policy, disturbances, seed: seed + shift });
    });
    return printComparison(comparison, flags);
  }

  const simulations = policies.map((policy) => {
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

function printComparison(comparison: Comparison, { json }: Flags): void {
  if (json) printJson(comparison);
  else console.log(describeComparison(comparison));
  for (const { policy, unfinishedShifts } of comparison.policies.filter((one) => one.unfinishedShifts > 0)) {
    console.error(
      `Under ${policy}, ${counted(unfinishedShifts, 'shift')} ended with work that was not done.`,
    );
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

function describeSimulations(
  scenario: Scenario,
  schedule: Schedule | undefined,
  simulations: Simulation[],
): string {
  const plannedSeconds = schedule ? makespanSeconds(schedule, scenario.activities) : 0;
  const row = (name: string, cell: (simulation: Simulation) => string | number): (string | number)[] => [
    name,
    ...simulations.map(cell),
  ];
  const planRow: typeof row = (name, cell) =>
    row(name, (one) => (one.policy === 'site-rules' ? '' : cell(one)));
  const rows = [
    planRow('Planned makespan', () => clock(plannedSeconds)),
    row('Makespan', (simulation) => clock(simulation.makespanSeconds)),
    planRow('Late by', (simulation) => clock(simulation.makespanSeconds - plannedSeconds)),
    row('Total trip time', (simulation) => clock(simulation.totalTripSeconds)),
    row('Past deadlines', ({ lateSeconds }) => clock(lateSeconds)),
    planRow('Repairs', ({ repairs }) => repairs),
    planRow('Alerts', ({ alerts }) => Object.values(alerts).reduce((sum, count) => sum + count, 0)),
    ...(simulations[0].meetings ? [planRow('Meetings', ({ meetings = [] }) => meetings.length)] : []),
    ...(simulations.some(({ activities, breaches }) => activities ?? breaches.length > 0)
      ? [row('Closed zones or order of work broken', ({ breaches }) => breaches.length)]
      : []),
    row('Conflicts', ({ conflicts }) => conflicts.total),
    ...CONFLICT_KINDS.map((kind) => row(`  ${CONFLICT_NAMES[kind]}`, ({ conflicts }) => conflicts[kind])),
  ];
  return table(
    ['', ...simulations.map(({ policy }) => policy)],
    rows.filter(([, ...cells]) => cells.some((cell) => cell !== '')),
  );
}
