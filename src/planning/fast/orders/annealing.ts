// The search for a low cost: large moves first, then simulated annealing with small ones.
import type { Random } from '../../../model/random';
import type { Cooling } from './cooling';
import { DemandMoves } from './demand-moves';
import { easeHolds, settle } from './holds';
import { keep, type KeptSolution } from './itinerary';
import type { Moves } from './moves';
import { dropNeedlessStays } from './needless-stays';
import { Sweep } from './sweep';
import type { Pausing } from './timed-build';

const DEMAND_MOVE_SHARE = 0.3;

export class Annealing {
  best: KeptSolution;
  private bestResults: number[];
  private readonly demandMoves: DemandMoves;
  private readonly sweep: Sweep;
  private rebuilding: Pausing<boolean> | undefined;

  /** For a solution with all trips in. */
  constructor(
    readonly moves: Moves,
    private readonly random: Random,
    private readonly cooling: Cooling,
  ) {
    moves.solution.renumber();
    this.best = keep(moves.solution);
    this.bestResults = moves.finishes.results();
    this.sweep = new Sweep(moves, random);
    this.demandMoves = new DemandMoves(moves, random);
  }

  /** Gives whether it found a better solution than ever. */
  step(progress: number): boolean {
    const { moves, cooling } = this;
    cooling.advance(progress);
    if (!this.rebuilding) {
      moves.finishes.softnessSeconds = cooling.softnessSeconds();
      moves.finishes.lateWeight = cooling.lateWeight();
      this.rebuilding = this.nextLargeMove();
    }
    if (!(this.rebuilding ? this.goOnRebuilding(this.rebuilding) : this.moveFew())) return false;
    dropNeedlessStays(moves.solution);
    easeHolds(moves.solution);
    settle(moves.solution);
    if (!this.isBeatenBy(moves)) return false;
    this.bestResults = moves.finishes.results();
    this.best = keep(moves.solution);
    return true;
  }

  isBeatenBy({ finishes }: Moves): boolean {
    const changes = finishes.results().map((result, at) => result - this.bestResults[at]);
    return (changes.find((change) => change !== 0) ?? 0) < 0;
  }

  isRebuilding(): boolean {
    return this.rebuilding !== undefined;
  }

  private nextLargeMove(): Pausing<boolean> | undefined {
    const { moves, cooling } = this;
    if (moves.solution.agenda.isTimed)
      return cooling.rebuildingProgress() < 1 ? moves.rebuild(this.rebuildingShare()) : undefined;
    const progress = cooling.nextSweep();
    return progress && this.sweep.run(progress);
  }

  /** The share of the shift that a rebuild keeps: none at first, and then ever more. */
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
    return trip.job.haul && random.chance(DEMAND_MOVE_SHARE)
      ? demandMoves.change(trip, toleranceSeconds)
      : moves.replanAround(trip, toleranceSeconds);
  }
}
