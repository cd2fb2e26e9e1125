// A plan in words.
import { CONFLICT_KINDS } from '../model/conflict';
import type { TimeObjective } from '../model/schedule';
import { clock, CONFLICT_NAMES, counted } from '../model/words';
import { gapPercent } from '../planning/bound/lower-bound';
import { objectiveSeconds } from '../planning/front';
import type { FrontPoint, Plan } from '../planning/plan';
import { table } from './output';

const SECONDS_BETWEEN_LINES = 0.5;

export function describePlan(plan: Plan, objective: TimeObjective = 'makespan'): string {
  const rows = plan.front.map(({ makespanSeconds, totalTripSeconds, conflicts }) => [
    clock(makespanSeconds),
    clock(totalTripSeconds),
    conflicts.total,
    ...CONFLICT_KINDS.map((kind) => conflicts[kind]),
  ]);
  const header = [
    'makespan',
    'total trip time',
    'conflicts',
    ...CONFLICT_KINDS.map((kind) => CONFLICT_NAMES[kind]),
  ];
  return [
    table(header, rows),
    '',
    ...(objective === 'makespan' ? [describeGap(plan)] : []),
    `No schedule without conflicts ends before ${clock(plan.lowerBoundSeconds)}, given ${plan.lowerBoundReason}.`,
  ].join('\n');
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
    `${clock(objectiveSeconds(point, objective))} with ${counted(point.conflicts.total, 'conflict')}`;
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
