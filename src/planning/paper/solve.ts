// Section 3.3.5: the improved NSGA-II, which is the plain one handed the operators of Xie et al. 2026.
import type { Random } from '../../model/random';
import type { Scenario } from '../../model/scenario';
import { nsga2, type Evolution, type Observer, type Operators } from '../nsga2/nsga2';
import type { SearchContext } from '../search';
import type { Individual } from './chromosome';
import { crossover } from './crossover';
import { randomIndividual } from './decoding';
import { repair } from './entropy-repair';
import { mutate } from './mutation';
import { problemOf, type PaperProblem } from './problem';
import type { PaperSettings } from './settings';

/** Offers each schedule that enters the archive. While none keeps every limit, those are the ones that come closest. */
export function solveByPaperMethod(
  scenario: Scenario,
  settings: PaperSettings,
  context: SearchContext,
): void {
  evolve(problemOf(scenario, settings, context.objective), context.random, {
    shouldStop: () => context.progress() >= 1,
    onArchived: ({ movements }) => context.offer({ trips: [...movements] }),
  });
}

export function evolve(
  problem: PaperProblem,
  random: Random,
  observer?: Observer<Individual>,
): Evolution<Individual> {
  const { settings, departures } = problem;
  const operators: Operators<Individual> = {
    create: () => randomIndividual(problem, random),
    cross: (mother, father) => crossover(problem, [mother, father], random),
    mutate: (individual) => mutate(problem, individual, random),
    repair: settings.repair ? (individual) => repair(problem, individual, random) : undefined,
  };
  // Step 7, whose K vehicles make one trip each.
  const generations = settings.generations ?? (departures.length <= 50 ? 150 : 200);
  return nsga2(operators, { ...settings, generations }, random, observer);
}
