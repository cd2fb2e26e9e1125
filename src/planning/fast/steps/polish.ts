import type { Goal } from './goals';
import type { Mover } from './mover';

const MAX_GROUP = 3;

/** Goes through the jobs from the first, moving each by itself, later out of the yard, and with its neighbours. */
export function* polish(mover: Mover, goal: Goal, rounds: number): Generator<void> {
  const { timetable, random } = mover;
  const { routes } = timetable;
  for (let round = 0; round < rounds; round++) {
    for (const job of timetable.jobs.toSorted((a, b) => routes[a.index]!.start - routes[b.index]!.start)) {
      mover.tryMove(round === 0 ? [job] : mover.related(job, random.between(1, MAX_GROUP)), goal);
      const { start, end } = routes[job.index]!;
      // Time that is lost underground may as well be spent in the yard: all of it, or else a part.
      const lost = end - start - job.leastDuration;
      if (lost > 0 && !mover.tryMove([job], goal, start + lost))
        mover.tryMove([job], goal, start + random.between(1, lost));
      yield;
    }
  }
}
