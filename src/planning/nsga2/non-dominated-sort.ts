import { dominates, type Candidate } from './dominance';

/** The ranks, best first. No member of a rank is dominated by one of its own or a later rank. */
export function nonDominatedSort<S extends Candidate>(population: readonly S[]): S[][] {
  const dominatorCounts = population.map(() => 0);
  const dominated = population.map((solution) => {
    const beaten: number[] = [];
    population.forEach((other, at) => {
      if (!dominates(solution, other)) return;
      beaten.push(at);
      dominatorCounts[at]++;
    });
    return beaten;
  });

  const ranks: S[][] = [];
  let rank = [...population.keys()].filter((at) => dominatorCounts[at] === 0);
  while (rank.length > 0) {
    ranks.push(rank.map((at) => population[at]));
    const next: number[] = [];
    for (const at of rank)
      for (const other of dominated[at]) if (--dominatorCounts[other] === 0) next.push(other);
    rank = next;
  }
  return ranks;
}
