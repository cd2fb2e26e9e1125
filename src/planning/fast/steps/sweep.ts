// Builds a timetable from the start of the shift to its end.
import type { Goal } from './goals';
import type { StepJob } from './jobs';
import type { Mover } from './mover';
import type { Prices } from './prices';
import { NEVER } from './step-network';
import type { StepTimetable } from './timetable';

export interface SweepStyle {
  prices: Prices;
  /** How far a job with much work behind it goes ahead of one that is ready sooner: from 0 to 1. */
  urgency: number;
  /** The least time between two departures from a node, which saves trips for bridging the largest gap. */
  pace: number;
  /** Where there is one, each job may use about its share of the time that its vehicle has to spare. */
  deadline?: number;
  /** Improves the latest jobs after each new one, for as long as it has time with this share of the jobs placed. */
  improve?: { goal: Goal; hasTime: (placedShare: number) => boolean };
}

const MAX_JOBS_MOVED = 4;
const RECENT_JOBS = 10;
const MAX_MOVES_A_JOB = 300;
// A job may take this many times its even share, since most take less.
const RATION = 2;
// Each later trip of its vehicle may have to let so many others depart first.
const GAPS_IN_RESERVE = 2;

/** Places every job that is not placed. Yields after each job and each move. */
export function* sweep(
  mover: Mover,
  { prices, urgency, pace, deadline, improve }: SweepStyle,
): Generator<void> {
  const { timetable, random } = mover;
  const openCount = timetable.routes.filter((route) => !route).length;
  let ready = timetable.jobs.filter((job) => isReady(timetable, job));
  const placed: StepJob[] = [];
  const displaced = new Set<StepJob>();
  while (ready.length > 0) {
    const job = takeMostUrgent(timetable, ready, urgency);
    if (deadline !== undefined && makeRoom(timetable, job, deadline, displaced))
      ready = timetable.jobs.filter((other) => other !== job && isReady(timetable, other));
    const departures = timetable.traffic.departures[job.from.index];
    const paced = pace > 0 && departures.count > 0 ? departures.starts[departures.count - 1] + pace : 0;
    const firstStart = departures.firstClearFrom(Math.max(timetable.windows.firstStartOf(job), paced));
    const lastEnd =
      deadline === undefined
        ? NEVER
        : rationedEnd(job, firstStart, deadline, timetable.roads.minDepartureGap);
    if (!mover.put(job, { firstStart, lastStart: NEVER, lastEnd }, prices))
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

/**
 * Where other departures would make a job miss the deadline, lifts those with less work behind them, and their vehicles'
 * later trips. None is displaced twice. True where any was lifted.
 */
function makeRoom(
  timetable: StepTimetable,
  job: StepJob,
  deadline: number,
  displaced: Set<StepJob>,
): boolean {
  const { minDepartureGap: gap, rules } = timetable.roads;
  const departures = timetable.traffic.departures[job.from.index];
  const start = timetable.windows.firstStartOf(job);
  if (rules.fixedDepartureOrder || departures.firstClearFrom(start) + job.leastToFinish <= deadline)
    return false;
  const inTheWay = departures.jobs
    .slice(departures.firstStartingFrom(start - gap + 1), departures.firstStartingFrom(start + gap))
    .filter(
      (other) =>
        other.vehicle !== job.vehicle && other.leastToFinish < job.leastToFinish && !displaced.has(other),
    );
  for (const other of inTheWay) {
    displaced.add(other);
    for (let later: StepJob | undefined = other; later; later = later.next) timetable.lift(later);
  }
  return inTheWay.length > 0;
}

function rationedEnd(
  { leastDuration, leastToFinish, next }: StepJob,
  firstStart: number,
  deadline: number,
  departureGap: number,
): number {
  let spare = deadline - firstStart - leastToFinish;
  for (let later = next; later && spare > 0; later = later.next) spare -= GAPS_IN_RESERVE * departureGap;
  spare = Math.max(0, spare);
  return (
    firstStart + leastDuration + Math.floor(spare * Math.min(1, (RATION * leastDuration) / leastToFinish))
  );
}

function isReady({ routes }: StepTimetable, { index, previous, leader }: StepJob): boolean {
  return !routes[index] && [previous, leader].every((other) => !other || routes[other.index]);
}

function takeMostUrgent({ windows }: StepTimetable, ready: StepJob[], urgency: number): StepJob {
  let [best, bestRank] = [0, Infinity];
  ready.forEach((job, at) => {
    // Of equals, personnel, and then the one with more work behind it.
    const rank = windows.firstStartOf(job) - 0.1 * job.weight - (urgency + 1e-7) * job.leastToFinish;
    if (rank < bestRank) [best, bestRank] = [at, rank];
  });
  return ready.splice(best, 1)[0];
}
