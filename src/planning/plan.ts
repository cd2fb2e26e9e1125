// What a plan is asked for with, and what it gives.
import type { ConflictCounts } from '../model/conflict';
import type { Schedule, TimeObjective } from '../model/schedule';

export const SOLVERS = ['fast', 'paper'] as const;
export type SolverName = (typeof SOLVERS)[number];

export interface PlanOptions {
  solver?: SolverName;
  objective?: TimeObjective;
  timeLimitSeconds?: number;
  /** Moves of the fast solver. With it, one seed gives one result. */
  iterations?: number;
  seed?: number;
  threads?: number;
  /** Settings of the paper's method, by name. */
  paper?: Record<string, unknown>;
}

export interface FrontPoint extends Schedule {
  makespanSeconds: number;
  totalTripSeconds: number;
  conflicts: ConflictCounts;
}

export interface Plan {
  /** Fewest conflicts first. Empty where no schedule within the rules was found. */
  front: FrontPoint[];
  /** No schedule without conflicts has a shorter makespan. */
  lowerBoundSeconds: number;
  /** What sets the bound, in words. */
  lowerBoundReason: string;
  /** Where the front is empty: what came closest and what stands in the way, in words. */
  shortfall?: string;
}
