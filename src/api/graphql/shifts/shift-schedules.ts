import type { Conflict } from '../../../model/conflict';
import { findConflicts } from '../../../model/find-conflicts';
import type { Movement } from '../../../model/schedule';
import { problemOf } from '../../../services/scenarios/problem-of';
import { drivenSchedule } from '../../../services/shifts/driven';
import { findShift } from '../../../services/shifts/records';
import { revisedSchedule, type ShiftSchedule } from '../../../services/shifts/revised';
import type { Context } from '../kit/context';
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

/** Its id is its shift's, a colon, and a revision's number or `driven`. */
export async function findShiftSchedule({ deps }: Context, id: string): Promise<ScheduleView | undefined> {
  const [, shiftId, which] = /^([^:]+):(driven|0|[1-9]\d{0,8})$/.exec(id) ?? [];
  const shift = shiftId && (await findShift(deps, shiftId));
  if (!shift || Number(which) > shift.revision) return undefined;
  const schedule =
    which === 'driven'
      ? drivenSchedule(deps.store, shift)
      : revisedSchedule(deps.store, shift, Number(which));
  return shiftScheduleView(id, await schedule);
}
