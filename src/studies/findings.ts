// What a study has found so far, without its scenarios and plans.
import type { VehicleKind } from '../model/scenario';
import { counted } from '../model/words';
import { mean, pairedGain, studentT95 } from '../simulation/statistics';
import type { Bottleneck } from './bottleneck';
import type { Variation } from './change';
import type { Design } from './design';
import { endsOf, summarise, type DrivenTimes } from './drive';
import { FINALISTS } from './race';
import { BASE_KEY, OUT_OF_TIME, secondsOfTries, type Contender, type Survey } from './survey';

/** Time saved against the site as it is. It is negative where the option is slower. */
export interface Saving {
  /** The mean over the shifts that both have driven. */
  seconds: number;
  /** About 95% sure, for the luck of the shifts and of the planner. Absent where either can't be told. */
  interval?: { lowSeconds: number; highSeconds: number };
}

export interface Finding {
  /** Unique in its study. */
  key: string;
  label: string;
  change: Variation;
  /** The key of the step that found its plan. */
  planKey: string;
  plannedSeconds: number;
  driven: DrivenTimes;
  saving?: Saving;
  bottleneck: Bottleneck;
  /** Its plan ends after the scenario's horizon, which its own scenario therefore lacks. */
  isPastHorizon: boolean;
  /** Vehicles that stay in the yard, as no better plan was found than that of a smaller fleet. */
  idleVehicles: number;
}

export interface FleetFinding {
  kind: VehicleKind;
  /** The size beyond which more don't pay. Absent where the largest that was tried still pays. */
  enough?: number;
  /** What holds the work up at the largest size. */
  bottleneck: Bottleneck;
  message: string;
}

export interface StudyFindings {
  /** The site as it is, the fleets by size, the finds of each search with the best first, and the rest as given. */
  options: Finding[];
  /** Options with no answer. */
  omitted: { label: string; reason: string }[];
  /** Once every size has been driven. */
  fleet?: FleetFinding;
  /** From 0 to 1. */
  progress: number;
}

export function findingsOf(survey: Survey, { wasStopped = false } = {}): StudyFindings {
  const { design, wanted } = survey;
  const isWhole = wanted.length === 0;
  const ending = isWhole ? OUT_OF_TIME : wasStopped ? 'The study was stopped first.' : undefined;
  const driven = survey.contenders.filter(({ shifts }) => shifts.length > 0);
  // At the end all are judged by the same shifts, though a time limit may have let some drive more.
  const mostShifts = isWhole ? Math.min(...driven.map(({ shifts }) => shifts.length)) : Infinity;
  const contenders = driven.map((one) => ({ ...one, shifts: one.shifts.slice(0, mostShifts) }));
  const base = contenders.find(({ key }) => key === BASE_KEY);
  // Plans for other fleets scatter more than those for other roads, so each option goes by its own sort.
  const scatterFor = ({ change }: Contender): number | undefined =>
    scatterOf(
      survey.contenders.filter(
        (other) => other.key === BASE_KEY || (other.change.type === 'fleet') === (change.type === 'fleet'),
      ),
    );
  const groups = contenders.map(({ key, foundBy }) => foundBy ?? key);
  const options = contenders
    .map((one, at) => ({
      group: groups.indexOf(groups[at]),
      finding: {
        ...findingOf(design, one),
        ...(base && one !== base && { saving: savingOf(base, one, scatterFor(one)) }),
      },
    }))
    .sort((a, b) => a.group - b.group || a.finding.driven.medianSeconds - b.finding.driven.medianSeconds)
    .map(({ finding }) => finding);
  const omitted = survey.contenders.flatMap(({ label, shortfall, shifts }) => {
    const reason = shortfall ?? (shifts.length === 0 ? ending : undefined);
    return reason === undefined ? [] : [{ label, reason }];
  });
  const isFleetKnown =
    isWhole ||
    survey.contenders.every(
      ({ change, shortfall, shifts }) =>
        change.type !== 'fleet' || shortfall !== undefined || shifts.length > 0,
    );
  const fleet = design.fleet && isFleetKnown ? fleetFindingOf(design.fleet, options) : undefined;
  return { options, omitted, ...(fleet && { fleet }), progress: isWhole ? 1 : progressOf(survey) };
}

