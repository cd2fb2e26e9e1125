// Plan against actual, trip by trip.
import { indexById } from '../model/collections';
import { roundUpToStep } from '../model/driving';
import { Network } from '../model/network';
import type { Scenario } from '../model/scenario';
import { endSeconds, startSeconds, type Movement } from '../model/schedule';
import { stopLineWaits } from '../model/stop-lines';

export interface TripTimes {
  startSeconds: number;
  /** Absent, like `cycleSeconds`, until the trip has ended. */
  endSeconds?: number;
  cycleSeconds?: number;
  /** All time beyond driving and the dwell. */
  waitingSeconds: number;
}

export interface TripOutcome {
  tripId: string;
  /** The one that drove it, or else the one that was to. */
  vehicleId: string;
  planned?: TripTimes;
  actual?: TripTimes;
  latenessSeconds?: number;
}

/** `scenario` must list every trip. The planned ones come first, in their order, then those that were added. */
export function tripOutcomes(
  scenario: Scenario,
  planned: readonly Movement[],
  driven: readonly Movement[],
  hasEnded: (trip: Movement) => boolean,
): TripOutcome[] {
  const network = new Network(scenario);
  const [trips, vehicles] = [indexById(scenario.trips), indexById(scenario.vehicles)];
  const { timeStepSeconds } = scenario.rules;

  function timesOf(movement: Movement, isOver: boolean): TripTimes {
    const { visits } = movement;
    const [trip, vehicle] = [trips.get(movement.id), vehicles.get(movement.vehicle)];
    const siteIndex = visits.findIndex(({ node }) => node === trip?.site);
    const dwellSeconds = roundUpToStep(trip?.dwellSeconds ?? 0, timeStepSeconds);
    const waits = [
      ...(trip && vehicle ? stopLineWaits(network, timeStepSeconds, { trip, vehicle, visits }) : []),
      ...visits.map(({ arrive, depart }, at) =>
        Math.max(0, depart - arrive - (at === siteIndex ? dwellSeconds : 0)),
      ),
    ];
    const [start, end] = [startSeconds(movement), endSeconds(movement)];
    return {
      startSeconds: start,
      waitingSeconds: waits.reduce((sum, seconds) => sum + seconds, 0),
      ...(isOver && { endSeconds: end, cycleSeconds: end - start }),
    };
  }

  const [plans, drives] = [indexById(planned), indexById(driven)];
  return [...new Map([...plans, ...drives]).values()].map(({ id, vehicle }) => {
    const [plan, drive] = [plans.get(id), drives.get(id)];
    const isOver = drive !== undefined && drive.visits.at(-1)?.node === trips.get(id)?.to && hasEnded(drive);
    return {
      tripId: id,
      vehicleId: vehicle,
      planned: plan && timesOf(plan, true),
      actual: drive && timesOf(drive, isOver),
      latenessSeconds: plan && isOver ? endSeconds(drive) - endSeconds(plan) : undefined,
    };
  });
}
