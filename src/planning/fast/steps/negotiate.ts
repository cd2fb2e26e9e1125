// Lessens the trouble of a timetable that must keep a deadline.
import type { Random } from '../../../model/random';
import { troubleCost, type Goal } from './goals';
import type { StepJob } from './jobs';
import type { Mover } from './mover';
import { BREACH } from './prices';
import type { StepTimetable } from './timetable';
import { around, byUrgency, isLate } from './windows';

const TROUBLED_CHANCE = 0.6;
const BREACH_FIRST_CHANCE = 0.8;
const GROUP_CHANCE = 0.2;
const MAX_GROUP = 4;
const GRUDGE_RISE = 0.5;
const GRUDGE_FADING = 0.97;

/** Brings a whole timetable within the goal's deadline, whatever trouble that makes. Yields after each job. */
export function* tighten(mover: Mover, goal: Goal): Generator<void, boolean> {
  const { timetable } = mover;
  const late = timetable.jobs.filter((job) => isLate(job, timetable.routes[job.index]!, goal.deadline));
  for (const job of late) timetable.lift(job);
  for (const job of byUrgency(late)) {
    if (!mover.put(job, timetable.windows.of(job, goal.deadline), goal.prices)) return false;
    yield;
  }
  return true;
}

/**
 * Each job in turn takes its cheapest route, and a conflict that stays gets dearer until one of the two gives way.
 * It leaves the timetable at the best that it met, and yields after each move.
 */
export function* negotiate(mover: Mover, goal: Goal, mayGoOn: () => boolean): Generator<void> {
  const { timetable, random } = mover;
  const suspects = new Suspects(timetable, random);
  const grudges = new Map<StepJob, Float32Array>();
  let best = timetable.routes.slice();
  let bestCost = costOf(timetable, goal);
  while (bestCost > 0 && mayGoOn()) {
    const job = random.chance(TROUBLED_CHANCE) ? suspects.pick() : random.pick(timetable.jobs);
    if (random.chance(GROUP_CHANCE)) {
      const group = mover.related(job, random.between(2, MAX_GROUP));
      if (mover.tryMove(group, goal)) suspects.add(group);
    } else {
      if (!grudges.has(job)) grudges.set(job, new Float32Array(timetable.jobs.length).fill(1));
      insist(mover, job, goal, grudges.get(job)!);
      if (timetable.traffic.met.length > 0) suspects.add([job, ...timetable.traffic.met]);
    }
    if (troubleCost(timetable, goal.prices) <= bestCost) {
      const cost = costOf(timetable, goal);
      if (cost <= bestCost) [best, bestCost] = [timetable.routes.slice(), cost];
    }
    yield;
  }
  timetable.load(best);
}

function insist(mover: Mover, job: StepJob, { prices, deadline, reach }: Goal, grudges: Float32Array): void {
  const { timetable } = mover;
  const before = timetable.lift(job)!;
  const window = around(before, reach, timetable.windows.of(job, deadline));
  // The way back to where it was is always open, so the search need not look at much dearer ones.
  const maxPrice = timetable.traffic.met.reduce(
    (sum, { index }) => sum + prices.trouble[BREACH] * grudges[index],
    1,
  );
  if (!mover.put(job, window, { ...prices, grudges }, maxPrice)) timetable.place(job, before);
  for (let other = 0; other < grudges.length; other++)
    grudges[other] = 1 + (grudges[other] - 1) * GRUDGE_FADING;
  for (const { index } of timetable.traffic.met) grudges[index] += GRUDGE_RISE;
}

function costOf(timetable: StepTimetable, goal: Goal): number {
  let cost = troubleCost(timetable, goal.prices);
  for (const job of timetable.jobs) cost += goal.costOf(job, timetable.routes[job.index]!);
  return cost;
}

/** The jobs that may be in trouble. One that proves not to be is forgotten. */
class Suspects {
  private readonly jobs: StepJob[];
  private readonly isSuspect: Uint8Array;

  constructor(
    private readonly timetable: StepTimetable,
    private readonly random: Random,
  ) {
    this.jobs = timetable.jobs.slice();
    this.isSuspect = new Uint8Array(this.jobs.length).fill(1);
  }

  add(jobs: readonly StepJob[]): void {
    for (const job of jobs) {
      if (!this.isSuspect[job.index]) this.jobs.push(job);
      this.isSuspect[job.index] = 1;
    }
  }

  /** A job in trouble, or any job where none is. */
  pick(): StepJob {
    const { timetable, random, jobs } = this;
    const { trouble, departures } = timetable.traffic;
    // One breach among a hundred conflicts keeps the timetable off the front, so it can't wait for its turn.
    if (trouble[BREACH] > 0 && random.chance(BREACH_FIRST_CHANCE))
      return random.pick(departures.flatMap((ofNode) => ofNode.breachingJobs()));
    while (jobs.length > 0) {
      const at = random.below(jobs.length);
      const job = jobs[at];
      timetable.place(job, timetable.lift(job)!);
      if (timetable.traffic.met.length > 0) return job;
      jobs[at] = jobs[jobs.length - 1];
      jobs.pop();
      this.isSuspect[job.index] = 0;
    }
    return random.pick(timetable.jobs);
  }
}
