// Judges a shift by what the vehicles truly did.
import { indexById } from '../model/collections';
import { countConflicts, type Conflict, type ConflictCounts } from '../model/conflict';
import { scheduleConflicts } from '../model/find-conflicts';
import { findOverruns, lateSecondsOf, type Overrun } from '../model/lateness';
import { orderOfWorkViolations } from '../model/order-of-work';
import type { Problem } from '../model/problem/problem';
import { makespanSeconds, totalTripSeconds, type Movement, type Schedule } from '../model/schedule';
import { timedTasksOf } from '../model/timed-tasks';
import type { Violation } from '../model/violation';
import type { SimulatedFleet } from './fleet';
import type { DoneActivity } from './foreman';
import type { Mishaps } from './mishaps';
import type { TrueMeeting } from './real/meetings';
import { RealFleet } from './real/real-fleet';

export interface ShiftOutcome {
  makespanSeconds: number;
  totalTripSeconds: number;
  lateSeconds: number;
  lateness: Overrun[];
  conflicts: ConflictCounts;
  conflictList: Conflict[];
  /** Where vehicles have a size, and sensors of their own. */
  meetings?: TrueMeeting[];
  /** A vehicle in a closed zone, or work begun before what it waits for was over. */
  breaches: Violation[];
  /** Where the scenario has any. */
  activities?: DoneActivity[];
  /** Those of the schedule in its order, and then those that dispatch added. */
  trips: Movement[];
}

export function outcomeOf(schedule: Schedule, fleet: SimulatedFleet): ShiftOutcome {
  const driven = indexById(fleet.driven());
  const planned = schedule.trips.flatMap(({ id, demand }) => {
    const trip = driven.get(id);
    driven.delete(id);
    return trip ? [{ ...trip, ...(demand !== undefined && { demand }) }] : [];
  });
  const { trips, ...outcome } = judge(fleet.problem, fleet.mishaps, {
    trips: [...planned, ...driven.values()],
    activities: [...fleet.foreman.done.values()],
  });
  return { ...outcome, ...(fleet instanceof RealFleet && { meetings: fleet.meetings.found }), trips };
}

export function judge(
  planned: Problem,
  mishaps: Mishaps,
  done: { trips: Movement[]; activities: DoneActivity[] },
): ShiftOutcome {
  const { trips, activities } = done;
  const problem = asItWent(planned, mishaps);
  const conflictList = scheduleConflicts(problem, done);
  const lateness = findOverruns(problem, done);
  const violations = orderOfWorkViolations(problem, done, timedTasksOf(problem, done));
  return {
    makespanSeconds: makespanSeconds(done, problem.activities),
    totalTripSeconds: totalTripSeconds(done),
    lateSeconds: lateSecondsOf(lateness),
    lateness,
    conflicts: countConflicts(conflictList),
    conflictList,
    breaches: violations.filter(({ rule }) => rule === 'closed' || rule === 'after'),
    ...(problem.activities.length > 0 && { activities }),
    trips,
  };
}

/** With the narrowings that there were, and each activity as long as it took. */
function asItWent(problem: Problem, mishaps: Mishaps): Problem {
  const activities = problem.activities.map((one) => ({
    ...one,
    durationSeconds: mishaps.activitySeconds(one),
  }));
  return problem.with({ restrictions: mishaps.roadEvents, activities });
}
