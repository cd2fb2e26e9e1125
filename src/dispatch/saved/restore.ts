// From the stored form of a shift, of any version, to a running one.
import type { Scenario } from '../../model/scenario';
import { isUnderWay } from '../fleet';
import { isPermitted, isSeen, newJourney, type Journey, type Move } from '../journey';
import { timedOrder } from '../repair/arrange';
import { areStartsJoined } from '../repair/starts';
import { firstPlaceOf, rest } from '../resting';
import { Shift } from '../shift';
import type { SavedPlan, SavedVehicle } from './format';
import { upgradePlan, upgradeVehicle } from './upgrade';
import type { PlanV2 } from './version-2';

export function restoreShift(
  scenario: Scenario,
  savedPlan: SavedPlan,
  savedVehicles: readonly SavedVehicle[],
  nowSeconds: number,
): Shift {
  const plan = upgradePlan(savedPlan, scenario);
  const parts = new Map(savedVehicles.map((vehicle) => [vehicle.vehicleId, upgradeVehicle(vehicle)]));
  const savedSeconds = Math.max(...[plan, ...parts.values()].map((part) => part.savedSeconds));
  const shift = new Shift(scenario, plan.policy, savedSeconds);
  const journeys: Journey[] = plan.journeys.map((journey) =>
    newJourney(journey.trip, journey.course, journey),
  );
  const trips = new Map(journeys.filter(({ activity }) => !activity).map((one) => [one.trip.id, one]));
  const activities = journeys.filter(({ activity }) => activity);
  shift.changePlan({ directions: plan.directions, journeys: [...trips.values()], activities });

  for (const spec of plan.vehicles) {
    const part = parts.get(spec.id);
    const its = part?.tripIds.flatMap((id) => trips.get(id) ?? []) ?? [];
    if (its.length !== part?.tripIds.length)
      throw new Error(`The saved state of vehicle "${spec.id}" is missing or does not fit the plan.`);
    shift.updateVehicle(shift.addVehicle(spec, part.facts), { journeys: its });
    if (its.length > 0) shift.updateJourney(its[0], part.progress);
  }
  // The restrictions are laid as they were when it was saved; the first input ends those that have run out since.
  shift.layRoadway();
  shift.nowSeconds = Math.max(shift.nowSeconds, nowSeconds);
  for (const { savedSeconds, facts } of parts.values()) {
    shift.lagSeconds = Math.min(shift.lagSeconds, savedSeconds - (facts.lastFixSeconds ?? -Infinity));
  }
  const isOld = savedPlan.formatVersion === 1;
  if (isOld) placeTheResting(shift);

  const moves = movesOf(plan, journeys);
  const history = moves.filter(isSeen);
  const permits = moves.filter((move) => !isSeen(move) && isPermitted(move));
  shift.changePlan({ history });
  shift.adopt(timedOrder(shift, [...history, ...permits, ...moves.filter((move) => !isPermitted(move))]));
  shift.needsOrder =
    isOld && (!areStartsJoined(shift) || shift.order.slots.some(({ obstructed }) => obstructed));
  shift.takeUnsaved();
  shift.timesAreStale = true;
  return shift;
}

/** Version 1 had no place for a vehicle between trips, and its order may lead others through where one stands. */
function placeTheResting(shift: Shift): void {
  for (const vehicle of shift.vehicles.values()) {
    if (!isUnderWay(vehicle)) rest(shift, vehicle, vehicle.restsAt ?? firstPlaceOf(shift, vehicle));
  }
}

function movesOf(plan: PlanV2, journeys: readonly Journey[]): Move[] {
  const events = journeys.map(() => 0);
  return plan.moves.map((code) => {
    const index = code >> 1;
    const event = events[index];
    events[index] += 1 + (code % 2);
    return { journey: journeys[index], event, end: events[index] };
  });
}
