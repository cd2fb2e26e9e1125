// The conflicts that positions were heading for: each vehicle drives on to its timetable, as late as it is, and gives way to nobody.
import { compareIds } from '../../model/collections';
import type { Conflict } from '../../model/conflict';
import { findConflicts } from '../../model/find-conflicts';
import { rateConflicts } from '../../model/head-on-risk';
import type { Movement } from '../../model/schedule';
import { isDeparture, isSeen, visitOf, type Journey } from '../journey';
import type { Slot } from '../order/slot';
import type { PredictedConflict } from '../outputs';
import type { Shift } from '../shift';
import { expectedUnhinderedSeconds, visitsOf } from '../timing';

const HORIZON_SECONDS = 600;

export function predictedConflicts(shift: Shift): PredictedConflict[] {
  const { network, nowSeconds } = shift;
  const problem = shift.problem.with({ restrictions: shift.directions.restrictions });
  const expected: Movement[] = [];
  const unheld: Movement[] = [];
  for (const vehicle of shift.vehicles.values()) {
    const times = new Map<Slot, number>();
    for (const journey of vehicle.journeys.filter(({ halted }) => !halted)) {
      const movement = { id: journey.trip.id, vehicle: vehicle.spec.id, visits: visitsOf(shift, journey) };
      const visits = unheldVisits(shift, journey, movement, times);
      if (visits[0].depart > nowSeconds + HORIZON_SECONDS) break;
      expected.push(movement);
      unheld.push({ ...movement, visits });
    }
  }
  const conflictsOf = (movements: Movement[]): Conflict[] => findConflicts(problem, movements);
  const remaining = new Set(conflictsOf(expected).map(keyOf));
  const predicted = new Map<string, PredictedConflict>();
  for (const conflict of rateConflicts(network, unheld, conflictsOf(unheld))) {
    const key = keyOf(conflict);
    const isAhead =
      conflict.atSeconds >= shift.onStep(nowSeconds) && conflict.atSeconds <= nowSeconds + HORIZON_SECONDS;
    if (isAhead && !predicted.has(key))
      predicted.set(key, { ...conflict, key, removed: !remaining.has(key) });
  }
  return [...predicted.values()];

  /** Which of two vehicles enters a block later, and so at which end, changes with their times; the block does not. */
  function keyOf({ kind, node, segment, tripIds }: Conflict): string {
    const road = kind === 'headOn' && segment ? network.segmentBetween(segment.from, segment.to) : undefined;
    const place = road ? (network.blockPlace(road)?.block.nodes.slice(0, 2) ?? [road.from, road.to]) : [node];
    return JSON.stringify([kind, ...place, ...tripIds.toSorted(compareIds)]);
  }
}

function unheldVisits(
  shift: Shift,
  journey: Journey,
  { visits }: Movement,
  times: Map<Slot, number>,
): Movement['visits'] {
  const unheld = visits.map((visit) => ({ ...visit }));
  shift.order.slotsOf(journey).forEach((slot, event) => {
    if (isSeen(slot)) return;
    const previousSeconds = slot.previous && times.get(slot.previous);
    const readySeconds =
      previousSeconds === undefined
        ? expectedUnhinderedSeconds(shift, slot)
        : slot.unhinderedSeconds(previousSeconds);
    const seconds = Math.max(
      readySeconds,
      slot.gate?.seconds ?? -Infinity,
      journey.course.timetable[slot.end - 1],
    );
    times.set(slot, seconds);
    unheld[visitOf(event)][isDeparture(event) ? 'depart' : 'arrive'] = seconds;
  });
  return unheld;
}
