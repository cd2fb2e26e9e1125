// Sections 4.2 and 4.3: the experiments behind Tables 2 to 7, for any scenario.
import { countConflicts, type ConflictCounts } from '../../model/conflict';
import { roundUpToStep } from '../../model/driving';
import { InputError } from '../../model/fault';
import { Random } from '../../model/random';
import type { Scenario } from '../../model/scenario';
import { Archive } from '../nsga2/selection';
import type { Individual } from './chromosome';
import { problemOf, type PaperProblem } from './problem';
import type { PaperSettings } from './settings';
import { evolve } from './solve';

export const SWEPT_SETTINGS = ['repulsion', 'repair', 'minGapSeconds', 'maxGapSeconds'] as const;

export interface Experiment extends Record<'repulsion' | 'minGapSeconds' | 'maxGapSeconds', number> {
  table: number;
  repair: boolean;
}

function experiment(
  table: number,
  repulsion: number,
  repair: boolean,
  minMinutes: number,
  maxMinutes: number,
): Experiment {
  return { table, repulsion, repair, minGapSeconds: 60 * minMinutes, maxGapSeconds: 60 * maxMinutes };
}

export const EXPERIMENTS: readonly Experiment[] = [
  ...[5, 10, 15, 20].map((repulsion, at) => experiment(2 + at, repulsion, false, 4, 8)),
  ...[2, 4, 6, 8, 10, 12].map((maxMinutes) => experiment(6, 20, false, 1, maxMinutes)),
  ...[6, 8, 10, 12].map((maxMinutes) => experiment(7, 20, true, 1, maxMinutes)),
];

export interface ExperimentOutcome {
  makespanSeconds: number;
  conflicts: ConflictCounts;
}

export interface ExperimentResult extends Experiment {
  /** A front has the fewest conflicts first, and is empty where no schedule kept the scenario's limits. */
  runs: { seed: number; generations: number; front: ExperimentOutcome[] }[];
  /** Of all runs together. */
  front: ExperimentOutcome[];
  /** Each pair of makespan and conflicts that was in any generation of the first run. */
  population: ExperimentOutcome[];
}

/**
 * The experiment's gaps take the place of the scenario's. Where the scenario has no largest gap it gets none, and only
 * the genes are bounded: its vehicles may well be away for longer.
 */
export function experimentProblem(
  scenario: Scenario,
  settings: PaperSettings,
  experiment: Experiment,
): PaperProblem {
  const { table, ...swept } = experiment;
  const { timeStepSeconds, maxDepartureGapSeconds } = scenario.rules;
  if (roundUpToStep(swept.minGapSeconds, timeStepSeconds) > swept.maxGapSeconds) {
    const gaps = `${swept.minGapSeconds} s to ${swept.maxGapSeconds} s`;
    const message = `Table ${table} needs gaps of ${gaps}, but none is a multiple of the ${timeStepSeconds} s time step.`;
    throw InputError.of('INVALID_VALUE', message, ['rules', 'timeStepSeconds']);
  }
  const rules = {
    ...scenario.rules,
    minDepartureGapSeconds: swept.minGapSeconds,
    maxDepartureGapSeconds: maxDepartureGapSeconds === undefined ? undefined : swept.maxGapSeconds,
  };
  return problemOf({ ...scenario, rules }, { ...settings, ...swept }, 'makespan');
}

/** Seeds count from 1. There is no time limit, so the result does not depend on the machine. */
export function runExperiment(
  experiment: Experiment,
  problem: PaperProblem,
  seedCount: number,
): ExperimentResult {
  const pooled = new Archive<Individual>();
  const population = new Map<string, ExperimentOutcome>();
  const remember = (members: Individual[]): void =>
    members.forEach((member) => population.set(member.objectives.join(), outcomeOf(member)));
  const runs = Array.from({ length: seedCount }, (_, at) => {
    const seed = at + 1;
    const { front, generations } = evolve(
      problem,
      new Random(seed),
      at === 0 ? { onPopulation: remember } : {},
    );
    for (const member of front) pooled.add(member);
    return { seed, generations, front: frontOf(front) };
  });
  return { ...experiment, runs, front: frontOf(pooled.members), population: [...population.values()] };
}

function frontOf(members: Individual[]): ExperimentOutcome[] {
  return members
    .filter(({ violation }) => violation === 0)
    .map(outcomeOf)
    .sort((a, b) => a.conflicts.total - b.conflicts.total);
}

function outcomeOf({ objectives: [makespanSeconds], conflicts }: Individual): ExperimentOutcome {
  return { makespanSeconds, conflicts: countConflicts(conflicts) };
}
