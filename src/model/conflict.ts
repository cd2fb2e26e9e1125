import type { SegmentEnds } from './scenario';

export const CONFLICT_KINDS = ['crossing', 'headOn', 'congestion', 'overtaking', 'following'] as const;
export type ConflictKind = (typeof CONFLICT_KINDS)[number];
export type ConflictCounts = Record<'total' | ConflictKind, number>;

export interface Conflict {
  kind: ConflictKind;
  /** The node where it is counted. */
  node: string;
  /** The segment that the later vehicle drives, in its direction; absent for a conflict at a node. */
  segment?: SegmentEnds;
  atSeconds: number;
  /** The later vehicle comes last. */
  vehicleIds: string[];
  /** In step with `vehicleIds`. */
  tripIds: string[];
}

export function countConflicts(conflicts: readonly Pick<Conflict, 'kind'>[]): ConflictCounts {
  const counts = {
    total: conflicts.length,
    crossing: 0,
    headOn: 0,
    congestion: 0,
    overtaking: 0,
    following: 0,
  };
  for (const { kind } of conflicts) counts[kind]++;
  return counts;
}

/** The caps that these counts pass. A schedule that passes any is not offered. */
export function exceededCaps(
  counts: ConflictCounts,
  caps: Partial<ConflictCounts> = {},
): (keyof ConflictCounts)[] {
  return (['total', ...CONFLICT_KINDS] as const).filter((kind) => counts[kind] > (caps[kind] ?? Infinity));
}
