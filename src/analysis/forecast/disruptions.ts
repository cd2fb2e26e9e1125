// What is out of the ordinary in a shift, in words that can stand as the cause of a delay.
import { describePlace, isInTrouble, type FleetVehicle } from '../../dispatch/fleet';
import type { Shift } from '../../dispatch/shift';
import type { Restriction } from '../../model/restriction';

export interface Disruption {
  /** The same for as long as it lasts. */
  key: string;
  words: string;
  /** A vehicle that stands, or an activity that overruns, costs more for as long as it does. All else costs once. */
  userId?: string;
  /** Nobody chose it, so more of its sort are to be expected. */
  isMishap?: boolean;
}

export function isAmong(disruptions: readonly Disruption[], { key }: Disruption): boolean {
  return disruptions.some((other) => other.key === key);
}

/** Other disruptions change the work too, so this is named only where it came alone. */
export const WORK_CHANGED = 'a change to the work';

const RESTRICTION_WORDS: Record<Restriction['type'], string> = {
  close: 'the closure of',
  narrow: 'the narrowing of',
  limitSpeed: 'the speed limit on',
};

export function disruptionsOf(shift: Shift): Disruption[] {
  const { allStopped, evacuation, demands, droppedTripIds } = shift.directions;
  const overrunning = shift.activities.filter(
    ({ seen, happenedSeconds, activity }) =>
      seen === 1 && shift.nowSeconds > happenedSeconds[0] + activity!.durationSeconds,
  );
  const work = [shift.journeys.length, demands.length, droppedTripIds.length];
  return [
    ...(allStopped ? [{ key: 'allStopped', words: 'the stop of all vehicles' }] : []),
    ...(evacuation ? [{ key: 'evacuation', words: 'the evacuation' }] : []),
    ...[...shift.vehicles.values()].flatMap((vehicle) => disruptionBy(vehicle) ?? []),
    ...shift.roadway.inForce.map(({ type, from, to, untilSeconds }) => ({
      key: JSON.stringify([type, from, to, untilSeconds]),
      words: `${RESTRICTION_WORDS[type]} ${from} – ${to}`,
      isMishap: type === 'close',
    })),
    ...overrunning.map(({ trip }) => ({
      key: `overrun:${trip.id}`,
      words: `the overrun of ${trip.id}`,
      userId: trip.vehicle,
    })),
    { key: `work:${work.join()}`, words: WORK_CHANGED },
  ];
}

function disruptionBy(vehicle: FleetVehicle): Disruption | undefined {
  const { spec, inService, held, stall, place } = vehicle;
  if (!inService) return { key: `out:${spec.id}`, words: `vehicle ${spec.id} being out of service` };
  if (!stall) return undefined;
  const state = held ? 'being held' : isInTrouble(vehicle) ? 'being in trouble' : 'standing';
  const words = `vehicle ${spec.id} ${state}${place ? ` ${describePlace(place)}` : ''}`;
  return { key: `stall:${spec.id}`, words, userId: spec.id, isMishap: !held };
}
