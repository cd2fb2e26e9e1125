import type { Command } from 'commander';
import { checkSchedule, type CheckResult } from '../model/check';
import { CONFLICT_KINDS } from '../model/conflict';
import { clock, CONFLICT_NAMES, counted, describeConflict } from '../model/words';
import { explainLateness, type ExplainedOverrun } from '../planning/explain';
import { loadScenario, loadSchedule } from './inputs';
import { EXIT, printJson } from './output';
import { addReadFlags, SCENARIO_FILES, type ReadFlags } from './read-flags';

export function addCheckCommand(program: Command): void {
  const command = program
    .command('check')
    .description('judge a schedule by the hard rules, and list its conflicts and what is late')
    .usage('[options] <scenario...> <schedule>')
    .argument('<scenario>', SCENARIO_FILES)
    .argument('<schedule...>', 'the last file: a schedule, or the output of `adit plan`')
    .option('--json', 'print one JSON document');
  addReadFlags(command).action(runCheck);
}

// Only the last argument can be a list, so the scenario's further files arrive with the schedule.
async function runCheck(first: string, rest: string[], flags: ReadFlags & { json?: boolean }): Promise<void> {
  const scenario = await loadScenario([first, ...rest.slice(0, -1)], { ...flags, allowUnmeetableGaps: true });
  const schedule = await loadSchedule(rest[rest.length - 1]);
  const result = checkSchedule(scenario, schedule);
  if (flags.json) printJson(result);
  else console.log(describeResult(result, explainLateness(scenario, schedule)));
  if (result.violations.length > 0) process.exitCode = EXIT.no;
}

function describeResult(
  { violations, warnings, conflicts, conflictList, ...figures }: CheckResult,
  lateness: ExplainedOverrun[],
): string {
  const kinds = CONFLICT_KINDS.filter((kind) => conflicts[kind] > 0).map(
    (kind) => `${conflicts[kind]} ${CONFLICT_NAMES[kind]}`,
  );
  return [
    violations.length > 0 ? `Invalid: ${counted(violations.length, 'violation')} of the hard rules` : 'Valid',
    ...violations.map(({ message }) => `  ${message}`),
    ...warnings.map(({ message }) => `Warning: ${message}`),
    `Makespan: ${clock(figures.makespanSeconds)} (${figures.makespanSeconds} s)`,
    `Total trip time: ${clock(figures.totalTripSeconds)}`,
    ...(lateness.length > 0 ? [`Late: ${clock(figures.lateSeconds)} in all`] : []),
    ...lateness.map(({ message, explanation }) => `  ${message} ${explanation}`),
    conflicts.total > 0
      ? `Conflicts: ${conflicts.total} (${kinds.join(', ')}); entropy ${figures.entropy.toFixed(2)}`
      : 'Conflicts: none',
    ...conflictList.map((conflict) => `  At ${clock(conflict.atSeconds)}, ${describeConflict(conflict)}.`),
  ].join('\n');
}
