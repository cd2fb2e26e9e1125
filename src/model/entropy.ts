import { append, groupBy } from './collections';
import { CONFLICT_KINDS, countConflicts, type Conflict, type ConflictKind } from './conflict';
import type { Network } from './network';

const BOTTLENECK_WEIGHT = 1.2;

export interface Entropy {
  /** Only the nodes and vehicles that have a conflict are listed; the others have 0. */
  byNode: Map<string, number>;
  byVehicle: Map<string, number>;
  total: number;
}

/** How mixed the kinds of conflict at one node are. */
export function nodeEntropy(counts: Record<ConflictKind, number>, bottleneck: boolean): number {
  const total = CONFLICT_KINDS.reduce((sum, kind) => sum + counts[kind], 0);
  const shares = CONFLICT_KINDS.filter((kind) => counts[kind] > 0).map((kind) => counts[kind] / total);
  return (
    (bottleneck ? BOTTLENECK_WEIGHT : 1) * shares.reduce((sum, share) => sum - share * Math.log(share), 0)
  );
}

export function conflictEntropy(
  network: Network,
  conflicts: readonly Pick<Conflict, 'kind' | 'node' | 'vehicleIds'>[],
): Entropy {
  const byNode = new Map<string, number>();
  const entropiesMet = new Map<string, number[]>();
  for (const [node, here] of groupBy(conflicts, (conflict) => conflict.node)) {
    const entropy = nodeEntropy(countConflicts(here), network.node(node).bottleneck);
    byNode.set(node, entropy);
    for (const vehicle of here.flatMap(({ vehicleIds }) => vehicleIds))
      append(entropiesMet, vehicle, entropy);
  }
  const byVehicle = new Map([...entropiesMet].map(([vehicle, met]) => [vehicle, sum(met) / met.length]));
  return { byNode, byVehicle, total: sum([...byNode.values()]) };
}

function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
