// Simulated annealing on the trouble of a timetable that must keep a deadline.
import { faultsOf, troubleCost, type Goal } from './goal';
import type { Job } from './jobs';
import type { Journey } from './journey';
import type { Mover } from './mover';
import { PROHIBITIVE } from './prices';

const TROUBLED_SEED_CHANCE = 0.3;
const MAX_JOBS_MOVED = 3;

/** Brings a whole timetable within the goal's deadline, whatever trouble that makes. Yields after each job. */
export function* tighten(mover: Mover, goal: Goal): Generator<void, boolean> {
  const { timetable } = mover;
  const late = new Set<Job>();
  // What must start sooner drags along whatever then stands in its way.
  for (const job of timetable.jobs) {
    const { start, end } = timetable.journeys[job.index]!;
    const afterEnd = job.next ? job.turnaround + job.next.leastToFinish : 0;
    if (start + job.leastToFinish > goal.deadline || end + afterEnd > goal.deadline) late.add(job);
  }
  const lifted = [...late];
  for (const job of lifted) timetable.lift(job);
  for (const job of lifted.toSorted((a, b) => b.leastToFinish - a.leastToFinish)) {
    if (!mover.put(job, timetable.windowOf(job, lifted, goal.deadline), goal.prices, PROHIBITIVE))
      return false;
    yield;
  }
  return true;
}

/** Leaves the timetable at the best that it met. Yields after each move. */
export function* anneal(mover: Mover, goal: Goal, moves: number, temperature: number): Generator<void> {
  const { timetable, random } = mover;
  const suspects = new Suspects(mover);
  let best = timetable.journeys.slice();
  let bestCost = costOf(mover, goal);
  for (let move = 0; move < moves && (timetable.conflicts > 0 || faultsOf(timetable) > 0); move++) {
    const jobs = related(
      mover,
      random.chance(TROUBLED_SEED_CHANCE) ? suspects.pick() : random.pick(timetable.jobs),
    );
    if (mover.move(jobs, goal, -temperature * Math.log(1 - random.next()))) {
      suspects.add(mover.troubled);
      if (troubleCost(timetable, goal.prices) <= bestCost) {
        const cost = costOf(mover, goal);
        if (cost <= bestCost) [best, bestCost] = [timetable.journeys.slice(), cost];
      }
    }
    yield;
  }
  if (costOf(mover, goal) > bestCost) timetable.load(best);
}

function costOf({ timetable }: Mover, goal: Goal): number {
  let cost = troubleCost(timetable, goal.prices);
  for (const job of timetable.jobs) cost += goal.costOf(job, timetable.journeys[job.index] as Journey);
  return cost;
}

const CHAIN_CHANCE = 0.5;
function related({ timetable, random }: Mover, seed: Job): Job[] {
  const jobs = [seed];
  const count = random.between(1, MAX_JOBS_MOVED);
  for (let tries = 0; tries < 2 * count && jobs.length < count; tries++) {
    const from = random.pick(jobs);
    let other: Job | undefined;
    if (random.chance(CHAIN_CHANCE))
      other = random.pick([from.leader, from.follower, from.previous, from.next].filter(Boolean));
    other ??= timetable.traffic.neighbourOf(timetable.journeys[from.index]!, random);
    if (other && !jobs.includes(other)) jobs.push(other);
  }
  return random.shuffle(jobs);
}

/** The jobs that may be in trouble. One that proves not to be is forgotten. */
class Suspects {
  private readonly jobs: Job[];
  private readonly isSuspect: Uint8Array;

  constructor(private readonly mover: Mover) {
    this.jobs = mover.timetable.jobs.slice();
    this.isSuspect = new Uint8Array(this.jobs.length).fill(1);
  }

  add(jobs: readonly Job[]): void {
    for (const job of jobs) {
      if (!this.isSuspect[job.index]) this.jobs.push(job);
      this.isSuspect[job.index] = 1;
    }
  }

  pick(): Job {
    const { timetable, random } = this.mover;
    while (this.jobs.length > 0) {
      const at = random.below(this.jobs.length);
      const job = this.jobs[at];
      timetable.place(job, timetable.lift(job)!);
      if (timetable.traffic.met.length > 0) return job;
      this.jobs[at] = this.jobs[this.jobs.length - 1];
      this.jobs.pop();
      this.isSuspect[job.index] = 0;
    }
    return random.pick(timetable.jobs);
  }
}
