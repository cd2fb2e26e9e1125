// The search for the best schedule with no conflict, where vehicles may wait anywhere. See docs/order-search.md.
import type { Scenario } from '../../../model/scenario';
import { makespanSeconds, totalTripSeconds, type Schedule } from '../../../model/schedule';
import type { SearchContext } from '../../search';
import { Annealing } from './annealing';
import { Comfort, discomfortOf, DRIVERS_DISCOMFORTS, type Discomforts } from './comfort';
import { Cooling } from './cooling';
import { DemandMoves } from './demand-moves';
import { itinerariesOf, type Itinerary } from './itinerary';
import { leastSeconds } from './jobs';
import { Moves, type Pausing } from './moves';
import { NEVER } from './way-graph';
import { ShiftProblem } from './shift-problem';
import type { Solution } from './solution';
import { buildUnhindered } from './unhindered';

const POLISH_FROM = 0.96;
const TRIP_TIME_POLISH_FROM = 0.6;
/** In labels and timed events: about a tenth of a second, on any size of problem. */
const LAST_POLISH_EFFORT = 150_000;
const LAST_POLISH_STEPS_PER_TRIP = 10;
const MOST_REBUILDING_SHARE = 0.65;
const TRIP_TIME: Discomforts = { underground: 1, driving: 0, delay: 0, personnelDelay: 0 };

/** An order can only make a vehicle wait, so it can't keep a largest gap, or a ban on waiting. */
export function canSearchOrders({ rules }: Scenario): boolean {
  return rules.holding === 'anywhere' && rules.maxDepartureGapSeconds === undefined;
}

export class OrderSearch {
  /**
   * The whole part is the objective in seconds, and the fraction breaks ties. Infinity until there is a schedule. A
   * total trip time counts only within the horizon: a schedule that ends later costs more than any that does not.
   */
  bestCost = Infinity;
  private best: Itinerary[] | undefined;
  private readonly problem: ShiftProblem;
  private readonly horizonSeconds: number;
  private work: Pausing<void>;
  private progress = 0;

  /** A better solution from elsewhere, until the search is at a point where it can take it up. */
  private adopted: Solution | undefined;

  constructor(
    scenario: Scenario,
    private readonly context: Pick<SearchContext, 'random' | 'objective'>,
  ) {
    this.problem = new ShiftProblem(scenario);
    this.horizonSeconds = Math.min(scenario.rules.horizonSeconds ?? Infinity, NEVER / 2);
    this.work = this.buildAndImprove();
  }

  /** One short move. `progress` runs from 0 to 1 over the whole search. */
  step(progress: number): void {
    this.progress = Math.min(1, progress);
    this.work.next();
  }

  bestSchedule(): Schedule | undefined {
    return this.best && this.problem.write(this.best);
  }

  /** Goes on from a valid schedule with no conflict, if it is better than the best so far. */
  adopt(schedule: Schedule): void {
    const seconds = this.isForMakespan() ? makespanSeconds(schedule) : totalTripSeconds(schedule);
    if (seconds >= Math.floor(this.bestCost)) return;
    const solution = this.problem.read(schedule, { keepsStarts: !this.isForMakespan() });
    const hasBuilt = this.best !== undefined;
    if (!solution || !this.noteIfBest(solution)) return;
    if (hasBuilt) this.adopted = solution;
    else this.work = this.improve(new Moves(solution, this.context.random));
  }

  /** A short pass for the drivers' comfort, for a search that ends early. One that ran its course has had it. */
  polish(): void {
    if (!this.best?.length || this.progress >= POLISH_FROM) return;
    const polishing = this.polishBest(({ editor }) => editor.effort() >= LAST_POLISH_EFFORT);
    for (let stepsLeft = LAST_POLISH_STEPS_PER_TRIP * this.best.length; stepsLeft > 0; stepsLeft--)
      polishing.next();
  }

