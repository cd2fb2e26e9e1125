// The search for the best schedule with no conflict. See docs/order-search.md.
import { compareCosts } from '../../../model/problem/cost';
import type { Problem } from '../../../model/problem/problem';
import type { Schedule } from '../../../model/schedule';
import type { SearchContext } from '../../search';
import { Annealing } from './annealing';
import { Comfort, type CostOrder } from './comfort';
import { Cooling, type LargeShares } from './cooling';
import { costOfSolution, type SolutionCost } from './deadlines';
import { keepEveryGap, missingGaps } from './exact-times';
import { firstSolution } from './first-solution';
import { keep, type KeptSolution } from './itinerary';
import { leastSeconds } from './jobs';
import { Moves } from './moves';
import { isTimedWithCare } from './read-visits';
import { ShiftProblem } from './shift-problem';
import type { Solution } from './solution';
import type { Pausing } from './timed-build';
import { buildUnhindered } from './least-trip-time';
import { NEVER } from './way-graph';

const POLISH_FROM = 0.96;
/** Where work waits for other work, much of it is off the path that sets the makespan, and needs a time of its own. */
const TIMED_HASTEN_FROM = 0.85;
/** Where what sets the makespan begins in the last part of the day, the search for it ends early. */
const LATE_START_SHARE = 0.5;
const LATE_START_STRETCH = 1.25;
const EARLY_HASTEN_FROM = 0.25;
const MOST_HASTENING_STEPS_PER_TRIP = 150;
const TRIP_TIME_POLISH_FROM = 0.6;
const LAST_POLISH_STEPS_PER_TRIP = 10;
// Only large moves change which face comes first.
const SHORTENING_SHARES: LargeShares = {
  sweeps: 0.75,
  sweepsFromStepsPerTrip: 0,
  leastRebuilds: 0.55,
  mostRebuilds: 0.65,
};
const HASTENING_SHARES: LargeShares = {
  sweeps: 0.3,
  sweepsFromStepsPerTrip: 0,
  leastRebuilds: 0.2,
  mostRebuilds: 0.3,
};

export const BY_COST: CostOrder = (a, b) => a.breachSeconds - b.breachSeconds || compareCosts(a, b);

export class OrderSearch {
  best?: { kept: KeptSolution; cost: SolutionCost };
  /** Set once the least makespan is known to be reached. The search then ends soon. */
  isAtBound = false;
  private problem: ShiftProblem;
  private readonly horizonSeconds: number;
  private readonly compare: CostOrder;
  private work: Pausing<void>;
  private progress = 0;
  /** A better solution from elsewhere, until the search is at a point where it can take it up. */
  private adopted: Solution | undefined;
  /** The first solution until a move is made, which spares making a copy of it to write. */
  private untouched: Solution | undefined;

  constructor(
    problem: Problem,
    private readonly context: Pick<SearchContext, 'random' | 'objective'>,
  ) {
    this.problem = new ShiftProblem(problem);
    this.horizonSeconds = Math.min(problem.rules.horizonSeconds ?? Infinity, NEVER / 2);
    this.compare = this.isForMakespan() ? BY_COST : byTripTime(this.horizonSeconds);
    this.work = this.buildAndImprove();
  }

  /** One short move. `progress` runs from 0 to 1 over the whole search. False where nothing is left to gain. */
  step(progress: number): boolean {
    this.progress = Math.min(1, progress);
    return !this.work.next().done;
  }

  /** Whether it plans around vehicles that stand between trips. */
  get heedsStands(): boolean {
    return this.problem.agenda.ways.vertices.some(({ stand }) => stand);
  }

  bestSchedule(): Schedule | undefined {
    const { best, problem } = this;
    return best && problem.write(this.untouched ?? problem.solutionOf(best.kept)!);
  }

