// Newer fixes move a conflict in time, and may swap who came later. It is still the same conflict, and keeps its id.
import { groupBy } from '../model/collections';
import type { Network } from '../model/network';
import type { ObservedConflict } from './observed-conflicts';

export interface Corrections<Known> {
  added: ObservedConflict[];
  changed: { known: Known; found: ObservedConflict }[];
  withdrawn: Known[];
}

/** What turns the known conflicts of a stretch of time into those now found in it. */
export function reconcile<Known extends ObservedConflict>(
  network: Network,
  known: readonly Known[],
  found: readonly ObservedConflict[],
): Corrections<Known> {
  const identity = (conflict: ObservedConflict): string => identityOf(network, conflict);
  const knownAlike = groupBy(known, identity);
  const pairs = found
    .flatMap((conflict) =>
      (knownAlike.get(identity(conflict)) ?? []).map((other) => ({ known: other, found: conflict })),
    )
    .sort((a, b) => Math.abs(a.known.atMs - a.found.atMs) - Math.abs(b.known.atMs - b.found.atMs));

  const paired = new Set<ObservedConflict>();
  const changed: Corrections<Known>['changed'] = [];
  for (const pair of pairs) {
    if (paired.has(pair.known) || paired.has(pair.found)) continue;
    paired.add(pair.known).add(pair.found);
    if (detailsOf(pair.known) !== detailsOf(pair.found)) changed.push(pair);
  }
  return {
    added: found.filter((conflict) => !paired.has(conflict)),
    changed,
    withdrawn: known.filter((conflict) => !paired.has(conflict)),
  };
}

function identityOf(network: Network, { kind, node, segment: ends, vehicleIds }: ObservedConflict): string {
  const segment = ends && network.segmentBetween(ends.from, ends.to);
  const block = kind === 'headOn' && segment ? network.blockPlace(segment)?.block.index : undefined;
  const place = block ?? (ends ? [ends.from, ends.to].sort() : node);
  return JSON.stringify([kind === 'overtaking' ? 'following' : kind, place, vehicleIds.toSorted()]);
}

function detailsOf({ kind, node, segment, atMs, vehicleIds, headOnRisk, shiftId }: ObservedConflict): string {
  return JSON.stringify([kind, node, segment?.from, segment?.to, atMs, vehicleIds, headOnRisk, shiftId]);
}
