import type { Random } from '../model/random';
import type { Schedule, TimeObjective } from '../model/schedule';

/** What a solver is handed in place of a clock, a source of chance and a way out. */
export interface SearchContext {
  random: Random;
  objective: TimeObjective;
  /** Counts one move, and says how much of the time or of the moves is used: 1 or more means stop. */
  spend(): number;
  /** As `spend`, without counting a move. */
  progress(): number;
  /** Hands over a schedule, which is judged by the model and may join the front. Too slow for an inner loop. */
  offer(schedule: Schedule): void;
}