  /** Goes on from a valid schedule with no conflict, if it is better than the best so far. */
  adopt(schedule: Schedule): void {
    const keepsAll = !this.isForMakespan() || this.problem.agenda.source.holding !== 'anywhere';
    const read = this.problem.read(schedule, (job) => keepsAll || isTimedWithCare(job));
    const hasBuilt = this.best !== undefined;
    if (!read || !this.noteIfBest(read.solution)) return;
    if (hasBuilt) this.adopted = read.solution;
    else this.work = this.improve(read.solution);
  }

  private *buildAndImprove(): Pausing<void> {
    const { problem, solution, isWhole } = yield* firstSolution(this.problem, this.context.random);
    this.problem = problem;
    if (isWhole) {
      this.noteIfBest(solution);
      yield* this.improve(solution);
    } else {
      // The checker then says what is missing.
      this.best = { kept: keep(solution), cost: { ...costOfSolution(solution), breachSeconds: NEVER } };
    }
  }

  private *improve(first: Solution): Pausing<void> {
    const tripCount = this.best!.kept.itineraries.length;
    if (tripCount === 0) return;
    const { isTimed } = this.problem.agenda;
    if (!isTimed) this.untouched = first;
    yield;
    this.untouched = undefined;
    if (this.isForMakespan()) {
      const endShare = isTimed ? TIMED_HASTEN_FROM : POLISH_FROM;
      yield* this.shorten(first, endShare, () => this.isAtBound);
      if (this.progress < POLISH_FROM) yield* this.hasten(tripCount);
    } else if (isTimed) {
      yield* this.shorten(first, TRIP_TIME_POLISH_FROM, () => this.isAtBound);
    } else {
      yield* this.shorten(first, POLISH_FROM, () => this.best!.cost.makespanSeconds <= this.horizonSeconds);
      yield* this.clearWays();
    }
    for (let stepsLeft = LAST_POLISH_STEPS_PER_TRIP * tripCount; stepsLeft > 0;) {
      this.adopted = undefined;
      const moves = new Moves(this.bestSolution(), this.context.random);
      const limitSeconds = this.isForMakespan() ? moves.solution.makespanSeconds() : this.horizonSeconds;
      const comfort = new Comfort(moves, this.context.random, limitSeconds, this.compare);
      while (!this.adopted && stepsLeft > 0) {
        if (comfort.step()) this.noteIfBest(moves.solution, undefined, comfort.cost);
        if (this.isAtBound) stepsLeft--;
        yield;
      }
    }
  }

  /** Lessens the lateness and the makespan, until a share of the whole search has gone by. */
  private *shorten(first: Solution, endShare: number, isDone: () => boolean): Pausing<void> {
    const { random } = this.context;
    const cooling = new Cooling(
      first.makespanSeconds(),
      this.best!.kept.itineraries.length,
      SHORTENING_SHARES,
    );
    let annealing = new Annealing(new Moves(first, random), random, cooling);
    let startsLate = isSetByLateStart(first);
    while (this.progress < endShare && !isDone()) {
      if (startsLate && this.progress >= EARLY_HASTEN_FROM) return;
      // A large move is finished first: it may well beat what was adopted.
      if (this.adopted && !annealing.isRebuilding()) {
        const moves = new Moves(this.adopted, random);
        if (annealing.isBeatenBy(moves)) annealing = new Annealing(moves, random, cooling);
        startsLate = isSetByLateStart(this.adopted);
        this.adopted = undefined;
      }
      if (annealing.step(this.progress / endShare)) {
        startsLate = isSetByLateStart(annealing.moves.solution);
        this.noteIfBest(annealing.moves.solution, annealing.best);
      }
      yield;
    }
  }

