import type { ScheduledActivity } from '../../model/schedule';
import type { FleetVehicle } from '../fleet';
import type { Journey } from '../journey';
import type { ActivityPhase, ActivityState, ActivityInHand } from '../outputs';
import { awaited } from '../permissions';
import type { Shift } from '../shift';
import { secondsOf } from '../timing';
import { isInside, mayBeInside } from '../zones';

/** From this long before its expected start, an activity's zone is said to be clearing. */
const CLEARING_SECONDS = 600;

export function activityStateOf(shift: Shift, journey: Journey): ActivityState {
  const { id, closes = [], durationSeconds, startSeconds: fixedStartSeconds } = journey.activity!;
  const { seen, happenedSeconds, overruled } = journey;
  const zone = shift.roadway.zones.get(id)!;
  const vehicles = seen === 2 ? [] : [...shift.vehicles.values()];
  const inside = vehicles.filter((vehicle) => isInside(shift, zone, vehicle));
  const unaccounted = vehicles.filter(
    (vehicle) => !inside.includes(vehicle) && mayBeInside(shift, zone, vehicle),
  );
  const waitsFor = seen > 0 ? [] : [...new Set(shift.awaitedBy(journey).map(({ job }) => job))];
  const idOf = ({ spec }: FleetVehicle): string => spec.id;
  return {
    id,
    state: phaseOf(shift, journey, waitsFor.length === 0, inside.length + unaccounted.length === 0),
    ...{ closes, durationSeconds, fixedStartSeconds, waitsFor, overruled },
    expectedStartSeconds: seen === 0 ? shift.order.slotsOf(journey).at(0)?.seconds : undefined,
    startedSeconds: happenedSeconds.at(0),
    endedSeconds: happenedSeconds.at(1),
    inside: inside.map(idOf),
    unaccountedFor: unaccounted.map(idOf),
  };
}

function phaseOf(shift: Shift, journey: Journey, isNext: boolean, isClear: boolean): ActivityPhase {
  if (journey.seen > 0) return journey.seen === 1 ? 'running' : 'over';
  if (!isNext) return 'waiting';
  const slot = shift.order.slotsOf(journey).at(0);
  if (!slot) return isClear ? 'waiting' : 'clearing';
  if (isClear && hasTurn(shift, journey)) return 'ready';
  return !isClear && slot.seconds <= shift.nowSeconds + CLEARING_SECONDS ? 'clearing' : 'waiting';
}

/** Whether its time has come, and all that goes before it in the order is done. */
function hasTurn(shift: Shift, journey: Journey): boolean {
  const slot = shift.order.slotsOf(journey).at(0);
  return (
    slot !== undefined && (slot.gate?.seconds ?? -Infinity) <= shift.nowSeconds && !awaited(shift, slot.waits)
  );
}

/** As its state says, but quick for the many that are far from it. */
export function isReady(shift: Shift, journey: Journey): boolean {
  return journey.seen === 0 && hasTurn(shift, journey) && activityStateOf(shift, journey).state === 'ready';
}

export function activitiesInHand(shift: Shift): ActivityInHand[] {
  return shift.activities
    .filter((journey) => journey.seen === 1 || isReady(shift, journey))
    .map(({ activity, happenedSeconds }) => ({ activity: activity!, startedSeconds: happenedSeconds.at(0) }));
}

/** As they began, or are expected to. One that is halted has none. */
export function activityStarts(shift: Shift): ScheduledActivity[] {
  return shift.activities.flatMap((journey) => {
    const startSeconds = secondsOf(shift, journey).at(0);
    return startSeconds === undefined ? [] : { id: journey.trip.id, startSeconds };
  });
}
