// Makes a schedule better to drive, within a limit on its makespan.
import type { Random } from '../../../model/random';

import type { Moves } from './moves';
import type { Solution } from './solution';
import { randomStyle, styleWith } from './style';

/** What counts against a schedule, for each second of it. */
export interface Discomforts {
  /** From leaving the yard to being back. */
  underground: number;
  /** On top of that, for the part that is driving. */
  driving: number;
  /** Until a trip's end, which takes in waiting in the yard. */
  delay: number;
  personnelDelay: number;
}

export const DRIVERS_DISCOMFORTS: Discomforts = {
  underground: 1,
  driving: 0.5,
  delay: 0.1,
  personnelDelay: 3,
};

export class Comfort {
  discomfort: number;

  constructor(
    private readonly moves: Moves,
    private readonly random: Random,
    private readonly limitSeconds: number,
    private readonly weights = DRIVERS_DISCOMFORTS,
  ) {
    this.discomfort = discomfortOf(moves.solution, weights);
  }

  /** Plans a few trips again. Gives whether that was a gain. */
  step(): boolean {
    const { editor, related, solution } = this.moves;
    const trips = related.around(related.anyTrip());
    trips.sort((a, b) => Number(b.job.isPersonnel) - Number(a.job.isPersonnel));
    editor.begin();
    for (const trip of trips) editor.takeOut(trip);
    const fits = trips.every(({ job }, at) => {
      const arrivalWeight = (job.isPersonnel ? 5 : 1) * this.random.next();
      const style = styleWith({
        ...randomStyle(this.random),
        lateLimitSeconds: 0,
        arrivalWeight,
        detourWeight: 1,
      });
      return (
        editor.putIn(trips[at], style, this.dueAtLimit) && solution.makespanSeconds() <= this.limitSeconds
      );
    });
    const discomfort = fits ? discomfortOf(solution, this.weights) : Infinity;
    const isGain = discomfort < this.discomfort;
    if (isGain) this.discomfort = discomfort;
    else editor.undo();
    return isGain;
  }

  private readonly dueAtLimit = (): void => {
    const { graph, chains } = this.moves.solution;
    for (const chain of chains) if (chain.length > 0) graph.latest[chain.at(-1)!.end] = this.limitSeconds;
  };
}

/** Judged as the schedule will be written: each trip starts as late as it can without any ending later. */
export function discomfortOf({ graph, timing, chains }: Solution, weights: Discomforts): number {
  const { earliest, latest, next } = graph;
  timing.clearLatest(0);
  for (const chain of chains) for (const { end } of chain) latest[end] = earliest[end];
  timing.spreadLatest();
  let sum = 0;
  for (const chain of chains) {
    for (const { job, start, end, opening } of chain) {
      sum += weights.underground * (earliest[end] - (opening.event === start ? latest : earliest)[start]);
      sum += (job.isPersonnel ? weights.personnelDelay : weights.delay) * earliest[end];
      for (let event = start; event !== end; event = next[event])
        sum += weights.driving * graph.stageSeconds(event);
    }
  }
  return sum;
}
