// The search over time steps, with a price on each conflict. It serves every rule of the model.
import type { Random } from '../../../model/random';
import type { Schedule, TimeObjective } from '../../../model/schedule';
import type { LowerBound } from '../../bound/lower-bound';
import type { Snapshot } from './archive';
import { drawDeadline, ladder, startingPoint } from './deadlines';
import type { Goal } from './goal';
import { fewestConflicts, shortTrips } from './goals';
import { NEVER } from './roads';
import type { Attempt, Workshop } from './workshop';

// Shares of the search's time.
const POLISH_FROM = 0.96;
const LADDER_FROM = 0.85;
const SMALL_LADDER_FROM = 0.4;
const REBUILD_SHARE = 0.1;
const SQUEEZE_SHARE = 0.03;

/** Up to this many trips, the whole front is worth nearly as much time as its safe end. */
export const SMALL_JOB_COUNT = 40;
const MOVES_A_JOB = 50;
const POLISH_ROUNDS = 4;
const MAX_RUNGS = 12;
// Each rung is a whole schedule to judge and to store, so a large shift gets fewer.
const TRIPS_IN_ALL_RUNGS = 2000;
/** Once the safe end is proved best, the other points get this many more attempts. */
const LAST_ATTEMPTS = 40;
const WITHIN_CHANCE = 0.5;

export class StepSearch {
  private progress = 0;
  private lastSafeEnd = NEVER;
  private work?: Generator<void>;
  private readonly leastMakespan: number;
  private readonly leastSafeTime: number;
  private readonly isSmall: boolean;

  /** With `isSafeEndGiven`, the schedule with no conflict is another search's business, and comes by `adopt`. */
  constructor(
    private readonly workshop: Workshop,
    private readonly context: { random: Random; objective: TimeObjective },
    bound: LowerBound,
    private readonly isSafeEndGiven: boolean,
  ) {
    const { roads, jobs } = workshop;
    const leastTotal = jobs.reduce((sum, job) => sum + job.leastDuration, 0);
    const byChains = jobs.reduce((most, job) => Math.max(most, job.earliestStart + job.leastToFinish), 0);
    this.leastMakespan = Math.max(byChains, roads.stepsUp(bound.withConflicts.seconds));
    this.leastSafeTime =
      context.objective === 'makespan' ? Math.max(byChains, roads.stepsUp(bound.seconds)) : leastTotal;
    this.isSmall = jobs.length <= SMALL_JOB_COUNT;
  }

  /** One short move; `progress` runs from 0 to 1 over the search. False where nothing is left to gain. */
  step(progress: number): boolean {
    this.progress = progress;
    return !(this.work ??= this.run()).next().done;
  }

  news(): Schedule[] {
    return this.workshop.news();
  }

  adopt(schedule: Schedule): void {
    this.workshop.adopt(schedule);
  }

  private get safest(): Snapshot {
    return this.workshop.archive.all[0];
  }

  private get hasSafeEnd(): boolean {
    return this.workshop.archive.entries[0]?.conflicts === 0;
  }

  private *run(): Generator<void> {
    const { archive, roads } = this.workshop;
    let attemptsLeft = LAST_ATTEMPTS;
    while (this.progress < POLISH_FROM && attemptsLeft > 0 && this.leastMakespan <= roads.horizon) {
      const isSafeEndBest = this.hasSafeEnd && this.safest.time <= this.leastSafeTime;
      if (isSafeEndBest && (this.context.objective !== 'makespan' || this.safest.time <= this.leastMakespan))
        break;
      const attempts = yield* this.improve(isSafeEndBest);
      if (isSafeEndBest) attemptsLeft -= attempts;
      yield;
    }
    if (this.isSafeEndGiven && !this.isSmall) return;
    for (const entry of archive.entries.slice(0, this.isSmall ? undefined : 1))
      yield* this.workshop.polish(entry, POLISH_ROUNDS, () => this.progress < 1);
  }

  /** Gives the number of attempts that it made. */
  private *improve(isSafeEndBest: boolean): Generator<void, number> {
    const { random, objective } = this.context;
    const { workshop, safest } = this;
    if (
      !this.hasSafeEnd &&
      (workshop.archive.entries.length === 0 || random.chance(0.5) || safest.makespan <= this.leastMakespan)
    ) {
      yield* this.loosen();
    } else if (objective !== 'makespan') {
      const goal = shortTrips(this.looseDeadline(), workshop.tripSteps ** (1.3 * random.next() - 0.3));
      yield* this.negotiate(random.pick(workshop.archive.entries), goal, SQUEEZE_SHARE);
    } else if (workshop.fitsGrid(safest.makespan - 1)) {
      yield* this.improveOnGrid(isSafeEndBest);
    } else if (
      isSafeEndBest ||
      this.isSafeEndGiven ||
      this.progress >= (this.isSmall ? SMALL_LADDER_FROM : LADDER_FROM)
    ) {
      return yield* this.descendLadder(isSafeEndBest);
    } else {
      yield* this.rebuild();
      while (this.progress < POLISH_FROM && (yield* this.squeeze())) yield;
    }
    return 1;
  }