  private *buildAndImprove(): Pausing<void> {
    const moves = new Moves(this.problem.emptySolution(), this.context.random);
    const blocked = yield* moves.build();
    if (blocked) throw new Error(`Trip ${blocked.job.trip.id} has no route.`);
    this.noteIfBest(moves.solution);
    yield* this.improve(moves);
  }

  private *improve(moves: Moves): Pausing<void> {
    if (this.best!.length === 0) return;
    yield;
    if (this.isForMakespan()) yield* this.shorten(moves, () => this.progress >= POLISH_FROM);
    else {
      yield* this.shorten(moves, () => this.bestCost < NEVER);
      yield* this.clearWays();
    }
    for (;;) {
      this.adopted = undefined;
      yield* this.polishBest(() => this.adopted !== undefined);
    }
  }

  private *shorten(first: Moves, isDone: () => boolean): Pausing<void> {
    const { random } = this.context;
    const cooling = new Cooling(first.solution.makespanSeconds(), this.best!.length, MOST_REBUILDING_SHARE);
    const annealingOf = (moves: Moves): Annealing =>
      new Annealing(moves, random, cooling, new DemandMoves(this.problem, moves, random));
    let annealing = annealingOf(first);

    while (!isDone()) {
      // A large move is finished first: it may well beat what was adopted.
      if (this.adopted && !annealing.isRebuilding()) {
        if (this.adopted.makespanSeconds() < annealing.bestSeconds)
          annealing = annealingOf(new Moves(this.adopted, random));
        this.adopted = undefined;
      }
      if (annealing.step(this.progress / POLISH_FROM))
        this.noteIfBest(annealing.moves.solution, annealing.best);
      yield;
    }
  }

  /** Builds again and again, and allows each trip the least delay underground with which the horizon is kept. */
  private *clearWays(): Pausing<void> {
    const { random } = this.context;
    const { problem } = this;
    let delaySeconds = 0;
    for (let isFirst = true; isFirst || this.progress < TRIP_TIME_POLISH_FROM; isFirst = false) {
      const jobs = isFirst ? problem.quickestJobs() : this.best!.map(({ job }) => job);
      const moves = new Moves(problem.emptySolution(jobs), random);
      yield* buildUnhindered(moves, Math.floor(delaySeconds), random.next());
      this.noteIfBest(moves.solution);
      const isInTime = moves.solution.makespanSeconds() <= this.horizonSeconds;
      delaySeconds = isInTime
        ? delaySeconds / 2
        : Math.min(1.5 * delaySeconds + 5, leastSeconds(random.pick(jobs)));
    }
  }

  private *polishBest(isDone: (moves: Moves) => boolean): Pausing<void> {
    const { random } = this.context;
    const moves = new Moves(this.problem.solutionOf(this.best!)!, random);
    const comfort = this.isForMakespan()
      ? new Comfort(moves, random, moves.solution.makespanSeconds())
      : new Comfort(moves, random, this.horizonSeconds, TRIP_TIME);
    while (!isDone(moves)) {
      if (comfort.step()) this.noteIfBest(moves.solution);
      yield;
    }
  }

  private isForMakespan(): boolean {
    return this.context.objective === 'makespan';
  }

  private noteIfBest(solution: Solution, itineraries?: Itinerary[]): boolean {
    const cost = this.costOf(solution);
    if (cost >= this.bestCost) return false;
    this.bestCost = cost;
    this.best = itineraries ?? itinerariesOf(solution);
    return true;
  }

  private costOf(solution: Solution): number {
    const seconds = solution.makespanSeconds();
    if (this.isForMakespan()) return seconds + fraction(discomfortOf(solution, DRIVERS_DISCOMFORTS));
    return seconds > this.horizonSeconds
      ? NEVER + seconds
      : discomfortOf(solution, TRIP_TIME) + fraction(seconds);
  }
}

/** Keeps the order of values from 0 up, and stays under 1. */
function fraction(value: number): number {
  return value / (value + 1e6);
}
