// How solutions compare: by dominance, which gives the ranks, and within a rank by crowding distance.

export interface Candidate {
  /** Each is minimised. */
  objectives: readonly number[];
  /** How far the constraints are broken; 0 where they all hold. */
  violation: number;
}

/**
 * No worse in any objective, and better in one. A solution that keeps the constraints dominates any that doesn't. Between
 * two that don't, the violation is one more objective: ranking by it alone makes the population all alike too soon.
 */
export function dominates(a: Candidate, b: Candidate): boolean {
  if (a.violation > b.violation) return false;
  let better = a.violation < b.violation;
  if (better && a.violation === 0) return true;
  for (let at = 0; at < a.objectives.length; at++) {
    if (a.objectives[at] > b.objectives[at]) return false;
    if (a.objectives[at] < b.objectives[at]) better = true;
  }
  return better;
}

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

/** For each member of one rank, the sum over the objectives of the gap between its neighbours, as a share of the range. */
export function crowdingDistances(rank: readonly Pick<Candidate, 'objectives'>[]): number[] {
  const distances = rank.map(() => 0);
  rank[0]?.objectives.forEach((_, objective) => {
    const values = rank.map(({ objectives }) => objectives[objective]);
    const order = [...values.keys()].sort((a, b) => values[a] - values[b]);
    const [lowest, highest] = [order[0], order[order.length - 1]];
    const range = values[highest] - values[lowest];
    distances[lowest] = distances[highest] = Infinity;
    if (range === 0) return;
    for (let at = 1; at < order.length - 1; at++) {
      distances[order[at]] += (values[order[at + 1]] - values[order[at - 1]]) / range;
    }
  });
  return distances;
}
