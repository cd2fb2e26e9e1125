// The hard rules of activities, and of what waits for what.
import { groupBy, indexById } from './collections';
import { overlaps, type Span } from './problem/calendar';
import type { Problem } from './problem/problem';
import { zoneOf } from './problem/zones';
import type { Activity } from './scenario';
import type { Schedule } from './schedule';
import { staysBetweenTrips } from './stays';
import { beginsSeconds, overSeconds, type TimedTask } from './timed-tasks';
import { describeTrip } from './trip-rules';
import { movementsOf } from './trips';
import { nodeUses, segmentUses, type Use } from './uses';
import type { Violation } from './violation';
import { clock } from './words';

export interface TimedActivity extends Span {
  activity: Activity;
}

export function timedActivitiesOf(problem: Problem, schedule: Schedule): TimedActivity[] {
  const activities = indexById(problem.activities);
  return (schedule.activities ?? []).flatMap(({ id, startSeconds }) => {
    const activity = activities.get(id);
    return activity
      ? { activity, sinceSeconds: startSeconds, untilSeconds: startSeconds + activity.durationSeconds }
      : [];
  });
}

/** When each listed trip, demand and activity of a schedule is over, by its id. */
export function overTimes(
  timed: readonly TimedTask[],
  activities: readonly TimedActivity[],
): Map<string, number> {
  const over = new Map(activities.map(({ activity, untilSeconds }) => [activity.id, untilSeconds]));
  for (const one of timed) {
    const id = one.demand ?? one.task.trip.id;
    over.set(id, Math.max(over.get(id) ?? -Infinity, overSeconds(one)));
  }
  return over;
}

export function orderOfWorkViolations(problem: Problem, schedule: Schedule, timed: TimedTask[]): Violation[] {
  const activities = timedActivitiesOf(problem, schedule);
  return [
    ...listViolations(problem, schedule),
    ...activities.flatMap((one) => startViolations(problem, one)),
    ...zoneViolations(problem, schedule, activities),
    ...afterViolations(timed, activities),
  ];
}

function listViolations(problem: Problem, schedule: Schedule): Violation[] {
  const entries = groupBy(schedule.activities ?? [], ({ id }) => id);
  const known = indexById(problem.activities);
  return [...new Set([...known.keys(), ...entries.keys()])].flatMap((id): Violation[] => {
    const count = entries.get(id)?.length ?? 0;
    const report = (what: string): Violation[] => [
      { rule: 'activities', message: `Activity ${id} ${what}.`, activity: id },
    ];
    if (!known.has(id)) return report('is not in the scenario');
    if (count === 0) return report('is missing from the schedule');
    return count > 1 ? report(`appears ${count} times`) : [];
  });
}

function startViolations(
  { rules }: Problem,
  { activity, sinceSeconds: atSeconds }: TimedActivity,
): Violation[] {
  const { id, startSeconds, earliestStartSeconds = 0 } = activity;
  const report = (rule: Violation['rule'], why: string): Violation[] => [
    { rule, message: `At ${clock(atSeconds)}, activity ${id} starts, ${why}.`, activity: id, atSeconds },
  ];
  if (startSeconds !== undefined) {
    return atSeconds === startSeconds
      ? []
      : report('activities', `but its start is fixed at ${clock(startSeconds)}`);
  }
  if (atSeconds < earliestStartSeconds) {
    return report('earliestStart', `before its earliest start, ${clock(earliestStartSeconds)}`);
  }
  if (atSeconds % rules.timeStepSeconds === 0) return [];
  return report('timeStep', `which is not a multiple of the ${rules.timeStepSeconds} s time step`);
}

function zoneViolations(problem: Problem, schedule: Schedule, activities: TimedActivity[]): Violation[] {
  if (activities.length === 0) return [];
  const movements = movementsOf(problem, schedule);
  const onSegments = segmentUses(problem.network, movements);
  const atNodes = nodeUses([...movements, ...staysBetweenTrips(problem, movements)], () => true);
  return activities.flatMap((timed) => {
    const { activity, sinceSeconds, untilSeconds } = timed;
    const zone = zoneOf(problem.network, activity);
    const report = (uses: Use[] = [], where: string): Violation[] =>
      uses
        .filter(
          (use) => use.startSeconds < use.endSeconds && overlaps(timed, use.startSeconds, use.endSeconds),
        )
        .map(({ movement: { id, vehicle, visits }, visitIndex, startSeconds }) => {
          const atSeconds = Math.max(startSeconds, sinceSeconds);
          const message = `At ${clock(atSeconds)}, vehicle ${vehicle} is ${where}, which activity ${activity.id} closes from ${clock(sinceSeconds)} to ${clock(untilSeconds)}.`;
          const { node } = visits[visitIndex];
          return { rule: 'closed', message, trip: id || undefined, activity: activity.id, node, atSeconds };
        });
    if (activity.durationSeconds === 0) return [];
    return [
      ...[...zone.segments].flatMap((one) =>
        report(onSegments.get(one), `between ${one.from} and ${one.to}`),
      ),
      ...[...zone.nodes].flatMap((node) => report(atNodes.get(node), `at ${node}`)),
    ];
  });
}

function afterViolations(timed: TimedTask[], activities: TimedActivity[]): Violation[] {
  const over = overTimes(timed, activities);
  const tooSoon = (
    who: string,
    atSeconds: number,
    after: string[],
    subject: Partial<Violation>,
  ): Violation[] =>
    after
      .filter((id) => atSeconds < (over.get(id) ?? -Infinity))
      .map((id) => ({
        rule: 'after',
        message: `At ${clock(atSeconds)}, ${who} begins, but ${id} is not over until ${clock(over.get(id)!)}.`,
        ...subject,
        atSeconds,
      }));
  return [
    ...timed.flatMap((one) => {
      const { trip } = one.task;
      return trip.after ? tooSoon(describeTrip(trip), beginsSeconds(one), trip.after, { trip: trip.id }) : [];
    }),
    ...activities.flatMap(({ activity: { id, after = [] }, sinceSeconds }) =>
      tooSoon(`activity ${id}`, sinceSeconds, after, { activity: id }),
    ),
  ];
}
