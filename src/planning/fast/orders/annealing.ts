// The search for a short makespan: large moves first, then simulated annealing with small ones.
import type { Random } from '../../../model/random';
import type { Cooling } from './cooling';
import type { DemandMoves } from './demand-moves';
import { itinerariesOf, restoreItineraries, type Itinerary } from './itinerary';
import type { Moves, Pausing } from './moves';
import { dropNeedlessStays } from './needless-stays';

const DEMAND_MOVE_SHARE = 0.3;

export class Annealing {
  best: Itinerary[];
  bestSeconds: number;
  private rebuilding: Pausing<boolean> | undefined;

  /** For a solution with all trips in. */
  constructor(
    readonly moves: Moves,
    private readonly random: Random,
    private readonly cooling: Cooling,
    private readonly demandMoves?: DemandMoves,
  ) {
    moves.solution.renumber();
    this.best = itinerariesOf(moves.solution);
    this.bestSeconds = moves.solution.makespanSeconds();
  }

  /** Gives whether it found a shorter makespan than ever. */
  step(progress: number): boolean {
    const { moves, cooling } = this;
    cooling.advance(progress);
    if (!this.rebuilding) {
      moves.finishes.softnessSeconds = cooling.softnessSeconds();
      if (cooling.rebuildingProgress() < 1) this.rebuilding = moves.rebuild(this.rebuildingShare());
    }
    if (!(this.rebuilding ? this.goOnRebuilding(this.rebuilding) : this.moveFew())) return false;
    dropNeedlessStays(moves.solution);
    const seconds = moves.solution.makespanSeconds();
    if (seconds >= this.bestSeconds) return false;
    this.bestSeconds = seconds;
    this.best = itinerariesOf(moves.solution);
    return true;
  }

  isRebuilding(): boolean {
    return this.rebuilding !== undefined;
  }

  /** Only without demand moves. */
  returnToBest(): void {
    if (this.rebuilding) this.moves.editor.undo();
    this.rebuilding = undefined;
    if (this.moves.solution.makespanSeconds() > this.bestSeconds)
      restoreItineraries(this.moves.solution, this.best);
  }

  /** The share of the shift that a large move keeps: none at first, and then ever more. */
  private rebuildingShare(): number {
    const { random } = this;
    const share = 1.2 * this.cooling.rebuildingProgress() - 0.6 * random.next();
    return Math.min(Math.max(0, share), 0.1 + 0.8 * random.next());
  }

  private goOnRebuilding(rebuilding: Pausing<boolean>): boolean {
    const { done, value: isKept } = rebuilding.next();
    if (done) this.rebuilding = undefined;
    return isKept === true;
  }

  private moveFew(): boolean {
    const { moves, random, demandMoves } = this;
    const toleranceSeconds = -this.cooling.temperatureSeconds() * Math.log(1 - random.next());
    const trip = moves.promisingTrip();
    return demandMoves && trip.job.demand !== undefined && random.chance(DEMAND_MOVE_SHARE)
      ? demandMoves.change(trip, toleranceSeconds)
      : moves.replanAround(trip, toleranceSeconds);
  }
}
