// The search for a short makespan: large moves first, then simulated annealing with small ones.
import type { Random } from '../../../model/random';
import { itinerariesOf, restoreItineraries, type Itinerary } from './itinerary';
import type { Moves, Pausing } from './moves';

import { dropNeedlessStays } from './needless-stays';

const REBUILDING_SHARE = 0.2;
// As shares of the time that the work takes.
const FIRST_SOFTNESS = 0.015;
const LAST_SOFTNESS = 0.002;
const FIRST_TEMPERATURE = 0.001;
const LAST_TEMPERATURE = 0.0001;

export class Annealing {
  best: Itinerary[];
  bestSeconds: number;
  private readonly scaleSeconds: number;
  private rebuilding: Pausing<boolean> | undefined;

  /** For a solution with all trips in. `smallMove` gives whether it kept a change. */
  constructor(
    private readonly moves: Moves,
    private readonly random: Random,
    private readonly nowSeconds = 0,
    private readonly smallMove = (toleranceSeconds: number): boolean =>
      moves.replanAround(moves.promisingTrip(), toleranceSeconds),
  ) {
    moves.solution.renumber();
    this.best = itinerariesOf(moves.solution);
    this.bestSeconds = moves.solution.makespanSeconds();
    this.scaleSeconds = Math.max(1, this.bestSeconds - nowSeconds);
  }

  step(progress: number): void {
    const { moves, random } = this;
    if (!this.rebuilding) {
      moves.finishes.softnessSeconds = this.scaleSeconds * between(FIRST_SOFTNESS, LAST_SOFTNESS, progress);
      if (progress < REBUILDING_SHARE)
        this.rebuilding = moves.rebuild(this.rebuildFrom(progress / REBUILDING_SHARE));
    }
    if (this.rebuilding) {
      const { done, value: isKept } = this.rebuilding.next();
      if (done) this.rebuilding = undefined;
      if (isKept) this.noteBest();
      return;
    }
    const cooling = (progress - REBUILDING_SHARE) / (1 - REBUILDING_SHARE);
    const temperature = this.scaleSeconds * between(FIRST_TEMPERATURE, LAST_TEMPERATURE, cooling);
    if (this.smallMove(-temperature * Math.log(1 - random.next()))) this.noteBest();
  }

  returnToBest(): void {
    if (this.rebuilding) this.moves.editor.undo();
    this.rebuilding = undefined;
    if (this.moves.solution.makespanSeconds() > this.bestSeconds)
      restoreItineraries(this.moves.solution, this.best);
  }

  /** From the beginning at first, and then from ever later. */
  private rebuildFrom(progress: number): number {
    const { random, nowSeconds } = this;
    const share = Math.min(Math.max(0, 1.2 * progress - 0.6 * random.next()), 0.1 + 0.8 * random.next());
    return nowSeconds + share * (this.moves.solution.makespanSeconds() - nowSeconds);
  }

  private noteBest(): void {
    dropNeedlessStays(this.moves.solution);
    const seconds = this.moves.solution.makespanSeconds();
    if (seconds >= this.bestSeconds) return;
    this.bestSeconds = seconds;
    this.best = itinerariesOf(this.moves.solution);
  }
}

function between(first: number, last: number, share: number): number {
  return first * (last / first) ** share;
}
