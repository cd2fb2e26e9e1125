// An activity starts and ends on a person's word, and never by the clock.
import { InputError, type Fault } from '../../model/fault';
import { listed } from '../../model/words';
import { isFinished, type Journey } from '../journey';
import { awaited, permit, withdrawUnsafe } from '../permissions';
import { rearrange } from '../repair/rearrange';
import type { Shift } from '../shift';
import { activityStateOf } from '../views/activities';
import { unknown } from './names';

const PATH = ['activityId'];

export function startActivity(shift: Shift, id: string, reason?: string): string {
  const journey = activityNamed(shift, id);
  if (journey.seen > 0)
    throw InputError.of(
      'TOO_LATE',
      `Activity "${id}" ${isFinished(journey) ? 'is over' : 'has begun'} already.`,
      PATH,
    );
  const objections = objectionsTo(shift, journey);
  const isOverruled = objections.length > 0;
  if (isOverruled && !reason?.trim()) throw new InputError(objections);
  if (isOverruled) shift.updateJourney(journey, { overruled: reason });
  happen(shift, journey, isOverruled);
  const against = objections.map(({ message }) => message.split(' To start it')[0]).join(' ');
  return `Activity ${id} was started${isOverruled ? ` against Adit's advice (${against})` : ''}`;
}

export function endActivity(shift: Shift, id: string, reason?: string): string {
  const journey = activityNamed(shift, id);
  if (isFinished(journey)) throw InputError.of('TOO_LATE', `Activity "${id}" is over already.`, PATH);
  if (journey.seen === 1) {
    happen(shift, journey, false);
    return `Activity ${id} has ended`;
  }
  if (!reason?.trim()) {
    const message = `Activity "${id}" has not been started. To count it as over all the same, give a reason.`;
    throw InputError.of('NOT_STARTED', message, PATH);
  }
  const seconds = [shift.nowSeconds, shift.nowSeconds];
  const times = { permittedSeconds: seconds, happenedSeconds: seconds, provenSeconds: seconds };
  shift.updateJourney(journey, {
    seen: 2,
    cleared: 2,
    permitted: 2,
    ...times,
    halted: false,
    waiting: undefined,
    overruled: reason,
  });
  rearrange(shift);
  return `Activity ${id} was counted as over without being started`;
}

function objectionsTo(shift: Shift, journey: Journey): Fault[] {
  const { id, inside, unaccountedFor, waitsFor } = activityStateOf(shift, journey);
  const faults: Fault[] = [];
  const object = (code: string, words: string): number =>
    faults.push({ code, message: `${words}. To start it all the same, give a reason.`, path: PATH });
  const who = [
    ...(inside.length > 0 ? [`${listed(inside)} ${inside.length > 1 ? 'are' : 'is'} inside`] : []),
    ...(unaccountedFor.length > 0 ? [`${listed(unaccountedFor)} may be inside`] : []),
  ];
  if (who.length > 0) object('ZONE_NOT_CLEAR', `The zone of "${id}" is not clear: ${who.join('; ')}`);
  if (waitsFor.length > 0)
    object(
      'NOT_READY',
      `"${id}" comes after ${listed(waitsFor)}, which ${waitsFor.length > 1 ? 'are' : 'is'} not over`,
    );
  if (shift.directions.evacuation) object('NOT_READY', 'An evacuation is under way');
  return faults;
}

/** Notes its next move as made now. In its turn that keeps the order, and out of turn it needs a new one. */
function happen(shift: Shift, journey: Journey, isOverruled: boolean): void {
  const { seen: event, happenedSeconds } = journey;
  const slot = shift.order.slotsOf(journey).at(event);
  const isInTurn = slot !== undefined && !isOverruled && !awaited(shift, slot.waits);
  const seconds = [...happenedSeconds, shift.nowSeconds];
  permit(shift, journey, event + 1, shift.nowSeconds);
  const progress = { seen: event + 1, cleared: event + 1, happenedSeconds: seconds, provenSeconds: seconds };
  shift.updateJourney(journey, { ...progress, halted: false, waiting: undefined });
  shift.extendHistory([{ journey, event, end: event + 1 }]);
  shift.timesAreStale = shift.disturbed = true;
  if (isInTurn) return shift.order.noteSeen(slot);
  withdrawUnsafe(shift);
  rearrange(shift);
}

function activityNamed(shift: Shift, id: string): Journey {
  const journey = shift.activities.find(({ trip }) => trip.id === id);
  if (!journey)
    throw unknown(
      'activity',
      id,
      shift.activities.map(({ trip }) => trip.id),
      PATH,
    );
  return journey;
}
