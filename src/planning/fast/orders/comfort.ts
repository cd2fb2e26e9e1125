// The last polish: small moves that are kept only where the whole cost, down to its last part, gets lower.
import { weightOf } from '../../../model/problem/cost';
import type { Random } from '../../../model/random';
import { costOfSolution, type SolutionCost } from './deadlines';
import type { Moves } from './moves';
import { randomStyle, styleWith } from './style';

/** Below 0 where `a` is the better. */
export type CostOrder = (a: SolutionCost, b: SolutionCost) => number;

export class Comfort {
  cost: SolutionCost;

  constructor(
    private readonly moves: Moves,
    private readonly random: Random,
    private readonly limitSeconds: number,
    private readonly compare: CostOrder,
  ) {
    this.cost = costOfSolution(moves.solution);
  }

  /** Plans a few trips again. Gives whether that was a gain. */
  step(): boolean {
    const { editor, related, solution } = this.moves;
    const { trips } = related.around(related.anyTrip());
    trips.sort((a, b) => weightOf(b.job.task.vehicle) - weightOf(a.job.task.vehicle));
    editor.begin();
    for (const trip of trips) editor.takeOut(trip);
    const fits = trips.every((trip) => {
      const arrivalWeight = weightOf(trip.job.task.vehicle) * this.random.next();
      const style = styleWith({
        ...randomStyle(this.random),
        lateLimitSeconds: 0,
        arrivalWeight,
        detourWeight: 1,
      });
      return editor.putIn(trip, style, this.dueAtLimit) && solution.makespanSeconds() <= this.limitSeconds;
    });
    const cost = fits ? costOfSolution(solution) : undefined;
    const isGain = cost !== undefined && this.compare(cost, this.cost) < 0;
    if (isGain) this.cost = cost;
    else editor.undo();
    return isGain;
  }

  private readonly dueAtLimit = (): void => {
    const { graph, chains, activities } = this.moves.solution;
    for (const chain of chains) if (chain.length > 0) graph.latest[chain.at(-1)!.end] = this.limitSeconds;
    for (const { isFixed, end } of activities) if (!isFixed) graph.latest[end] = this.limitSeconds;
  };
}
