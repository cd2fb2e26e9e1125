// Where a study stands: from the outcomes so far, which steps can be done now, and what is known of each option. It
// keeps no state, so threads on one machine and workers on several go by the same rules.
import { Random } from '../model/random';
import { counted } from '../model/words';
import { BASE_LABEL, type Variation } from './change';
import { labelOfSearch, WARM_SHARE, type Design } from './design';
import type { DrivenShift } from './drive';
import { HEAT_SHARE, race, type Heats } from './race';
import type { StepOutcome, PlaceSearch, PlanFigures, PlanStep, RoadWorkProspect, StudyStep } from './steps';

export const BASE_KEY = 'base';
export const OUT_OF_TIME = 'The time limit came first.';
const BASE = { label: BASE_LABEL, change: { type: 'none' } } as const;
/** Small enough that little is lost at a time limit, or when a worker dies. */
const BATCH_SHIFTS = 4;
const MOST_BATCHES = 25;

export interface Try extends PlanFigures {
  key: string;
  change: Variation;
}

export interface Contender {
  key: string;
  label: string;
  change: Variation;
  /** The search that chose it. */
  foundBy?: PlaceSearch['type'];
  /** Its plans from nothing. */
  tries: Try[];
  /** Absent until all of its searches are done, and where they found nothing. */
  best?: Try;
  shortfall?: string;
  /** From shift 0 on, with no gap. */
  shifts: DrivenShift[];
}

/** Lateness counts as much as time. Trial shifts decide where all have had them. */
export function secondsOfTries(tries: readonly Try[]): number[] {
  const areDriven = tries.every(({ trialSeconds }) => trialSeconds !== undefined);
  return tries.map((one) => (areDriven ? one.trialSeconds! : one.makespanSeconds + one.lateSeconds));
}

/** Of equals, the first. */
function bestOf(tries: readonly Try[]): Try | undefined {
  const seconds = secondsOfTries(tries);
  return tries[seconds.indexOf(Math.min(...seconds))];
}

export class Survey {
  /** Steps that have no outcome and wait for no other, in the order in which to do them. None at the end. */
  readonly wanted: StudyStep[] = [];
  /** In the order of the study, but that the finds of a search are not yet sorted. */
  readonly contenders: Contender[] = [];
  /** Of the searches that are done, in full searches. */
  doneShares = 0;
  private readonly seen = new Set<string>();

  constructor(
    readonly design: Design,
    private readonly outcomes: ReadonlyMap<string, StepOutcome | undefined>,
  ) {
    const baseTries = this.triesOf(BASE_KEY, BASE.change);
    const start = baseTries && bestOf(baseTries);
    const isFleet = ({ change }: Design['options'][number]): boolean => change.type === 'fleet';
    const others = design.options.filter((option) => !isFleet(option));
    // The site as it is gets a second search only where its rivals do, or they would gain by the longer search alone.
    const isRefined = others.length + design.searches.length > 0;
    const base = isRefined
      ? this.refined(BASE_KEY, BASE, baseTries, start)
      : this.enter(BASE_KEY, BASE, baseTries, []);
    this.addFleets(design.options.filter(isFleet), base);
    const enterOther = (key: string, option: Pick<Contender, 'label' | 'change' | 'foundBy'>): void => {
      const tries = this.triesOf(key, option.change);
      this.refined(key, option, baseTries && tries, start);
    };
    for (const search of design.searches)
      this.finalistsOf(search).forEach((option, at) => enterOther(`${search.type}-${at}`, option));
    others.forEach((option, at) => enterOther(`given-${at}`, option));
    this.wanted.sort((a, b) => a.rank - b.rank);
  }

  private outcomeOf(step: StudyStep): StepOutcome | undefined {
    const outcome = this.outcomes.get(step.key);
    if (this.seen.has(step.key)) return outcome;
    this.seen.add(step.key);
    if (!outcome) this.wanted.push(step);
    else if (step.kind === 'plan') this.doneShares += step.share;
    return outcome;
  }

  /** The plans that these searches found, or nothing while some are to come. */
  private plansOf(steps: PlanStep[]): Try[] | undefined {
    const outcomes = steps.map((step) => this.outcomeOf(step));
    if (outcomes.includes(undefined)) return undefined;
    return steps.flatMap(({ key, change }, at) => {
      const plan = outcomes[at]?.plan;
      return plan ? [{ ...plan, key, change }] : [];
    });
  }

  /** A search of one name has the same seed for every option. */
  private planStep(key: string, name: string, change: Variation, more: Partial<PlanStep>): PlanStep {
    const { seed, trialShifts } = this.design;
    return {
      ...{ kind: 'plan', key: `${key}/${name}`, change, share: 1, trialShifts, isOptional: true, rank: 1 },
      seed: Random.labelled(seed, name).below(2 ** 31),
      ...more,
    };
  }

