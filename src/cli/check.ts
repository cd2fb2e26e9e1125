import type { Command } from 'commander';
import { checkSchedule, type CheckResult } from '../model/check';
import { CONFLICT_KINDS } from '../model/conflict';
import { clock, CONFLICT_NAMES, counted, describeConflict } from '../model/words';
import { loadScenario, loadSchedule } from './inputs';
import { EXIT, printJson } from './output';

export function addCheckCommand(program: Command): void {
  program
    .command('check')
    .description('judge a schedule by the hard rules, and list its conflicts')
    .argument('<scenario>', 'the scenario file')
    .argument('<schedule>', 'a schedule, or the output of `adit plan`')
    .option('--json', 'print one JSON document')
    .action(async (scenarioPath: string, schedulePath: string, { json }: { json?: boolean }) => {
      const scenario = await loadScenario(scenarioPath, { allowUnmeetableGaps: true });
      const result = checkSchedule(scenario, await loadSchedule(schedulePath));
      if (json) printJson(result);
      else console.log(describeResult(result));
      if (result.violations.length > 0) process.exitCode = EXIT.no;
    });
}

function describeResult({ violations, conflicts, conflictList, ...figures }: CheckResult): string {
  const kinds = CONFLICT_KINDS.filter((kind) => conflicts[kind] > 0).map(
    (kind) => `${conflicts[kind]} ${CONFLICT_NAMES[kind]}`,
  );
  return [
    violations.length > 0 ? `Invalid: ${counted(violations.length, 'violation')} of the hard rules` : 'Valid',
    ...violations.map(({ message }) => `  ${message}`),
    `Makespan: ${clock(figures.makespanSeconds)} (${figures.makespanSeconds} s)`,
    `Total trip time: ${clock(figures.totalTripSeconds)}`,
    conflicts.total > 0
      ? `Conflicts: ${conflicts.total} (${kinds.join(', ')}); entropy ${figures.entropy.toFixed(2)}`
      : 'Conflicts: none',
    ...conflictList.map((conflict) => `  At ${clock(conflict.atSeconds)}, ${describeConflict(conflict)}.`),
  ].join('\n');
}
