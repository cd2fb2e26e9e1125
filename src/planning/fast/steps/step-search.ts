// The search over time steps, with a price on each conflict. It serves every rule of the model.
// This file only decides what to try next; the workshop does it. The "safe end" is the schedule with no conflict.
import type { Schedule } from '../../../model/schedule';
import type { LowerBound } from '../../bound/lower-bound';
import type { SearchContext } from '../../search';
import type { Engine } from '../pacer';
import type { Snapshot } from './archive';
import { bestWithin, Deadlines, nextAbove, startingPoint } from './deadlines';
import { shortTrips, type Goal } from './goals';
import { NEVER } from './step-network';
import type { Attempt, Workshop } from './workshop';

// Shares of the search's time.
const POLISH_FROM = 0.97;
const REBUILD_SHARE = 0.15;
const NEGOTIATION_SHARE = 0.03;
// Of the time for the front.
const GAP_NEGOTIATION_SHARE = 0.06;
const REFITS_ONLY_SHARE = 0.5;

const POLISH_ROUNDS = 4;
const SQUEEZE_CHANCE = 0.1;
// Once the safe end is proved best, the other points get so many more attempts.
const LAST_ATTEMPTS = { small: 100, large: 30 };
// How far a trip with much work behind it goes ahead of others: at the least deadline, and at the rest.
const URGENCIES = { least: 1, other: 0.1 };

export class StepSearch implements Engine {
  private progress = 0;
  private attempts = 0;
  /** The makespan of the safe end before the last attempt on the grid. */
  private safeEndBefore = NEVER;
  private readonly work = this.run();
  private readonly leastMakespan: number;
  private readonly leastSafeTime: number;
  private readonly isSmall: boolean;
  private readonly deadlines: Deadlines;

  /**
   * The last `frontShare` of its time goes to the points with conflicts; with 1, the safe end is another search's
   * business. The workshop must hold a schedule.
   */
  constructor(
    private readonly workshop: Workshop,
    private readonly context: Pick<SearchContext, 'random' | 'objective' | 'offer'>,
    bound: LowerBound,
    private readonly frontShare: number,
  ) {
    const { roads, jobs } = workshop;
    const leastTotal = jobs.reduce((sum, job) => sum + job.leastDuration, 0);
    // With demands, the trips that were chosen may need longer than the bound.
    const byChains = jobs.reduce((most, job) => Math.max(most, job.earliestStart + job.leastToFinish), 0);
    this.leastMakespan = Math.max(byChains, roads.stepsUp(bound.withConflicts.seconds));
    this.leastSafeTime =
      context.objective === 'makespan' ? Math.max(byChains, roads.stepsUp(bound.seconds)) : leastTotal;
    this.isSmall = workshop.isSmall;
    this.deadlines = new Deadlines(this.leastMakespan, context.random);
  }