  /** For as long as no schedule is within the rules, or none is free of conflicts: gives the trips more room. */
  private *loosen(): Generator<void> {
    const { workshop } = this;
    const { random } = this.context;
    const deadline = this.looseDeadline();
    if (random.chance(0.3)) yield* this.rebuild();
    else if (workshop.fitsGrid(deadline)) yield* workshop.negotiateOnGrid(this.safest, deadline);
    else yield* this.negotiate(this.safest, fewestConflicts(deadline, workshop.tripSteps), SQUEEZE_SHARE * 3);
  }

  private looseDeadline(): number {
    const { roads, tripSteps } = this.workshop;
    return Math.min(roads.horizon, this.safest.makespan + Math.round(tripSteps * this.context.random.next()));
  }

  private *improveOnGrid(isSafeEndBest: boolean): Generator<void> {
    const { workshop } = this;
    const { random } = this.context;
    const { entries } = workshop.archive;
    const isDescending = !isSafeEndBest && this.hasSafeEnd && this.lastSafeEnd > this.safest.makespan;
    this.lastSafeEnd = this.safest.makespan;
    const deadline = isDescending
      ? this.safest.makespan - 1
      : drawDeadline(entries, this.leastMakespan, random);
    yield* workshop.negotiateOnGrid(
      startingPoint(entries, deadline, isDescending ? 0 : WITHIN_CHANCE, random),
      deadline,
    );
  }

  private *descendLadder(isSafeEndBest: boolean): Generator<void, number> {
    const { workshop } = this;
    const { random } = this.context;
    const rungs = Math.max(2, Math.min(MAX_RUNGS, Math.floor(TRIPS_IN_ALL_RUNGS / workshop.jobs.length)));
    const deadlines = ladder(this.safest.makespan, this.leastMakespan, rungs, random);
    for (const [rung, deadline] of deadlines.entries()) {
      if (this.progress >= POLISH_FROM) break;
      const share = (POLISH_FROM - this.progress) / (deadlines.length - rung);
      const from = startingPoint(workshop.archive.entries, deadline, 0.3, random);
      const goal = fewestConflicts(deadline, workshop.tripSteps);
      yield* this.negotiate(from, goal, share, isSafeEndBest && !this.isSmall ? 2 : MOVES_A_JOB);
    }
    return this.isSmall ? deadlines.length : LAST_ATTEMPTS;
  }

  private rebuild(): Attempt {
    const { random } = this.context;
    const { minDepartureGap, maxDepartureGap } = this.workshop.roads;
    const needsPace = maxDepartureGap < NEVER && (!this.hasSafeEnd || random.chance(0.5));
    const pace = needsPace
      ? Math.min(maxDepartureGap, random.between(minDepartureGap, 2 * maxDepartureGap))
      : 0;
    const kept = this.hasSafeEnd ? Math.max(0, Math.min(0.9, this.progress + 0.4 * random.next() - 0.3)) : 0;
    const begun = this.progress;
    const share = Math.min(REBUILD_SHARE * (1 - kept), (POLISH_FROM - begun) / 2);
    const hasTime = (placedShare: number): boolean => this.progress < begun + share * placedShare;
    return this.workshop.rebuild(this.safest, kept * this.safest.makespan, pace, hasTime);
  }

  /** Says whether it shortened the safe end. */
  private *squeeze(): Attempt {
    const { safest, workshop } = this;
    const cut = Math.ceil(0.1 * workshop.tripSteps * this.context.random.next() ** 2);
    const deadline = Math.max(this.leastMakespan, safest.makespan - Math.max(1, cut));
    yield* this.negotiate(safest, fewestConflicts(deadline, workshop.tripSteps), SQUEEZE_SHARE);
    return this.safest.makespan < safest.makespan;
  }

  private negotiate(from: Snapshot, goal: Goal, share: number, movesAJob = MOVES_A_JOB): Attempt {
    const until = Math.min(POLISH_FROM, this.progress + share);
    return this.workshop.negotiate(
      from,
      goal,
      movesAJob * this.workshop.jobs.length,
      () => this.progress < until,
    );
  }
}
