import type { Candidate } from './dominance';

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
