import { movementsOf } from '../../model/trips';
import { loadSchedule } from '../../store/schedules';
import { loadShift } from '../../store/shifts/shifts';
import { tripOutcomes, type TripOutcome } from '../../tracking/trip-outcomes';
import type { Core } from '../core';
import { drivenSchedule } from '../shifts/schedules';

export async function tripOutcomesOf({ store }: Core, shiftId: string): Promise<TripOutcome[]> {
  const shift = await loadShift(store, shiftId);
  const first = await loadSchedule(store, shift.scheduleId);
  const { scenario, trips: driven } = await drivenSchedule(store, shift);
  const underWay = new Set(shift.situation.vehicles.map(({ tripId }) => tripId));
  return tripOutcomes(
    scenario,
    movementsOf(first.scenario, first.schedule),
    driven,
    ({ id }) => !underWay.has(id),
  );
}
