// A whole study in the threads of one process.
import { setMaxListeners } from 'node:events';
import { availableParallelism } from 'node:os';
import type { Scenario } from '../model/scenario';
import type { FrontPoint } from '../planning/plan';
import { designStudy, type Design } from '../studies/design';
import { findingsOf, type Finding, type StudyFindings } from '../studies/findings';
import { parseStudyOptions, type StudyQuestion } from '../studies/options';
import { scenarioOfOption } from '../studies/perform';
import {
  SHORTEST_SEARCH_SECONDS,
  SKIPPED,
  type StepOutcome,
  type Planned,
  type SearchLength,
  type StudyStep,
  type StudyInputs,
} from '../studies/steps';
import { Survey } from '../studies/survey';
import { StudyThreads } from './study-threads';

const MAX_DEFAULT_THREADS = 8;
/** Left at the end of a time limit, for ending the threads and handing the result over. */
const CLOSING = { share: 0.1, mostSeconds: 0.5 };
/** A search that would get less of its length than this is skipped, if the study can do without it. */
const LEAST_WORTHWHILE_SHARE = 0.25;

export interface StudiedOption<Written = Scenario> extends Omit<
  Finding,
  'key' | 'planKey' | 'plannedSeconds'
> {
  /** The whole changed scenario. */
  scenario: Written;
  /** It has no conflict. */
  plan: FrontPoint;
}

export interface StudyResult<Written = Scenario> extends Omit<StudyFindings, 'options'> {
  options: StudiedOption<Written>[];
}

export interface StudyListeners<Written = Scenario> {
  /** Called after each step, with the study so far. */
  onUpdate?: (study: StudyResult<Written>) => void;
  /** An abort ends the study, with the options that it has by then. */
  signal?: AbortSignal;
}

const nowSeconds = (): number => performance.now() / 1000;

/** Rejects with an InputError where an option is wrong. */
export async function study(
  scenario: Scenario,
  options?: StudyQuestion,
  hooks: StudyListeners = {},
): Promise<StudyResult> {
  const begunSeconds = nowSeconds();
  const settings = parseStudyOptions(scenario, options);
  const threads = settings.threads ?? Math.min(availableParallelism(), MAX_DEFAULT_THREADS);
  const design = designStudy(settings, threads);
  return new StudyRun(design, settings.inputs, threads, begunSeconds).finish(hooks);
}

class StudyRun {
  private readonly outcomes = new Map<string, StepOutcome>();
  private readonly plans = new Map<string, Planned>();
  private readonly scenarios = new Map<string, Scenario>();
  /** By key, with the time until which each may search. */
  private readonly underWay = new Map<string, { done: Promise<void>; untilSeconds: number }>();
  private readonly halt = new AbortController();
  private readonly threads: StudyThreads;
  private readonly planningEndsSeconds: number;
  private readonly endsSeconds: number;
  private sharesLeft: number;

  constructor(
    private readonly design: Design,
    private readonly inputs: StudyInputs,
    private readonly threadCount: number,
    begunSeconds: number,
  ) {
    const { timeLimitSeconds = Infinity, planningShare, totalShares } = design;
    this.planningEndsSeconds = begunSeconds + planningShare * timeLimitSeconds;
    this.endsSeconds =
      begunSeconds + timeLimitSeconds - Math.min(CLOSING.mostSeconds, CLOSING.share * timeLimitSeconds);
    this.sharesLeft = totalShares;
    this.threads = new StudyThreads({ threads: threadCount });
    setMaxListeners(0, this.halt.signal);
  }

  async finish({ onUpdate, signal }: StudyListeners): Promise<StudyResult> {
    const halt = (): void => this.halt.abort();
    const timer =
      this.endsSeconds < Infinity ? setTimeout(halt, 1000 * (this.endsSeconds - nowSeconds())) : undefined;
    signal?.addEventListener('abort', halt);
    if (signal?.aborted) halt();
    try {
      let survey = this.survey();
      while (survey.wanted.length > 0 && !this.halt.signal.aborted) {
        const next = survey.wanted.filter(({ key }) => !this.underWay.has(key));
        for (const step of next.slice(0, this.threadCount - this.underWay.size)) this.begin(step);
        await Promise.race([...this.underWay.values()].map(({ done }) => done));
        survey = this.survey();
        onUpdate?.(this.studyOf(findingsOf(survey)));
      }
      if (signal?.aborted) return this.studyOf(findingsOf(survey, { wasStopped: true }));
      for (; survey.wanted.length > 0; survey = this.survey())
        for (const { key } of survey.wanted) this.outcomes.set(key, SKIPPED);
      return this.studyOf(findingsOf(survey));
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', halt);
      halt();
      await this.threads.stop();
    }
  }

  private survey(): Survey {
    return new Survey(this.design, this.outcomes);
  }

  private begin(step: StudyStep): void {
    const pace = step.kind === 'plan' ? this.paceFor(step.share) : 1;
    const { seconds, iterations } = this.design.fullSearch;
    const share = step.kind === 'plan' ? step.share : 0;
    this.sharesLeft -= share;
    const fullSearch = { iterations, seconds: seconds && Math.max(SHORTEST_SEARCH_SECONDS, pace * seconds) };
    const done = this.perform(step, fullSearch, pace < LEAST_WORTHWHILE_SHARE).finally(() =>
      this.underWay.delete(step.key),
    );
    // Only the first failure is reported, and the others must not end the process.
    done.catch(() => undefined);
    this.underWay.set(step.key, { done, untilSeconds: nowSeconds() + share * (fullSearch.seconds ?? 0) });
  }

  /** The part of its length that a search can have, where the machine is slower than the design took it to be. */
  private paceFor(share: number): number {
    const { seconds } = this.design.fullSearch;
    if (seconds === undefined) return 1;
    const now = nowSeconds();
    const leftSeconds = this.planningEndsSeconds - now;
    const takenSeconds = [...this.underWay.values()].reduce(
      (sum, one) => sum + Math.max(0, one.untilSeconds - now),
      0,
    );
    const forAll =
      (this.threadCount * leftSeconds - takenSeconds) / (Math.max(share, this.sharesLeft) * seconds);
    return Math.min(1, forAll, leftSeconds / (share * seconds));
  }

  private async perform(given: StudyStep, fullSearch: SearchLength, isHurried: boolean): Promise<void> {
    if (isHurried && given.isOptional) return void this.outcomes.set(given.key, SKIPPED);
    const step = isHurried ? { ...given, trialShifts: 0 } : given;
    const from = this.plans.get(step.from ?? '');
    const { signal } = this.halt;
    try {
      const { outcome, planned } = await this.threads.step(
        { inputs: this.inputs, step, from, fullSearch },
        signal,
      );
      this.outcomes.set(step.key, outcome);
      if (planned) this.plans.set(step.key, planned);
    } catch (error) {
      if (!signal.aborted) throw error;
    }
  }

  private studyOf({ options, ...findings }: StudyFindings): StudyResult {
    return { options: options.map((finding) => this.optionOf(finding)), ...findings };
  }

  private optionOf(finding: Finding): StudiedOption {
    const { key, planKey, label, change, driven, saving, bottleneck, isPastHorizon, idleVehicles } = finding;
    const planned = this.plans.get(planKey)!;
    const scenario = this.scenarios.get(key) ?? scenarioOfOption(this.inputs, change, planned);
    this.scenarios.set(key, scenario);
    return {
      label,
      scenario,
      plan: planned.plan,
      driven,
      saving,
      change,
      bottleneck,
      isPastHorizon,
      idleVehicles,
    };
  }
}
