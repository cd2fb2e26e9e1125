import { compile, type Problem } from '../model/problem/problem';
import { Random } from '../model/random';
import type { Scenario } from '../model/scenario';
import type { Schedule, TimeObjective } from '../model/schedule';
import { lowerBound, type LowerBound } from './bound/lower-bound';
import { Front } from './front';
import { judge, type Verdict } from './judge';
import type { FrontPoint, PlanSettings } from './plan';
import type { SearchContext } from './search';

/** How long after its time limit a plan still waits: for a first schedule, or for the last ones to arrive. */
export const OVERTIME_SECONDS = 0.35;

/** One thread's part of a plan, as plain data. */
export interface SearchJob {
  scenario: Scenario;
  settings: PlanSettings;
  /** From 0. */
  thread: number;
  startFrom: Verdict[];
}

/** A search's only way to the world outside. */
export interface SearchHost {
  /** Since the plan was asked for. */
  elapsedSeconds(): number;
  isStopped(): boolean;
  publish(verdict: Verdict): void;
  publishBound(bound: LowerBound): void;
  /** What other threads have published since the last call. */
  receive(): Verdict[];
}

/** The context of one thread's search: its budget, and its own copy of the front. */
export class Searcher implements SearchContext {
  readonly random: Random;
  readonly objective: TimeObjective;
  readonly problem: Problem;
  readonly front: Front;
  moves = 0;
  /** Time that the search must leave for handing over its last schedules. */
  reserveSeconds = 0;
  private knownBound?: LowerBound;

  constructor(
    readonly job: SearchJob,
    readonly host: SearchHost,
  ) {
    const { seed, objective } = job.settings;
    this.random = job.thread === 0 ? new Random(seed) : Random.labelled(seed, job.thread);
    this.objective = objective;
    this.problem = compile(job.scenario);
    this.front = new Front(objective);
    for (const verdict of job.startFrom) this.front.add(verdict);
  }

  /** Worked out when it is first needed, so that it does not delay the first schedule. */
  get bound(): LowerBound {
    if (!this.knownBound) {
      this.knownBound = { ...lowerBound(this.problem), mayRise: !this.job.settings.paper };
      this.host.publishBound(this.knownBound);
    }
    return this.knownBound;
  }

  /** The plan's bound, once the search for a higher one is over. */
  settleBound(bound: LowerBound): void {
    this.knownBound = { ...bound, mayRise: false };
    this.host.publishBound(this.knownBound);
  }

  spend(): number {
    this.moves++;
    return this.progress();
  }

  progress(): number {
    if (this.host.isStopped()) return 1;
    const { iterations, timeLimitSeconds } = this.job.settings;
    const isEmptyHanded = this.front.verdicts.length === 0 && !this.front.closest;
    const spareSeconds = isEmptyHanded ? OVERTIME_SECONDS : -this.reserveSeconds;
    const timeUsed = Math.max(0, this.host.elapsedSeconds() - spareSeconds) / timeLimitSeconds;
    // A counted run must not steer by the clock, which may only cut it short.
    return iterations === undefined || timeUsed >= 1 ? timeUsed : this.moves / iterations;
  }

  offer(schedule: Schedule): void {
    const verdict = judge(this.problem, schedule);
    if (this.front.add(verdict) !== 'dropped') this.host.publish(verdict);
  }

  /** The points of other threads that are new to this one's front. */
  receive(): FrontPoint[] {
    const news = this.host.receive().filter((verdict) => this.front.add(verdict) !== 'dropped');
    return news.filter((verdict) => this.front.verdicts.includes(verdict)).map(({ point }) => point);
  }
}