  step(progress: number): boolean {
    this.progress = progress;
    return !this.work.next().done;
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

  private get isSafeEndBest(): boolean {
    return this.hasSafeEnd && this.safest.time <= this.leastSafeTime;
  }

  private get hasMoreToGain(): boolean {
    if (this.leastMakespan > this.workshop.roads.horizon) return false;
    if (!this.isSafeEndBest) return true;
    const hasFasterPoints = this.context.objective === 'makespan' && this.safest.time > this.leastMakespan;
    return hasFasterPoints && this.attempts < LAST_ATTEMPTS[this.isSmall ? 'small' : 'large'];
  }

  private *run(): Generator<void> {
    while (this.progress < POLISH_FROM && this.hasMoreToGain) {
      if (!this.isSafeEndBest) this.attempts = 0;
      yield* this.nextAttempt();
      yield;
    }
    const { entries } = this.workshop.archive;
    const worthPolish = this.isSmall ? entries : entries.slice(0, this.frontShare < 1 ? 1 : 0);
    for (const [at, entry] of worthPolish.entries()) {
      // The safe end gets half of the time, as it is the one that is usually driven.
      const until = at === worthPolish.length - 1 ? 1 : (1 + this.progress) / 2;
      yield* this.workshop.polish(entry, POLISH_ROUNDS, () => this.progress < until - (1 - POLISH_FROM) / 10);
    }
  }

  private nextAttempt(): Generator<void, unknown> {
    const { random, objective } = this.context;
    const { workshop, safest } = this;
    const canGoFaster = workshop.archive.entries.length > 0 && safest.makespan > this.leastMakespan;
    if (!this.hasSafeEnd && (!canGoFaster || random.chance(0.5))) return this.loosen();
    if (objective === 'totalTripTime') return this.shortenTrips();
    // With many trips, a sweep can find what moves of one trip at a time can't.
    if (workshop.fitsGrid(safest.makespan) && (this.isSmall || random.chance(0.7)))
      return this.negotiateOnGrid();
    if (!this.isSafeEndBest && this.progress < 1 - this.frontShare) return this.shortenSafeEnd();
    return this.isSmall && !this.isSafeEndBest && random.chance(SQUEEZE_CHANCE)
      ? this.squeeze()
      : this.fillGap();
  }

  /** While no schedule is within the rules, or none is free of conflicts: gives the trips more room. */
  private loosen(): Attempt {
    const { workshop, safest } = this;
    const deadline = this.looseDeadline();
    if (this.context.random.chance(0.3)) return this.rebuild();
    if (workshop.fitsGrid(deadline)) return workshop.negotiateOnGrid(safest, deadline);
    return this.negotiate(safest, workshop.fewestConflicts(deadline), 3 * NEGOTIATION_SHARE);
  }

  /** A conflict is worth anything from a fraction of a step to a whole trip, so each point of the front gets its turn. */
  private shortenTrips(): Attempt {
    const { random } = this.context;
    const stepsForConflict = 0.3 * (4 * this.workshop.tripSteps) ** random.next();
    const goal = shortTrips(this.looseDeadline(), stepsForConflict);
    return this.negotiate(random.pick(this.workshop.archive.entries), goal, NEGOTIATION_SHARE);
  }

  private looseDeadline(): number {
    const { roads, tripSteps } = this.workshop;
    return Math.min(roads.horizon, this.safest.makespan + Math.round(tripSteps * this.context.random.next()));
  }

  /** Goes on shortening the safe end for as long as that succeeds, and otherwise tries any deadline. */
  private negotiateOnGrid(): Attempt {
    const { random } = this.context;
    const { workshop, safest } = this;
    const isGaining = this.hasSafeEnd && !this.isSafeEndBest && safest.makespan < this.safeEndBefore;
    this.safeEndBefore = safest.makespan;
    this.attempts++;
    if (isGaining) return workshop.negotiateOnGrid(safest, safest.makespan - 1);
    const { entries } = workshop.archive;
    const deadline = this.deadlines.nextStep(entries);
    return workshop.negotiateOnGrid(startingPoint(entries, deadline, random), deadline);
  }

  /** Tries for a point where the front has its widest gap: in turn from the point above, from the one below, and by negotiation. */
  private *fillGap(): Generator<void> {
    const { workshop } = this;
    const { entries } = workshop.archive;
    const { deadline, tries } = this.deadlines.nextGap(entries);
    const sides = [nextAbove(entries, deadline), bestWithin(entries, deadline)];
    // It may beat several points at once, and there must be time to fill the gap that this leaves.
    const mayNegotiate = this.progress < 1 - REFITS_ONLY_SHARE * this.frontShare;
    const side = sides[tries % (mayNegotiate ? 3 : 2)];
    this.attempts++;
    const urgency = deadline === this.leastMakespan ? URGENCIES.least : URGENCIES.other;
    if (side) yield* workshop.refit(side, deadline, urgency, 1 + Math.floor(tries / 2));
    if (this.isSmall || (!side && mayNegotiate)) {
      const from = startingPoint(workshop.archive.entries, deadline, this.context.random);
      yield* this.negotiate(
        from,
        workshop.fewestConflicts(deadline),
        GAP_NEGOTIATION_SHARE * this.frontShare,
      );
    }
    // Large schedules take long to judge, so they must not pile up for the end.
    if (!this.isSmall) for (const schedule of workshop.news()) this.context.offer(schedule);
  }

  private *shortenSafeEnd(): Generator<void> {
    yield* this.rebuild();
    yield* this.squeeze();
  }

  /** Plans the later part of the shift again; the further the search is, the smaller the part. */
  private rebuild(): Attempt {
    const { random } = this.context;
    const { minDepartureGap, maxDepartureGap } = this.workshop.roads;
    const needsPace = maxDepartureGap < NEVER && (!this.hasSafeEnd || random.chance(0.5));
    const pace = needsPace
      ? Math.min(maxDepartureGap, random.between(minDepartureGap, 2 * maxDepartureGap))
      : 0;
    const begun = this.progress;
    const keptShare = this.hasSafeEnd ? Math.max(0, Math.min(0.9, begun + 0.4 * random.next() - 0.3)) : 0;
    const share = Math.min(REBUILD_SHARE * (1 - keptShare), (POLISH_FROM - begun) / 2);
    const hasTime = (placedShare: number): boolean => this.progress < begun + share * placedShare;
    return this.workshop.rebuild(this.safest, keptShare * this.safest.makespan, pace, hasTime);
  }

  /** Cuts a little off the safe end and mends the conflicts that this makes, again and again while it works. */
  private *squeeze(): Generator<void> {
    const { tripSteps } = this.workshop;
    for (let before = NEVER; this.safest.makespan < before && this.progress < POLISH_FROM;) {
      before = this.safest.makespan;
      const cut = 1 + Math.floor(0.1 * tripSteps * this.context.random.next() ** 2);
      const goal = this.workshop.fewestConflicts(Math.max(this.leastMakespan, before - cut));
      yield* this.negotiate(this.safest, goal, NEGOTIATION_SHARE);
    }
  }

  private negotiate(from: Snapshot, goal: Goal, share: number): Attempt {
    let moves = this.workshop.attemptMoves / 2;
    const until = Math.min(POLISH_FROM, this.progress + share);
    return this.workshop.negotiate(from, goal, () => moves-- > 0 && this.progress < until);
  }
}
