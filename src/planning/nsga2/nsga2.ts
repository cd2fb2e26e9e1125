// NSGA-II (Deb et al. 2002), with an archive of the solutions met on the way and a rule for stalling.
import type { Random } from '../../model/random';
import type { Candidate } from './ranking';
import { Archive, survivors, tournament, type Ranked } from './selection';
import { StallWatch, type StallRule } from './stall';

/** Each gives evaluated solutions, and leaves those that it is handed as they are. */
export interface Operators<S> {
  create(): S;
  cross(mother: S, father: S): [S, S];
  mutate(solution: S): S;
  /** Applied to every child. */
  repair?(solution: S): S;
}

export interface EvolutionSettings extends StallRule {
  populationSize: number;
  generations: number;
  crossoverProbability: number;
  mutationProbability: number;
}

export interface Observer<S> {
  /** Asked between solutions, so that a time limit holds where one generation takes long. One solution is always made. */
  shouldStop?(): boolean;
  /** A solution has entered the archive. */
  onArchived?(solution: S): void;
  /** The starting population, and that after each generation. */
  onPopulation?(population: S[]): void;
}

export interface Evolution<S> {
  /** The archive. */
  front: S[];
  generations: number;
}

export function nsga2<S extends Candidate>(
  operators: Operators<S>,
  settings: EvolutionSettings,
  random: Random,
  observer: Observer<S> = {},
): Evolution<S> {
  const archive = new Archive<S>();
  const stall = new StallWatch(settings);

  function archived(solution: S): S {
    if (archive.add(solution)) observer.onArchived?.(solution);
    return solution;
  }

  function breed(parents: Ranked<S>[]): S[] {
    const pair = [tournament(parents, random), tournament(parents, random)] as const;
    const children = random.chance(settings.crossoverProbability)
      ? operators.cross(...pair).map(archived)
      : pair;
    return children
      .map((child) =>
        random.chance(settings.mutationProbability) ? archived(operators.mutate(child)) : child,
      )
      .map((child) =>
        operators.repair && !observer.shouldStop?.() ? archived(operators.repair(child)) : child,
      );
  }

  function fill(make: () => S[]): S[] {
    const made = make();
    while (made.length < settings.populationSize && !observer.shouldStop?.()) made.push(...make());
    return made.slice(0, settings.populationSize);
  }

  let candidates = fill(() => [archived(operators.create())]);
  for (let generations = 0; ; generations++) {
    const ranked = survivors(candidates, settings.populationSize);
    const population = ranked.map(({ solution }) => solution);
    observer.onPopulation?.(population);
    const hasStalled = stall.observe(population.filter((_, at) => ranked[at].rank === 0));
    if (generations === settings.generations || hasStalled || observer.shouldStop?.()) {
      return { front: archive.members, generations };
    }
    candidates = [...population, ...fill(() => breed(ranked))];
  }
}
