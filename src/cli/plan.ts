import { availableParallelism } from 'node:os';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { InputError } from '../model/fault';
import type { Scenario } from '../model/scenario';
import { TIME_OBJECTIVES } from '../model/schedule';
import { DEFAULT_TIME_LIMIT_SECONDS, parsePlanOptions } from '../planning/options';
import { SOLVERS, type PlanOptions } from '../planning/plan';
import { MOST_SHIFTS } from '../simulation/compare';
import { DEFAULT_SHIFTS } from '../studies/drive';
import { LEAST_FRONT_SHIFTS } from '../studies/front';
import { plan } from '../threads/plan';
import { loadScenario } from './inputs';
import { checkWritable, writeOutput } from './out-file';
import { EXIT, printJson } from './output';
import { addPaperOptions, loadPaperOptions } from './paper-options';
import { DRIVING_SECONDS, withDriven } from './plan-driving';
import { describePlan, describeWork, progressReporter } from './plan-report';
import { addReadFlags, SCENARIO_FILES, type ReadFlags } from './read-flags';

const MOST_DRIVING_THREADS = 8;

interface Flags
  extends ReadFlags, Pick<PlanOptions, 'solver' | 'objective' | 'iterations' | 'seed' | 'threads'> {
  timeLimit?: number;
  shifts?: number;
  out?: string;
  json?: boolean;
}

export function addPlanCommand(program: Command): void {
  const command = program
    .command('plan')
    .description('find the schedules that best trade time against conflicts; Ctrl-C gives the best so far')
    .argument('<scenario...>', SCENARIO_FILES)
    .addOption(
      new Option('--solver <name>', "Adit's own search, or the paper's method")
        .choices(SOLVERS)
        .default('fast'),
    )
    .addOption(
      new Option('--objective <name>', 'the time to make short').choices(TIME_OBJECTIVES).default('makespan'),
    )
    .option('--time-limit <seconds>', `when to stop (default: ${DEFAULT_TIME_LIMIT_SECONDS})`, readNumber)
    .option('--iterations <n>', 'stop after so many moves, so that one seed gives one result', readNumber)
    .option('--seed <n>', 'where chance starts from (default: 1)', readNumber)
    .option(
      '--threads <n>',
      'searches side by side (default: one a core, or 1 with --iterations)',
      readNumber,
    )
    .option(
      '--shifts <n>',
      `then drive each plan so often with delays, or 0 for never (default: up to ${DEFAULT_SHIFTS} in ${DRIVING_SECONDS} s, but 0 with --json, --time-limit or --iterations)`,
      readShifts,
    )
    .option('--out <file>', 'write the plan there, as JSON')
    .option('--json', 'print one JSON document');
  addPaperOptions(command);
  addReadFlags(command).action(runPlan);
}

export function readNumber(text: string): number {
  if (text.trim() === '' || Number.isNaN(Number(text)))
    throw new InvalidArgumentError('It must be a number.');
  return Number(text);
}

function readShifts(text: string): number {
  const shifts = readNumber(text);
  const isInRange = Number.isInteger(shifts) && shifts >= LEAST_FRONT_SHIFTS && shifts <= MOST_SHIFTS;
  if (shifts === 0 || isInRange) return shifts;
  throw new InvalidArgumentError(
    `It must be 0, or a whole number from ${LEAST_FRONT_SHIFTS} to ${MOST_SHIFTS}.`,
  );
}

async function runPlan(paths: string[], flags: Flags): Promise<void> {
  const { solver, objective, timeLimit, iterations, seed, threads, out, json } = flags;
  const scenario = await loadScenario(paths, flags);
  const paper = await loadPaperOptions(flags);
  const options = { solver, objective, timeLimitSeconds: timeLimit, iterations, seed, threads, paper };
  const timeLimitSeconds = timeLeft(checkedTimeLimit(scenario, options));
  if (out !== undefined) await checkWritable(out, paths);

  const signal = interruption();
  const found = await plan(
    scenario,
    { ...options, timeLimitSeconds },
    { onFront: progressReporter(objective), signal },
  );
  // Whoever sets a limit, or reads JSON, counts on the command's time.
  const isLimited = timeLimit !== undefined || timeLimitSeconds === undefined;
  const { shifts = json || isLimited ? 0 : undefined } = flags;
  const driving = {
    shifts,
    seed,
    threads: threads ?? Math.min(availableParallelism(), MOST_DRIVING_THREADS),
  };
  const drives = shifts !== 0 && found.front.length > 0 && !signal.aborted;
  const result = drives ? await withDriven(scenario, found, driving, signal) : found;
  if (json) printJson(result);
  else if (result.front.length > 0)
    console.log([describePlan(result, objective), ...describeWork(scenario, result.front[0])].join('\n\n'));
  if (result.shortfall !== undefined) {
    console.error(result.shortfall);
    process.exitCode = EXIT.no;
  } else if (out !== undefined) {
    await writeOutput(out, `${JSON.stringify(result)}\n`);
    console.error(`Wrote ${out}`);
  }
}

/** Throws an InputError that names the flags at fault. */
function checkedTimeLimit(scenario: Scenario, options: PlanOptions): number {
  try {
    return parsePlanOptions(scenario, options).timeLimitSeconds;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const flagOf = (name: string): string =>
      name === 'timeLimitSeconds' ? '--time-limit' : `--${name.replace(/[A-Z]/g, '-$&').toLowerCase()}`;
    throw new InputError(
      error.faults.map((fault) => ({ ...fault, place: flagOf(String(fault.path.at(-1))) })),
    );
  }
}

/** The limit is for the whole command, but a slow start must not take all of a short one. */
function timeLeft(limitSeconds: number): number | undefined {
  return limitSeconds === Infinity
    ? undefined
    : Math.max(0.75 * limitSeconds, limitSeconds - process.uptime());
}

function interruption(): AbortSignal {
  const controller = new AbortController();
  // It stays for every signal: under npm, one Ctrl-C arrives twice.
  const interrupt = (): void => {
    if (!controller.signal.aborted) console.error('Stopping with the best so far.');
    controller.abort();
  };
  process.on('SIGINT', interrupt).on('SIGTERM', interrupt);
  return controller.signal;
}
