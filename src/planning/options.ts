// The options of a plan, checked and with their defaults filled in.
import { z } from 'zod';
import { InputError } from '../model/fault';
import { compile } from '../model/problem/problem';
import type { Scenario } from '../model/scenario';
import { TIME_OBJECTIVES } from '../model/schedule';
import { parseShape, record } from '../model/shape';
import { gapRange } from './paper/constraints';
import { parsePaperSettings, type PaperSettings } from './paper/settings';
import { SOLVERS, type PlanOptions, type PlanSettings } from './plan';
import { beyondTwoLegs } from './two-legs';

export const DEFAULT_TIME_LIMIT_SECONDS = 10;
const MAX_TIME_LIMIT_SECONDS = 86_400;
const MAX_THREADS = 64;

const optionsShape = record({
  solver: z.enum(SOLVERS).default('fast'),
  objective: z.enum(TIME_OBJECTIVES).default('makespan'),
  timeLimitSeconds: z.number().positive().max(MAX_TIME_LIMIT_SECONDS).optional(),
  iterations: z.int().min(1).optional(),
  seed: z.int().default(1),
  threads: z.int().min(1).max(MAX_THREADS).optional(),
  paper: z.record(z.string(), z.unknown()).optional(),
});

/** Throws an InputError that names each option at fault. `cores` is how many threads to use unless told. */
export function parsePlanOptions(scenario: Scenario, options: PlanOptions = {}, cores = 1): PlanSettings {
  const { solver, timeLimitSeconds, iterations, threads, ...given } = parseShape(optionsShape, options);
  if (solver === 'paper' && iterations !== undefined) {
    const message = '"iterations" is for the fast solver. The paper\'s method counts "generations".';
    throw InputError.of('INVALID_VALUE', message, ['iterations']);
  }
  checkSolver(scenario, solver === 'paper');
  const paper = paperSettings(scenario, solver === 'paper', given.paper);
  // A counted run must give one result on every machine, so neither its speed nor its cores may matter.
  const isCounted = (iterations ?? paper?.generations) !== undefined;
  return {
    objective: given.objective,
    seed: given.seed,
    timeLimitSeconds: timeLimitSeconds ?? (isCounted ? Infinity : DEFAULT_TIME_LIMIT_SECONDS),
    iterations,
    threads: paper ? 1 : (threads ?? (isCounted ? 1 : cores)),
    paper,
  };
}

/** A largest gap between departures needs the search over time steps. */
function checkSolver(scenario: Scenario, isPaper: boolean): void {
  if (!isPaper && scenario.rules.maxDepartureGapSeconds === undefined) return;
  const beyond = beyondTwoLegs(compile(scenario));
  if (beyond === undefined) return;
  const message = isPaper
    ? `The paper's method can't plan for ${beyond}. Choose the solver "fast".`
    : `With a largest gap between departures, no solver can plan for ${beyond}. Leave out the rule "maxDepartureGapSeconds".`;
  throw InputError.of('INVALID_VALUE', message, ['solver']);
}

function paperSettings(
  scenario: Scenario,
  isChosen: boolean,
  given: Record<string, unknown> = {},
): PaperSettings | undefined {
  if (isChosen) return checkedPaperSettings(scenario, given);
  const name = Object.keys(given).find((key) => given[key] != null);
  if (name === undefined) return undefined;
  const message = `"${name}" is a setting of the paper's method. Choose the solver "paper" to use it.`;
  throw InputError.of('INVALID_VALUE', message, ['paper', name]);
}

function checkedPaperSettings(scenario: Scenario, given: Record<string, unknown>): PaperSettings {
  try {
    const settings = parsePaperSettings(given);
    gapRange(scenario.rules, settings);
    return settings;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.faults.map((fault) => ({ ...fault, path: ['paper', ...fault.path] })));
  }
}