  private triesOf(key: string, change: Variation): Try[] | undefined {
    const scouts = key === BASE_KEY ? { scouts: this.design.searches } : {};
    return this.plansOf(
      Array.from({ length: this.design.tries }, (_, at) =>
        this.planStep(key, `try-${at}`, change, at === 0 ? { isOptional: false, ...scouts } : {}),
      ),
    );
  }

  /** With one more search, from the best plan for the site as it is, so that bad luck can't make a change look harmful. */
  private refined(
    key: string,
    option: Pick<Contender, 'label' | 'change'>,
    tries: Try[] | undefined,
    start: Try | undefined,
  ): Contender {
    const warm = start
      ? [this.planStep(key, 'warm', option.change, { from: start.key, share: WARM_SHARE })]
      : [];
    return this.enter(key, option, tries, this.plansOf(warm));
  }

  /** A fleet can always drive the plan of a smaller one, and leave the rest in the yard. */
  private addFleets(options: Design['options'], base: Contender): void {
    const { canIdle = false, sizeToday = 0 } = this.design.fleet ?? {};
    let smaller: Contender[] = [];
    for (const option of options) {
      const { size } = option.change as Variation & { type: 'fleet' };
      const key = `fleet-${size}`;
      const lenders = [
        ...(canIdle ? smaller : []),
        ...(size === sizeToday || (canIdle && size > sizeToday) ? [base] : []),
      ];
      const isSettled = lenders.every(({ best, shortfall }) => best ?? shortfall);
      const lent = isSettled ? lenders.flatMap(({ best }) => best ?? []) : undefined;
      smaller = [this.enter(key, option, this.triesOf(key, option.change), lent)];
    }
  }

  private finalistsOf(search: PlaceSearch): Pick<Contender, 'label' | 'change' | 'foundBy'>[] {
    const scouted = this.outcomes.get(`${BASE_KEY}/try-0`);
    if (!scouted) return [];
    const changeOf = (entry: RoadWorkProspect[]): Variation => ({
      type: 'works',
      works: entry.map(({ work }) => work),
    });
    const heats: Heats = (name, entry, searches) =>
      this.plansOf(
        Array.from({ length: searches }, (_, at) =>
          this.planStep(`${search.type}/${name}`, `heat-${at}`, changeOf(entry), {
            share: HEAT_SHARE,
            trialShifts: 0,
            isThrowaway: true,
          }),
        ),
      );
    const prospects = scouted.plan?.prospects?.filter(({ work }) => work.type === search.type) ?? [];
    const finalists = race(search, prospects, this.design.shortlist, heats);
    if (finalists?.length === 0) this.giveUp(search, scouted.plan ? prospects.length : undefined);
    return (finalists ?? []).map((entry) => ({
      label: entry.map(({ label }) => label).join('; '),
      change: changeOf(entry),
      foundBy: search.type,
    }));
  }

  private giveUp(search: PlaceSearch, places: number | undefined): void {
    const { type } = search;
    const label = labelOfSearch(search);
    const shortfall =
      places === undefined
        ? 'The search needs a plan for the site as it is.'
        : `The roads in use have ${type === 'bay' ? `${counted(places, 'place')} for a bay` : counted(places, 'single lane')}.`;
    this.contenders.push({ key: type, label, change: BASE.change, tries: [], shortfall, shifts: [] });
  }

  /** `tries` and `rivals` are its plans. Either is absent while searches are to come. */
  private enter(
    key: string,
    option: Pick<Contender, 'label' | 'change' | 'foundBy'>,
    tries: Try[] | undefined,
    rivals: Try[] | undefined,
  ): Contender {
    const contender: Contender = { key, ...option, tries: tries ?? [], shifts: [] };
    this.contenders.push(contender);
    if (!tries || !rivals) return contender;
    contender.best = bestOf([...tries, ...rivals]);
    if (contender.best) contender.shifts = this.shiftsOf(key, option.change, contender.best.key);
    else contender.shortfall = this.outcomes.get(`${key}/try-0`)?.shortfall ?? OUT_OF_TIME;
    return contender;
  }

  /** The first shift comes before all else, so that the option has an answer. The others come last, a batch for each option in turn. */
  private shiftsOf(key: string, change: Variation, from: string): DrivenShift[] {
    const count = this.design.shifts;
    const longest = Math.max(BATCH_SHIFTS, Math.ceil(count / MOST_BATCHES));
    const driven: DrivenShift[] = [];
    for (let first = 0; first < count;) {
      const shifts = Array.from(
        { length: Math.min(longest, first + 1, count - first) },
        (_, at) => first + at,
      );
      const urgency = { isOptional: first > 0, rank: first === 0 ? 0 : 1 + first };
      const outcome = this.outcomeOf({
        kind: 'drive',
        key: `${key}/drive-${first}`,
        change,
        from,
        shifts,
        ...urgency,
      });
      if (driven.length === first) driven.push(...(outcome?.shifts ?? []));
      first += shifts.length;
    }
    return driven;
  }
}
