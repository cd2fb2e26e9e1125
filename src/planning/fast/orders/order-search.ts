// The search for the shortest schedule with no conflict, where vehicles may wait anywhere. See docs/order-search.md.
import type { Scenario } from '../../../model/scenario';
import { makespanSeconds, type Schedule } from '../../../model/schedule';
import type { SearchContext } from '../../search';
import { itinerariesOf, type Itinerary } from './itinerary';
import { Moves, type Pausing } from './moves';
import { ShiftProblem } from './shift-problem';

const REBUILDING_SHARE = 0.2;
// As shares of the first makespan, at the start and at the end.
const FIRST_SOFTNESS = 0.015;
const LAST_SOFTNESS = 0.002;
const FIRST_TEMPERATURE = 0.001;
const LAST_TEMPERATURE = 0.0001;

/** An order can only make a vehicle wait, so it can't keep a largest gap, or a ban on waiting. */
export function canSearchOrders({ rules }: Scenario): boolean {
  return rules.holding === 'anywhere' && rules.maxDepartureGapSeconds === undefined;
}

export class OrderSearch {
  /** Infinity until there is a schedule. */
  bestCost = Infinity;
  private best: Itinerary[] | undefined;
  private readonly problem: ShiftProblem;
  private moves: Moves;
  private work: Pausing<void>;
  private progress = 0;

  constructor(
    scenario: Scenario,
    private readonly context: Pick<SearchContext, 'random' | 'objective'>,
  ) {
    this.problem = new ShiftProblem(scenario);
    this.moves = new Moves(this.problem.emptySolution(), context.random);
    this.work = this.buildAndImprove();
  }

  /** One short move. `progress` runs from 0 to 1 over the whole search. */
  step(progress: number): void {
    this.progress = Math.min(1, progress);
    this.work.next();
  }

  bestSchedule(): Schedule | undefined {
    return this.best && this.problem.write(this.best, false);
  }

  /** Goes on from a valid schedule with no conflict, if it is better than the best so far. */
  adopt(schedule: Schedule): void {
    if (makespanSeconds(schedule) >= this.bestCost) return;
    const solution = this.problem.read(schedule);
    if (!solution || solution.makespanSeconds() >= this.bestCost) return;
    this.moves = new Moves(solution, this.context.random);
    this.noteBest();
    this.work = this.improve();
  }

  /** Call once at the end. Keeps only moves that cost nothing. */
  polish(): void {
    if (!this.best?.length) return;
    this.moves = new Moves(this.problem.solutionOf(this.best)!, this.context.random);
    for (let move = 0; move < 20; move++) if (this.moves.replanFew(0)) this.noteBest();
  }

  private *buildAndImprove(): Pausing<void> {
    yield* this.moves.build();
    this.noteBest();
    yield* this.improve();
  }

  private *improve(): Pausing<void> {
    const { moves } = this;
    const { random } = this.context;
    const scaleSeconds = moves.solution.makespanSeconds();
    while (scaleSeconds > 0) {
      const { progress } = this;
      moves.finishes.softnessSeconds = scaleSeconds * between(FIRST_SOFTNESS, LAST_SOFTNESS, progress);
      if (progress < REBUILDING_SHARE) {
        const share = Math.max(0, (1.2 * progress) / REBUILDING_SHARE - 0.6 * random.next());
        const fromSeconds = Math.min(share, 0.1 + 0.8 * random.next()) * moves.solution.makespanSeconds();
        if (yield* moves.rebuild(fromSeconds)) this.noteBest();
      } else {
        const cooling = (progress - REBUILDING_SHARE) / (1 - REBUILDING_SHARE);
        const temperature = scaleSeconds * between(FIRST_TEMPERATURE, LAST_TEMPERATURE, cooling);
        if (moves.replanFew(-temperature * Math.log(1 - random.next()))) this.noteBest();
      }
      yield;
    }
  }

  private noteBest(): void {
    const { solution } = this.moves;
    if (solution.makespanSeconds() >= this.bestCost) return;
    this.bestCost = solution.makespanSeconds();
    this.best = itinerariesOf(solution);
  }
}

function between(first: number, last: number, share: number): number {
  return first * (last / first) ** share;
}
