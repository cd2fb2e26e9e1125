// Builds a timetable from the start of the shift to its end.
import type { Goal } from './goal';
import type { Job } from './jobs';
import type { Mover } from './mover';
import type { Prices } from './prices';
import { NEVER } from './roads';
import type { Timetable } from './timetable';

export interface SweepStyle {
  prices: Prices;
  /** How far a job with much work behind it goes ahead of one that is ready sooner: from 0 to 1. */
  urgency: number;
  /** The least time between two departures from a node, which saves trips for bridging the largest gap. */
  pace: number;
  /** Improves the latest jobs after each new one, for as long as it has time with this share of the jobs placed. */
  improve?: { goal: Goal; hasTime: (placedShare: number) => boolean };
}

const MAX_JOBS_MOVED = 4;
const RECENT_JOBS = 10;
const MAX_MOVES_A_JOB = 300;

/** Places every job that is not placed. Yields after each job and each move. */
export function* sweep(mover: Mover, { prices, urgency, pace, improve }: SweepStyle): Generator<void> {
  const { timetable, random } = mover;
  const openCount = timetable.journeys.filter((journey) => !journey).length;
  const ready = timetable.jobs.filter((job) => isReady(timetable, job));
  const placed: Job[] = [];
  while (ready.length > 0) {
    const job = takeMostUrgent(timetable, ready, urgency);
    const { starts, count } = timetable.traffic.departures[job.from.index];
    const paced = pace > 0 && count > 0 ? starts[count - 1] + pace : 0;
    const firstStart = Math.max(timetable.windows.firstStartOf(job), paced);
    if (!mover.put(job, { firstStart, lastStart: NEVER, lastEnd: NEVER }, prices))
      throw new Error(`Trip ${job.trip.id} would end later than times can be counted.`);
    placed.push(job);
    for (const next of new Set([job.next, job.follower]))
      if (next && isReady(timetable, next)) ready.push(next);
    yield;

    const recent = placed.slice(-RECENT_JOBS);
    for (let left = MAX_MOVES_A_JOB; left > 0 && improve?.hasTime(placed.length / openCount); left--) {
      mover.tryMove(random.shuffle(recent).slice(0, random.between(2, MAX_JOBS_MOVED)), improve.goal);
      yield;
    }
  }
}

function isReady({ journeys }: Timetable, { index, previous, leader }: Job): boolean {
  return !journeys[index] && [previous, leader].every((other) => !other || journeys[other.index]);
}

function takeMostUrgent({ windows }: Timetable, ready: Job[], urgency: number): Job {
  let [best, bestRank] = [0, Infinity];
  ready.forEach((job, at) => {
    // Of equals, personnel, and then the one with more work behind it.
    const rank = windows.firstStartOf(job) - 0.1 * job.weight - (urgency + 1e-7) * job.leastToFinish;
    if (rank < bestRank) [best, bestRank] = [at, rank];
  });
  return ready.splice(best, 1)[0];
}
