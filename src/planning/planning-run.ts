import { compile, type Problem } from '../model/problem/problem';
import type { Scenario } from '../model/scenario';
import type { Schedule, TimeObjective } from '../model/schedule';
import { clock, counted } from '../model/words';
import { lowerBound, type LowerBound } from './bound/lower-bound';
import { Front } from './front';
import { judge, type Verdict } from './judge';
import type { FrontPoint, Plan } from './plan';

export interface FrontHooks {
  /** Called with the first front as soon as there is one, and then with each better one. */
  onFront?: (front: FrontPoint[]) => void;
  /** Called once, early in the search, with the plan's lower bound and what sets it. */
  onBound?: (bound: { seconds: number; reason: string }) => void;
  /** Schedules to keep and improve, such as the front of a run that was interrupted. */
  startFrom?: readonly Schedule[];
}

/** Gathers what the searches of one plan find, and makes the plan of it. */
export class PlanningRun {
  readonly front: Front;
  private readonly problem: Problem;
  private knownBound?: LowerBound;

  constructor(
    scenario: Scenario,
    objective: TimeObjective,
    private readonly hooks: FrontHooks,
  ) {
    this.problem = compile(scenario);
    this.front = new Front(objective);
    for (const schedule of hooks.startFrom ?? []) this.front.add(judge(this.problem, schedule));
  }

  /** For a run that is over. A search usually brings it, which keeps the work off the caller's thread. */
  private get bound(): LowerBound {
    return this.learnBound({ ...(this.knownBound ?? lowerBound(this.problem)), mayRise: false });
  }

  learnBound(bound: LowerBound): LowerBound {
    if (this.knownBound && !this.knownBound.mayRise) return this.knownBound;
    if (!bound.mayRise) this.hooks.onBound?.({ seconds: bound.seconds, reason: bound.reason });
    return (this.knownBound = bound);
  }

  /** Gives back the verdicts that were kept. */
  gather(verdicts: readonly Verdict[]): Verdict[] {
    const outcomes = verdicts.map((verdict) => this.front.add(verdict));
    if (outcomes.includes('better')) this.hooks.onFront?.(this.front.points);
    return verdicts.filter((_, at) => outcomes[at] !== 'dropped');
  }

  plan(): Plan {
    const { points } = this.front;
    return {
      front: points,
      lowerBoundSeconds: this.bound.seconds,
      lowerBoundReason: this.bound.reason,
      ...(points.length === 0 && { shortfall: this.shortfall() }),
    };
  }

  private shortfall(): string {
    const { closest } = this.front;
    if (!closest) return 'The search ended before it had a schedule. Give it more time.';
    const { makespanSeconds, conflicts } = closest.point;
    return [
      'No schedule within the rules was found.',
      `The closest ends at ${clock(makespanSeconds)} with ${counted(conflicts.total, 'conflict')}.`,
      ...closest.obstacles,
      ...this.proofOfShortfall(),
    ].join(' ');
  }

  private proofOfShortfall(): string[] {
    const { horizonSeconds = Infinity } = this.problem.rules;
    const { withConflicts, seconds, reason } = this.bound;
    if (withConflicts.seconds > horizonSeconds)
      return [`No schedule can end before ${clock(withConflicts.seconds)}, given ${withConflicts.reason}.`];
    if (seconds > horizonSeconds)
      return [`No schedule without conflicts can end before ${clock(seconds)}, given ${reason}.`];
    return [];
  }
}
