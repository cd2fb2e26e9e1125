// A plan in words.
import { CONFLICT_KINDS } from '../model/conflict';
import type { Scenario } from '../model/scenario';
import type { TimeObjective } from '../model/schedule';
import { clock, CONFLICT_NAMES, counted, listed } from '../model/words';
import { gapPercent } from '../planning/bound/lower-bound';
import { decidingChain, explainLateness } from '../planning/explain';
import { objectiveSeconds } from '../planning/front';
import type { FrontPoint, Plan } from '../planning/plan';
import { table } from './output';
import type { DrivenPlan } from './plan-driving';

const SECONDS_BETWEEN_LINES = 0.5;

export function describePlan(plan: DrivenPlan, objective: TimeObjective = 'makespan'): string {
  const rows = plan.front.map(({ makespanSeconds, totalTripSeconds, conflicts, driven }) => [
    clock(makespanSeconds),
    ...(driven ? [clock(driven.medianSeconds), clock(driven.p90Seconds)] : []),
    clock(totalTripSeconds),
    conflicts.total,
    ...CONFLICT_KINDS.map((kind) => conflicts[kind]),
  ]);
  const header = [
    'makespan',
    ...(plan.front[0].driven ? ['as driven', '90% by'] : []),
    'total trip time',
    'conflicts',
    ...CONFLICT_KINDS.map((kind) => CONFLICT_NAMES[kind]),
  ];
  return [
    table(header, rows),
    '',
    ...(objective === 'makespan' ? [describeGap(plan)] : []),
    `No schedule without conflicts ends before ${clock(plan.lowerBoundSeconds)}, given ${plan.lowerBoundReason}.`,
    '',
    ...describeDriven(plan),
  ].join('\n');
}

function describeDriven({ front, recommendedIndex = 0, drivenMethod }: DrivenPlan): string[] {
  const { makespanSeconds, conflicts, driven } = front[recommendedIndex];
  if (!driven) return ['These times are promises. Add --shifts 20 to see each as it is driven, with delays.'];
  const { medianSeconds, p90Seconds, medianLateSeconds, shifts, unfinishedShifts } = driven;
  return [
    `Recommended: the plan with ${counted(conflicts.total, 'conflict')}. It promises ${clock(makespanSeconds)}, and is driven in ${clock(medianSeconds)}; nine shifts in ten are over by ${clock(p90Seconds)}.`,
    ...(medianLateSeconds > 0
      ? [`As driven, it is past its deadlines by ${clock(medianLateSeconds)} in all.`]
      : []),
    ...(unfinishedShifts > 0 ? [`In ${counted(unfinishedShifts, 'shift')} its work was not all done.`] : []),
    `As driven is the median of ${shifts} shifts. ${drivenMethod}`,
  ];
}

/** For a day with an order of work or with deadlines: when its activities start, what is late, and what decides its end. */
export function describeWork(scenario: Scenario, point: FrontPoint): string[] {
  const starts = (point.activities ?? []).toSorted((a, b) => a.startSeconds - b.startSeconds);
  const late = explainLateness(scenario, point);
  const hasOrder = [...scenario.trips, ...scenario.demands, ...(scenario.activities ?? [])].some(
    ({ after }) => after?.length,
  );
  const names = hasOrder ? decidingChain(scenario, point).map(({ id, demand }) => demand ?? id) : [];
  const jobs = names.filter((name, at) => names.lastIndexOf(name) === at);
  return [
    starts.length > 0 &&
      table(
        ['activity', 'starts'],
        starts.map(({ id, startSeconds }) => [id, clock(startSeconds)]),
      ),
    late.length > 0 &&
      [
        `Late by ${clock(point.lateSeconds)} in all:`,
        ...late.map(({ message, explanation }) => `- ${message} ${explanation}`),
      ].join('\n'),
    jobs.length > 0 && `The day's end is decided by ${listed(jobs)}.`,
  ].filter((part) => part !== false);
}

function describeGap({ front: [safest], lowerBoundSeconds }: Plan): string {
  if (safest.conflicts.total > 0) return 'No schedule without conflicts was found.';
  const percent = gapPercent(safest.makespanSeconds, lowerBoundSeconds);
  const verdict = percent === 0 ? 'the best possible' : `at most ${percent}% from the best possible`;
  return `Without conflicts: ${clock(safest.makespanSeconds)}, ${verdict}.`;
}

/** Tells standard error of the first front, and then of better ones at a pace that can be read. */
export function progressReporter(objective: TimeObjective = 'makespan'): (front: FrontPoint[]) => void {
  const describe = (point: FrontPoint): string =>
    `${clock(objectiveSeconds(point, objective))} with ${counted(point.conflicts.total, 'conflict')}` +
    (point.lateSeconds > 0 ? `, late by ${clock(point.lateSeconds)}` : '');
  let latest: string | undefined;
  let pause: NodeJS.Timeout | undefined;
  const print = (): void => {
    pause = undefined;
    if (latest === undefined) return;
    console.error(`${process.uptime().toFixed(1).padStart(5)} s  ${latest}`);
    latest = undefined;
    pause = setTimeout(print, 1000 * SECONDS_BETWEEN_LINES).unref();
  };
  return (front) => {
    const range =
      front.length > 1 ? ` to ${describe(front[front.length - 1])}, ${front.length} schedules` : '';
    latest = `${describe(front[0])}${range}`;
    if (!pause) print();
  };
}
