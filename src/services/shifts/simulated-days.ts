// Drives made-up days in memory, a little at a time, so that real shifts don't wait for it.
import { setImmediate as pause } from 'node:timers/promises';
import { Dispatcher } from '../../dispatch/dispatcher';
import type { PredictedConflict } from '../../dispatch/outputs';
import { makespanSeconds, type Movement } from '../../model/schedule';
import { movementsOf } from '../../model/trips';
import { parseDisturbances } from '../../simulation/disturbances';
import { driveUntil, fleetFor } from '../../simulation/rehearsal';
import { runSimulation } from '../../simulation/simulation';
import type { StoredSchedule } from '../../store/schedules';
import { UnsavedChanges, type Progress } from '../../store/shifts/progress';

const NOISE = { speedNoise: 0.15, dwellNoise: 0.3 };
const SLICE_SECONDS = 60;
/** So that it is over before the next begins. */
export const LONGEST_DAY_SECONDS = 22 * 3600;

export interface SimulatedDay {
  startsAt: Date;
  driven: Movement[];
  /** Absent on a day with no dispatch. */
  shift?: { progress: Progress; predictions: PredictedConflict[]; isFinished: boolean };
}

/** Drivers keep to the timetable as well as they can, and nobody keeps them apart. */
export async function undispatchedDay(
  { scenario, schedule }: StoredSchedule,
  startsAt: Date,
  seed: number,
): Promise<SimulatedDay> {
  await pause();
  const options = { policy: 'timetable', seed, disturbances: parseDisturbances(NOISE, scenario) } as const;
  return { startsAt, driven: movementsOf(scenario, runSimulation(scenario, schedule, options)) };
}

export async function dispatchedDay(
  { scenario, schedule }: StoredSchedule,
  startsAt: Date,
  seed: number,
): Promise<SimulatedDay> {
  const dispatcher = Dispatcher.start(scenario, schedule, { nowSeconds: 0 });
  const changes = UnsavedChanges.ofNew(dispatcher, scenario);
  const fleet = fleetFor(scenario, dispatcher, {
    disturbances: parseDisturbances(NOISE, scenario),
    seed,
    nowSeconds: 0,
  });
  const predictions = new Map<string, PredictedConflict>();
  let seconds = 0;
  while (!dispatcher.isFinished() && seconds < LONGEST_DAY_SECONDS) {
    driveUntil(dispatcher, fleet, (seconds += SLICE_SECONDS), (change) => changes.add(change));
    if (seconds % (10 * SLICE_SECONDS) === SLICE_SECONDS)
      for (const conflict of dispatcher.predictedConflicts()) predictions.set(conflict.key, conflict);
    await pause();
  }
  const isFinished = dispatcher.isFinished();
  const trips: Movement[] = dispatcher.schedule().trips;
  return {
    startsAt,
    driven: trips.map((trip) => ({
      ...trip,
      visits: trip.visits.filter(({ depart }) => isFinished || depart <= seconds),
    })),
    shift: {
      progress: changes.take(isFinished ? makespanSeconds({ trips }) : seconds),
      predictions: [...predictions.values()],
      isFinished,
    },
  };
}
