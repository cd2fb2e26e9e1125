// The hard rules of a whole schedule. Those of a single trip are in trip-rules.ts.
import { groupBy, successive } from './collections';
import { orderOfWorkViolations } from './order-of-work';
import { breaksOf, overlaps } from './problem/calendar';
import type { Problem } from './problem/problem';
import type { Rules } from './scenario';
import { endSeconds, startSeconds, type Schedule } from './schedule';
import { inDrivingOrder, listedOrder, startOrder, timedTasksOf, type TimedTask } from './timed-tasks';
import { describeTrip, tripViolations } from './trip-rules';
import { meetsDemand } from './trips';
import type { HardRule, Violation } from './violation';
import { clock } from './words';

export function findViolations(
  problem: Problem,
  schedule: Schedule,
  known = timedTasksOf(problem, schedule),
): Violation[] {
  const { rules } = problem;
  const timed = known.filter(({ entry }) => entry.visits.length > 0);
  return [
    ...listViolations(problem, schedule, known),
    ...demandViolations(problem, known),
    ...known.flatMap((one) => tripViolations(problem, one)),
    ...timed.flatMap((one) => windowViolations(rules, one)),
    ...inDrivingOrder(timed).flatMap(turnaroundViolations),
    ...[...groupBy(timed, ({ task }) => task.trip.from).values()].flatMap((starts) => [
      ...gapViolations(rules, starts),
      ...(rules.fixedDepartureOrder ? orderViolations(starts) : []),
    ]),
    ...orderOfWorkViolations(problem, schedule, timed),
  ];
}

function listViolations(problem: Problem, schedule: Schedule, known: TimedTask[]): Violation[] {
  const trips = new Map(known.map(({ entry, task }) => [entry, task.trip]));
  const violations: Violation[] = [];
  const report = (trip: string, what: string): number =>
    violations.push({ rule: 'trips', message: `Trip ${trip} ${what}.`, trip });
  const entries = groupBy(schedule.trips, ({ id }) => id);
  for (const { id } of problem.trips) if (!entries.has(id)) report(id, 'is missing from the schedule');
  for (const [id, { length }] of entries) if (length > 1) report(id, `appears ${length} times`);
  schedule.trips.forEach((entry) => {
    const { id, vehicle, demand } = entry;
    const trip = trips.get(entry);
    if (!trip && (demand === undefined || vehicle === undefined)) {
      report(id, 'is not in the scenario, and does not name both a demand and a vehicle');
    } else if (!trip && !problem.demands.some((other) => other.id === demand)) {
      report(id, `is made for demand ${demand}, which is not in the scenario`);
    } else if (!trip) {
      report(
        id,
        `gives demand ${demand} to ${vehicle}, which is not a vehicle of its kind, or one that it names, with a capacity and a home`,
      );
    } else if (vehicle !== undefined && vehicle !== trip.vehicle) {
      report(id, `is driven by ${vehicle}, but is listed for ${trip.vehicle}`);
    }
  });
  return violations;
}

function demandViolations(problem: Problem, known: TimedTask[]): Violation[] {
  const made = groupBy(known, ({ demand }) => demand);
  return problem.demands.flatMap((demand): Violation[] => {
    const carried = (made.get(demand.id) ?? []).reduce((sum, { task }) => sum + task.vehicle.capacity!, 0);
    if (meetsDemand(demand, carried)) return [];
    const message = `Demand ${demand.id} needs ${demand.quantity} at ${demand.site}, but its trips carry ${carried}.`;
    return [{ rule: 'demand', message, node: demand.site }];
  });
}

function windowViolations({ horizonSeconds = Infinity }: Rules, timed: TimedTask): Violation[] {
  const {
    task: { trip, vehicle },
    entry,
  } = timed;
  const violations: Violation[] = [];
  if (startSeconds(entry) < trip.earliestStartSeconds) {
    violations.push(
      badStart('earliestStart', timed, `before its earliest start, ${clock(trip.earliestStartSeconds)}`),
    );
  }
  const atSeconds = endSeconds(entry);
  const off = breaksOf(vehicle).find((span) => overlaps(span, startSeconds(entry), atSeconds));
  if (off) {
    const why = `and runs into the vehicle's time off duty, ${clock(off.sinceSeconds)} to ${clock(off.untilSeconds)}`;
    violations.push(badStart('offDuty', timed, why));
  }
  if (atSeconds > horizonSeconds) {
    const message = `At ${clock(atSeconds)}, ${describeTrip(trip)} ends at ${trip.to}, after the horizon, ${clock(horizonSeconds)}.`;
    violations.push({ rule: 'horizon', message, trip: trip.id, node: trip.to, atSeconds });
  }
  return violations;
}

function turnaroundViolations(inOrder: TimedTask[]): Violation[] {
  return successive(inOrder).flatMap(([before, next]) => {
    const readySeconds = endSeconds(before.entry) + before.task.trip.turnaroundSeconds;
    if (startSeconds(next.entry) >= readySeconds) return [];
    return badStart(
      'turnaround',
      next,
      `but the vehicle is not free from trip ${before.task.trip.id} until ${clock(readySeconds)}`,
    );
  });
}

function gapViolations(rules: Rules, starts: TimedTask[]): Violation[] {
  const { minDepartureGapSeconds, maxDepartureGapSeconds = Infinity } = rules;
  return successive(startOrder(starts)).flatMap(([before, next]) => {
    const gapSeconds = startSeconds(next.entry) - startSeconds(before.entry);
    if (minDepartureGapSeconds <= gapSeconds && gapSeconds <= maxDepartureGapSeconds) return [];
    const limit =
      gapSeconds < minDepartureGapSeconds
        ? `least ${minDepartureGapSeconds}`
        : `most ${maxDepartureGapSeconds}`;
    return badStart(
      'departureGap',
      next,
      `${gapSeconds} s after trip ${before.task.trip.id}; the gap must be at ${limit} s`,
    );
  });
}

function orderViolations(starts: TimedTask[]): Violation[] {
  return successive(listedOrder(starts))
    .filter(([before, next]) => startSeconds(next.entry) < startSeconds(before.entry))
    .map(([before, next]) =>
      badStart('departureOrder', next, `before trip ${before.task.trip.id}, which is listed first`),
    );
}

function badStart(rule: HardRule, { task: { trip }, entry }: TimedTask, why: string): Violation {
  const atSeconds = startSeconds(entry);
  const message = `At ${clock(atSeconds)}, ${describeTrip(trip)} starts from ${trip.from}, ${why}.`;
  return { rule, message, trip: trip.id, node: trip.from, atSeconds };
}
