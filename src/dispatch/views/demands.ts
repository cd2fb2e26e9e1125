import { isCutShort, isOver, type Journey } from '../journey';
import type { DemandState } from '../outputs';
import type { Directions, Shift } from '../shift';

export function demandStateOf(shift: Shift, { demand, closed }: Directions['demands'][number]): DemandState {
  const { id, site, kind, quantity } = demand;
  const own = shift.journeys.filter((journey) => journey.demand === id);
  const loadOf = (journeys: Journey[]): number =>
    journeys.reduce((sum, journey) => sum + (shift.vehicleOf(journey).spec.capacity ?? 0), 0);
  const planned = loadOf(own.filter((journey) => !journey.cancelled || !isCutShort(journey)));
  return { id, site, kind, quantity, carried: loadOf(own.filter(isOver)), planned, closed };
}
