// The one guard of the paper's method and the search over time steps: both know only trips out to one stop and on.
import type { Problem } from '../model/problem/problem';

/** The first thing in a problem that they can't plan for, as a phrase; nothing where there is none. */
export function beyondTwoLegs(problem: Problem): string | undefined {
  const { trips, demands, vehicles, activities, network } = problem;
  for (const trip of trips) {
    const { stops } = problem.taskOf(trip);
    if (stops.length !== 1)
      return `trip ${trip.id}, which has ${stops.length === 0 ? 'no stop' : `${stops.length} stops`}`;
    if (stops[0].notBeforeSeconds > 0 || stops[0].dueSeconds < Infinity)
      return `the times of the stop of trip ${trip.id}`;
  }
  for (const work of [...trips, ...demands]) {
    if (work.after?.length) return `the "after" of ${work.id}`;
    const gapSeconds = 'maxGapSeconds' in work ? work.maxGapSeconds : undefined;
    if ((work.dueSeconds ?? work.maxLoadedSeconds ?? gapSeconds) !== undefined)
      return `the deadline of ${work.id}`;
  }
  if (activities.length > 0) return `activity ${activities[0].id}`;
  for (const { id, alone, offDuty } of vehicles) {
    if (alone) return `vehicle ${id}, which drives alone`;
    if (offDuty?.length) return `the time off duty of vehicle ${id}`;
  }
  const short = network.segments.find((segment) => problem.roomOn(segment) < vehicles.length);
  if (short)
    return `the lengths of vehicles, of which only ${problem.roomOn(short)} fit between ${short.from} and ${short.to}`;
  const parking = network.nodes.find(
    ({ kind, capacity = Infinity }) => kind === 'parking' && capacity < vehicles.length,
  );
  return parking && `the capacity of parking place ${parking.id}`;
}