function findingOf({ fleet }: Design, { key, label, change, best, shifts }: Contender): Finding {
  const { makespanSeconds, bottleneck, isPastHorizon } = best!;
  const sizeOf = (one: Variation): number => (one.type === 'fleet' ? one.size : (fleet?.sizeToday ?? 0));
  return {
    ...{ key, label, change, planKey: best!.key, plannedSeconds: makespanSeconds },
    ...{ driven: summarise(shifts), bottleneck, isPastHorizon },
    idleVehicles: sizeOf(change) - sizeOf(best!.change),
  };
}

/** By how much two options may differ through the planner's luck alone, going by how far the tries of each one differ. */
function scatterOf(contenders: readonly Contender[]): number | undefined {
  let [squares, freedom] = [0, 0];
  for (const { tries } of contenders.filter((one) => one.tries.length > 1)) {
    const seconds = secondsOfTries(tries);
    squares += seconds.reduce((sum, value) => sum + (value - mean(seconds)) ** 2, 0);
    freedom += tries.length - 1;
  }
  return freedom === 0 ? undefined : studentT95(freedom) * Math.sqrt((2 * squares) / freedom);
}

function savingOf(base: Contender, option: Contender, scatterSeconds: number | undefined): Saving {
  const count = Math.min(base.shifts.length, option.shifts.length);
  const [before, after] = [base, option].map(({ shifts }) => endsOf(shifts.slice(0, count)));
  const seconds = Math.round(mean(before) - mean(after));
  if (count < 2 || scatterSeconds === undefined) return { seconds };
  const gain = pairedGain(before, after);
  const marginSeconds = Math.round(Math.hypot(gain.high - gain.mean, scatterSeconds));
  return { seconds, interval: { lowSeconds: seconds - marginSeconds, highSeconds: seconds + marginSeconds } };
}

/** A step that saves nothing does not end it where a later one makes up for both, as when the trips then share out evenly. */
export function fleetFindingOf(
  { kind, paysPercent }: Pick<NonNullable<Design['fleet']>, 'kind' | 'paysPercent'>,
  options: readonly Pick<Finding, 'change' | 'driven' | 'bottleneck'>[],
): FleetFinding | undefined {
  const fleets = options.flatMap(({ change, driven, bottleneck }) =>
    change.type === 'fleet' ? [{ size: change.size, seconds: driven.medianSeconds, bottleneck }] : [],
  );
  if (fleets.length < 2) return undefined;
  const [smallest, largest] = [fleets[0], fleets.at(-1)!];
  const knee = fleets.find((one, at) =>
    fleets
      .slice(at + 1)
      .every(
        (more) => 100 * (one.seconds - more.seconds) < paysPercent * one.seconds * (more.size - one.size),
      ),
  )!;
  const { bottleneck } = largest;
  const fleet = counted(knee.size, `${kind} vehicle`);
  if (knee === largest) {
    const message = `More still pay at ${fleet}, the largest fleet that was tried.`;
    return { kind, bottleneck, message };
  }
  const fewer = knee === smallest && knee.size > 1 ? ' Fewer may do.' : '';
  const verdict = `Beyond ${fleet}, one more saves less than ${paysPercent}% of the shift.${fewer}`;
  const why = `With ${largest.size}, ${bottleneck.message[0].toLowerCase()}${bottleneck.message.slice(1)}`;
  return { kind, enough: knee.size, bottleneck, message: `${verdict} ${why}` };
}

function progressOf({ design, doneShares, contenders }: Survey): number {
  const optionCount = 1 + design.options.length + FINALISTS * design.searches.length;
  const shifts = contenders.reduce((sum, one) => sum + one.shifts.length, 0);
  const { planningShare } = design;
  const done =
    (planningShare * doneShares) / design.totalShares +
    ((1 - planningShare) * shifts) / (optionCount * design.shifts);
  return Math.min(0.99, Math.round(100 * done) / 100);
}
