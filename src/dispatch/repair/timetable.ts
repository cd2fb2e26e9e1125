import { arrivalAt, isDeparture, visitOf, workStops, type Course } from '../journey';
import type { Waypoint } from '../order/paths';

/** Wanted times for a new route. A node that stays on the same leg keeps its time, and so the trip's turn there. */
export function carriedOver(
  old: Course,
  wanted: readonly number[],
  course: Course,
  path: readonly Waypoint[],
): number[] {
  const nameOf = (one: Course, visit: number): string => {
    const stage = workStops(one).reduce((sum, { index }) => sum + 1 + Math.sign(visit - index), 0);
    return `${stage} ${one.route[visit]}`;
  };
  const oldVisits = new Map(old.route.map((_, visit) => [nameOf(old, visit), visit]));
  const timetable: number[] = [];
  let keptSeconds = wanted[0];
  for (let event = 0; event < 2 * course.route.length; event++) {
    const { dwellSeconds, driveSeconds } = path[visitOf(event)];
    const oldVisit = oldVisits.get(nameOf(course, visitOf(event)));
    if (oldVisit === undefined) {
      timetable.push((timetable.at(-1) ?? keptSeconds) + (isDeparture(event) ? dwellSeconds : driveSeconds));
      continue;
    }
    keptSeconds = Math.max(keptSeconds, wanted[arrivalAt(oldVisit) + (event % 2)]);
    // A detour is squeezed in before the turn that follows it.
    for (let earlier = event - 1; timetable[earlier] > keptSeconds; earlier--)
      timetable[earlier] = keptSeconds;
    timetable.push(keptSeconds);
  }
  return timetable;
}
