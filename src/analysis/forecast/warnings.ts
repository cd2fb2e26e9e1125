// Warns when the chance of meeting a deadline has fallen, and names what has cost the job most time lately.
import { describeChance } from '../../model/chance';
import { isAmong, WORK_CHANGED, type Disruption } from './disruptions';
import type { Experience } from './experience';
import type { DeadlineForecast, JobForecast } from './forecast';
import type { JobKind } from './jobs';
import type { Prospect } from './prospect';
import { vehiclesAhead } from './steps';
import { WORK_KINDS, type WorkKind } from './work';

/** The gap between the two chances, and the two delays, keep a warning from coming and going. */
const RAISE = { chance: 0.6, fall: 0.2, afterSeconds: 30 };
const CLEAR = { chance: 0.8, afterSeconds: 300 };
/** One closure can put every job at risk. Those that end first are warned of. */
const MOST_WARNINGS = 10;
const BLAME_HALF_LIFE_SECONDS = 3600;
const LEAST_BLAME_SECONDS = 20;
/** A pace nearer than this to the plan's is not named. */
const SLOW_RATIO = 1.03;

/** What is remembered of one job that has deadlines. */
export interface JobWatch {
  key: string;
  /** By deadline: its highest chance so far. One that the plan met starts at 1. */
  bestChances: Partial<Record<string, number>>;
  isRaised: boolean;
  /** Since when the chances have called for the opposite. */
  turningSinceSeconds?: number;
  endSeconds?: number;
  /** The delays of its end, by cause. */
  blame: { key: string; words: string; seconds: number }[];
}

export interface DeadlineWarning {
  key: string;
  kind: JobKind;
  id: string;
  cause: string;
  message: string;
}

export interface RoundFacts {
  prospect: Prospect;
  before?: Experience;
  experience: Experience;
  /** In the order of the prospect's. */
  jobs: JobForecast[];
}

const deadlineKey = ({ kind, node }: DeadlineForecast): string => JSON.stringify([kind, node]);

export function updatedWatches(
  watches: readonly JobWatch[],
  facts: RoundFacts,
): { watches: JobWatch[]; warnings: DeadlineWarning[] } {
  const known = new Map(watches.map((watch) => [watch.key, watch]));
  const watched = facts.jobs.flatMap((job, at) => {
    if (job.deadlines.length === 0) return [];
    const key = `deadlineAtRisk:${job.kind}:${job.id}`;
    const last = known.get(key) ?? { key, bestChances: {}, isRaised: false, blame: [] };
    const watch = { ...judged(last, job, facts.prospect.nowSeconds), blame: blameOf(last, at, facts) };
    return { job, watch, wasRaised: last.isRaised };
  });
  const raised = watched
    .filter(({ watch }) => watch.isRaised)
    .sort(
      (a, b) =>
        Number(b.wasRaised) - Number(a.wasRaised) || (a.watch.endSeconds ?? 0) - (b.watch.endSeconds ?? 0),
    );
  for (const { watch } of raised.splice(MOST_WARNINGS)) watch.isRaised = false;
  return {
    watches: watched.map(({ watch }) => watch),
    warnings: raised.map(({ job, watch }) => warningOf(job, watch, facts)),
  };
}

function judged(last: JobWatch, job: JobForecast, nowSeconds: number): JobWatch {
  const bestChances = { ...last.bestChances };
  let [hasFallen, isSafe] = [false, true];
  for (const deadline of job.deadlines) {
    const { chance, isMetAsPlanned } = deadline;
    // Blocked work has an alert of its own, and a warning that stands stays.
    if (chance === undefined) isSafe = false;
    if (chance === undefined) continue;
    const key = deadlineKey(deadline);
    const best = (bestChances[key] = Math.max(bestChances[key] ?? Number(isMetAsPlanned), chance));
    hasFallen ||= chance <= RAISE.chance && best - chance >= RAISE.fall;
    isSafe &&= chance >= Math.min(CLEAR.chance, best);
  }
  const watch = { ...last, bestChances, endSeconds: job.end?.medianSeconds ?? last.endSeconds };
  if (!(last.isRaised ? isSafe : hasFallen)) return { ...watch, turningSinceSeconds: undefined };
  const turningSinceSeconds = last.turningSinceSeconds ?? nowSeconds;
  return nowSeconds - turningSinceSeconds < (last.isRaised ? CLEAR : RAISE).afterSeconds
    ? { ...watch, turningSinceSeconds }
    : { ...watch, isRaised: !last.isRaised, turningSinceSeconds: undefined };
}

