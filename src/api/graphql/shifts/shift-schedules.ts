import type { Conflict } from '../../../model/conflict';
import { findConflicts } from '../../../model/find-conflicts';
import { Network } from '../../../model/network';
import type { Movement } from '../../../model/schedule';
import type { ShiftSchedule } from '../../../services/shifts/schedules';
import { scheduleInMemory, type ScheduleView } from '../schedules/schedule-view';

// All subscribers of a revision are given the same trips, so its conflicts are found once.
const views = new WeakMap<Movement[], ScheduleView>();

export function shiftScheduleView(
  id: string,
  { scenarioVersionId, scenario, trips, restrictions }: ShiftSchedule,
): ScheduleView {
  let conflicts: Conflict[] | undefined;
  const view =
    views.get(trips) ??
    scheduleInMemory(id, scenarioVersionId, {
      scenario,
      schedule: { trips },
      get conflicts() {
        return (conflicts ??= findConflicts(new Network(scenario), scenario.rules, trips, restrictions));
      },
    });
  views.set(trips, view);
  return view;
}
