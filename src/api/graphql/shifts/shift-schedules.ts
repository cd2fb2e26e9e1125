import type { Conflict } from '../../../model/conflict';
import { findConflicts } from '../../../model/find-conflicts';
import type { Movement } from '../../../model/schedule';
import { problemOf } from '../../../services/scenarios/problem-of';
import type { ShiftSchedule } from '../../../services/shifts/revised';
import { scheduleInMemory, type ScheduleView } from '../schedules/schedule-view';

// All subscribers of a revision are given the same trips, so its conflicts are found once.
const views = new WeakMap<Movement[], ScheduleView>();

export function shiftScheduleView(
  id: string,
  { scenarioVersionId, scenario, trips, activities, restrictions }: ShiftSchedule,
): ScheduleView {
  let conflicts: Conflict[] | undefined;
  const view =
    views.get(trips) ??
    scheduleInMemory(id, scenarioVersionId, {
      scenario,
      schedule: { trips, activities },
      get conflicts() {
        return (conflicts ??= findConflicts(problemOf(scenario).with({ restrictions }), trips));
      },
    });
  views.set(trips, view);
  return view;
}