/** The move of the job's end since the last forecast is shared among what happened meanwhile. */
function blameOf(last: JobWatch, at: number, facts: RoundFacts): JobWatch['blame'] {
  const { prospect, before, jobs } = facts;
  const endSeconds = jobs[at].end?.medianSeconds;
  const kept =
    0.5 ** ((prospect.nowSeconds - (before?.atSeconds ?? prospect.nowSeconds)) / BLAME_HALF_LIFE_SECONDS);
  const blame = new Map(last.blame.map((one) => [one.key, { ...one, seconds: kept * one.seconds }]));
  const suspects = suspectsOf(at, facts);
  const movedSeconds = endSeconds === undefined ? 0 : endSeconds - (last.endSeconds ?? endSeconds);
  for (const { key, words } of suspects) {
    const known = blame.get(key) ?? { key, words, seconds: 0 };
    blame.set(key, { ...known, seconds: known.seconds + movedSeconds / suspects.length });
  }
  return [...blame.values()].filter(({ seconds }) => Math.abs(seconds) >= 1);
}

const ROUTINE = { key: 'routine', words: '' };

function suspectsOf(at: number, { prospect, before }: RoundFacts): Pick<Disruption, 'key' | 'words'>[] {
  if (!before) return [ROUTINE];
  const { disruptions, steps, jobs } = prospect;
  const ends = jobs[at].ends.flatMap(({ step }) => (step < 0 ? [] : step));
  const ahead = disruptions.some(({ userId }) => userId) ? vehiclesAhead(steps, ends) : undefined;
  const suspects = disruptions.filter(
    (one) => !isAmong(before.disruptions, one) || (one.userId !== undefined && ahead?.has(one.userId)),
  );
  // While a job is blocked its end stands still, and then moves all at once.
  const ended = before.endSeconds === undefined ? before.disruptions : [];
  const all = [...suspects, ...ended.filter((one) => !isAmong(disruptions, one))];
  const named = all.filter(({ words }) => words !== WORK_CHANGED);
  return named.length > 0 ? named : suspects.length > 0 ? suspects : [ROUTINE];
}

const WORK_WORDS: Record<WorkKind, string> = {
  drive: 'drives',
  dwell: 'loading and other stops',
  activity: 'activities',
  measuredDrive: 'drives',
  measuredDwell: 'loading and other stops',
};

/** Where nothing has happened: the kind of work that has lost most time, or else the plan itself. */
function routineCause({ experience: { tallies } }: RoundFacts, hasSlipped: boolean): string {
  const lostSeconds = (kind: WorkKind): number => tallies[kind].taken - tallies[kind].planned;
  const slow = WORK_KINDS.filter((kind) => tallies[kind].taken > SLOW_RATIO * tallies[kind].planned);
  const worst = slow.sort((a, b) => lostSeconds(b) - lostSeconds(a)).at(0);
  if (!worst) return hasSlipped ? 'small delays that add up' : 'too little time to spare in the plan';
  const percent = Math.round((100 * lostSeconds(worst)) / tallies[worst].planned);
  return `${WORK_WORDS[worst]} taking ${percent}% longer than planned`;
}

function warningOf(
  job: JobForecast,
  { key, bestChances, blame }: JobWatch,
  facts: RoundFacts,
): DeadlineWarning {
  const fallOf = (one: DeadlineForecast): number => (bestChances[deadlineKey(one)] ?? 0) - (one.chance ?? 0);
  const deadline = job.deadlines.reduce((worst, one) => (fallOf(one) > fallOf(worst) ? one : worst));
  const worst = blame
    .toSorted((a, b) => b.seconds - a.seconds)
    .find(({ seconds }) => seconds >= LEAST_BLAME_SECONDS);
  const cause = worst && worst.key !== ROUTINE.key ? worst.words : routineCause(facts, worst !== undefined);
  const message = `The chance that ${hopeOf(job, deadline)} ${chanceWords(deadline)}. The main cause is ${cause}.`;
  return { key, kind: job.kind, id: job.id, cause, message };
}

function chanceWords({ chance }: DeadlineForecast): string {
  if (chance === undefined) return 'is not known while work is blocked';
  return `is now ${describeChance(chance)}`;
}

function hopeOf({ id }: JobForecast, { kind, node }: DeadlineForecast): string {
  switch (kind) {
    case 'due':
      return `${id} is over in time`;
    case 'stopDue':
      return `${id} reaches ${node} in time`;
    case 'maxLoaded':
      return `no load of ${id} gets too old`;
    case 'maxGap':
      return `${id} has no gap that is too long`;
    case 'fixedStart':
      return `${id} can start on time`;
    case 'horizon':
      return 'the shift ends within its horizon';
  }
}
