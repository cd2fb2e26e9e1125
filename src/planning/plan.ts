// What a plan is asked for with, and what it gives.
import type { ConflictCounts } from '../model/conflict';
import type { Schedule, TimeObjective } from '../model/schedule';
import type { PaperSettings } from './paper/settings';

export const SOLVERS = ['fast', 'paper'] as const;
export type SolverName = (typeof SOLVERS)[number];

export interface PlanOptions {
  solver?: SolverName;
  objective?: TimeObjective;
  /** 10 by default, or none where iterations or generations are given. */
  timeLimitSeconds?: number;
  /** Moves of the fast solver in each thread, after its first schedule. With it, one seed gives one result. */
  iterations?: number;
  seed?: number;
  /** By default one for each core, up to eight, or one where iterations are given. */
  threads?: number;
  /** Settings of the paper's method, by name. */
  paper?: Record<string, unknown>;
}

/** The options, checked and with their defaults. */
export interface PlanSettings {
  objective: TimeObjective;
  /** Infinity where there is none. */
  timeLimitSeconds: number;
  iterations?: number;
  seed: number;
  threads: number;
  /** Present where the paper's method is the solver. */
  paper?: PaperSettings;
}

export interface FrontPoint extends Schedule {
  makespanSeconds: number;
  totalTripSeconds: number;
  /** The sum of all overruns of deadlines. */
  lateSeconds: number;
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
