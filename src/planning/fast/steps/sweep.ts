// Builds a timetable from the start of the shift to its end, improving the latest trips as it goes.
import type { Goal } from './goal';
import type { Job } from './jobs';
import type { Mover } from './mover';
import { NEVER } from './roads';
import type { Timetable } from './timetable';

export interface SweepStyle {
  /** How far a job with much work behind it goes ahead of one that is ready sooner: from 0 to 1. */
  urgency: number;
  /** The least time between two departures from a node, which saves trips for bridging the largest gap. */
  pace: number;
  /** Moves after each job. */
  effort: number;
}

const MAX_JOBS_MOVED = 4;
const RECENT_JOBS = 10;
const TEMPERATURE = 0;

/** Places every job that is not placed. Yields after each job and each move. */
export function* sweep(mover: Mover, goal: Goal, style: SweepStyle): Generator<void> {
  const { timetable, random } = mover;
  const ready = timetable.jobs.filter((job) => isReady(timetable, job));
  const placed: Job[] = [];
  while (ready.length > 0) {
    const job = takeMostUrgent(timetable, ready, style.urgency);
    const { starts, count } = timetable.traffic.departures[job.from.index];
    const paced = style.pace > 0 && count > 0 ? starts[count - 1] + style.pace : 0;
    const firstStart = Math.max(timetable.firstStartOf(job), paced);
    mover.put(job, { firstStart, lastStart: NEVER, lastEnd: NEVER }, goal.prices, Infinity);
    placed.push(job);
    for (const next of new Set([job.next, job.follower]))
      if (next && isReady(timetable, next)) ready.push(next);
    yield;

    const recent = placed.slice(-RECENT_JOBS);
    for (let move = 0; move < style.effort && recent.length > 1; move++) {
      const jobs = random.shuffle(recent).slice(0, random.between(2, MAX_JOBS_MOVED));
      mover.move(jobs, goal, -TEMPERATURE * Math.log(1 - random.next()));
      yield;
    }
  }
}

function isReady({ journeys }: Timetable, { index, previous, leader }: Job): boolean {
  return !journeys[index] && [previous, leader].every((other) => !other || journeys[other.index]);
}

function takeMostUrgent(timetable: Timetable, ready: Job[], urgency: number): Job {
  let [best, bestRank] = [0, Infinity];
  ready.forEach((job, at) => {
    // Of equals, the one with more behind it, and then personnel.
    const rank = timetable.firstStartOf(job) - (urgency + 1e-6) * job.leastToFinish - 0.1 * job.weight;
    if (rank < bestRank) [best, bestRank] = [at, rank];
  });
  return ready.splice(best, 1)[0];
}