  /** Has the jobs over sooner, within the makespan. */
  private *hasten(tripCount: number): Pausing<void> {
    const { random } = this.context;
    const { cost } = this.best!;
    const since = this.progress;
    const moves = new Moves(this.bestSolution(), random, cost.makespanSeconds);
    // One move changes the mean over all jobs far less than it changes the makespan.
    const cooling = new Cooling(cost.overSeconds / cost.jobCount ** 1.5, tripCount, HASTENING_SHARES);
    const annealing = new Annealing(moves, random, cooling);
    for (let steps = 1; ; steps++) {
      const bySteps = this.isAtBound ? steps / (MOST_HASTENING_STEPS_PER_TRIP * tripCount) : 0;
      const progress = Math.max(bySteps, (this.progress - since) / (POLISH_FROM - since));
      if (progress >= 1) return;
      if (annealing.step(progress)) this.noteIfBest(moves.solution, annealing.best);
      yield;
    }
  }

  /** Builds again and again, and allows each trip the least delay underground with which the horizon is kept. */
  private *clearWays(): Pausing<void> {
    const { random } = this.context;
    const { problem } = this;
    let delaySeconds = 0;
    for (
      let isFirst = true;
      isFirst || (this.progress < TRIP_TIME_POLISH_FROM && !this.isAtBound);
      isFirst = false
    ) {
      const jobs = isFirst ? problem.quickestJobs() : this.best!.kept.itineraries.map(({ job }) => job);
      const moves = new Moves(problem.emptySolution(jobs), random);
      yield* buildUnhindered(moves, Math.floor(delaySeconds), random.next());
      this.noteIfBest(moves.solution);
      const isInTime = moves.solution.makespanSeconds() <= this.horizonSeconds;
      delaySeconds = isInTime
        ? delaySeconds / 2
        : Math.min(1.5 * delaySeconds + 5, leastSeconds(random.pick(jobs)));
    }
  }

  private bestSolution(): Solution {
    return this.problem.solutionOf(this.best!.kept, !this.isForMakespan())!;
  }

  private isForMakespan(): boolean {
    return this.context.objective === 'makespan';
  }

  private noteIfBest(solution: Solution, kept?: KeptSolution, cost = costOfSolution(solution)): boolean {
    const isBest = (): boolean => !this.best || this.compare(cost, this.best.cost) < 0;
    if (!isBest()) return false;
    kept ??= keep(solution);
    // The few seconds that writing may add can cost a deadline, or put a trip off until after a break.
    if (solution.agenda.isTimed && missingGaps(solution).length > 0) {
      const exact = this.problem.solutionOf(kept)!;
      keepEveryGap(exact);
      cost = costOfSolution(exact);
      if (!isBest()) return false;
    }
    this.best = { kept, cost };
    this.untouched = undefined;
    return true;
  }
}

/** A total trip time counts only within the horizon. */
function byTripTime(horizonSeconds: number): CostOrder {
  const pastHorizon = ({ makespanSeconds }: SolutionCost): number =>
    Math.max(0, makespanSeconds - horizonSeconds);
  return (a, b) =>
    a.breachSeconds - b.breachSeconds ||
    pastHorizon(a) - pastHorizon(b) ||
    a.lateSeconds - b.lateSeconds ||
    a.totalTripSeconds - b.totalTripSeconds ||
    compareCosts(a, b);
}

/** Whether the day ends with the trips of a vehicle that may not start them until late, and loses little time on them. */
function isSetByLateStart(solution: Solution): boolean {
  const makespanSeconds = solution.makespanSeconds();
  return solution.chains.some((chain) => {
    let leftSeconds = -(chain.at(-1)?.job.turnaroundSeconds ?? 0);
    return chain.toReversed().some(({ job }) => {
      leftSeconds += leastSeconds(job) + job.turnaroundSeconds;
      const startSeconds = Math.max(job.earliestStartSeconds, job.soonestEndSeconds - leastSeconds(job));
      const isLate = startSeconds > LATE_START_SHARE * makespanSeconds;
      return isLate && startSeconds + LATE_START_STRETCH * leftSeconds >= makespanSeconds;
    });
  });
}
