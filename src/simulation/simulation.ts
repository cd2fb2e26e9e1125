import { Dispatcher } from '../dispatch/dispatcher';
import type { DispatchPolicy } from '../dispatch/inputs';
import type { Changes } from '../dispatch/outputs';
import { countConflicts, type Conflict, type ConflictCounts } from '../model/conflict';
import { findConflicts } from '../model/find-conflicts';
import { Network } from '../model/network';
import { Random } from '../model/random';
import type { Scenario } from '../model/scenario';
import { makespanSeconds, totalTripSeconds, type Movement, type Schedule } from '../model/schedule';
import { replan } from '../planning/replan';
import { NO_DISTURBANCES, type Disturbances } from './disturbances';
import { Drivers } from './drivers';
import { driveUntil } from './rehearsal';
import { driveByTimetable } from './timetable';

export const POLICIES = ['timetable', 'keep-order', 'repair'] as const;
export type Policy = (typeof POLICIES)[number];

export interface SimulationSettings {
  policy?: Policy;
  disturbances?: Disturbances;
  seed?: number;
  /** Moves of each search for a better order. */
  repairIterations?: number;
}

/** A shift as it was driven. */
export interface Simulation {
  policy: Policy;
  makespanSeconds: number;
  totalTripSeconds: number;
  conflicts: ConflictCounts;
  conflictList: Conflict[];
  /** How often the dispatcher changed the order or the routes to win time. */
  repairs: number;
  /** Trips that were not driven to their end, as nobody could move any more. */
  unfinishedTripIds: string[];
  trips: Movement[];
}

const MOST_REPAIR_ITERATIONS = 1000;
/** The shift is given up when nobody has moved for this long, and nothing that the clock will bring is left. */
const STANDSTILL_SECONDS = 3600;

/** The schedule must be valid. One seed gives one result. */
export function runSimulation(
  scenario: Scenario,
  schedule: Schedule,
  options: SimulationSettings = {},
): Simulation {
  const { policy = 'repair', disturbances = NO_DISTURBANCES, seed = 1 } = options;
  const { repairIterations = Math.min(MOST_REPAIR_ITERATIONS, 20 * schedule.trips.length) } = options;
  const drivers = new Drivers(scenario, { disturbances, seed });
  const outcome =
    policy === 'timetable'
      ? driveByTimetable(scenario, schedule, drivers)
      : driveByDispatch(scenario, schedule, drivers, { policy, random: new Random(seed), repairIterations });

  const driven = new Map(drivers.driven().map((trip) => [trip.id, trip]));
  const trips = schedule.trips.flatMap(({ id, demand }) => {
    const trip = driven.get(id);
    return trip ? [{ ...trip, ...(demand !== undefined && { demand }) }] : [];
  });
  const conflictList = findConflicts(
    new Network(scenario),
    scenario.rules,
    trips,
    drivers.mishaps.roadEvents,
  );
  return {
    policy,
    makespanSeconds: makespanSeconds({ trips }),
    totalTripSeconds: totalTripSeconds({ trips }),
    conflicts: countConflicts(conflictList),
    conflictList,
    repairs: outcome?.repairs ?? 0,
    unfinishedTripIds: outcome?.unfinishedTripIds ?? [],
    trips,
  };
}

function driveByDispatch(
  scenario: Scenario,
  schedule: Schedule,
  drivers: Drivers,
  { policy, random, repairIterations }: { policy: DispatchPolicy; random: Random; repairIterations: number },
): Pick<Simulation, 'repairs' | 'unfinishedTripIds'> {
  const dispatcher = Dispatcher.start(scenario, schedule, { nowSeconds: 0, policy });
  let repairs = 0;
  let lastPermissionSeconds = 0;
  const onChanges = ({ vehiclesToSave, revision }: Changes): Changes | undefined => {
    if (vehiclesToSave.length > 0) lastPermissionSeconds = drivers.nowSeconds;
    if (revision?.cause === 'replan') repairs++;
    const changes = searchAndOffer(dispatcher, drivers.nowSeconds, random, repairIterations);
    if (changes?.revision?.cause === 'replan') repairs++;
    return changes;
  };
  const isAlive = (): boolean =>
    drivers.nowSeconds - lastPermissionSeconds < STANDSTILL_SECONDS ||
    Math.min(drivers.nextMoveSeconds(), dispatcher.nextTickSeconds()) < Infinity;
  while (!dispatcher.isFinished() && isAlive()) {
    driveUntil(dispatcher, drivers, drivers.nowSeconds + STANDSTILL_SECONDS, onChanges);
  }
  return { repairs, unfinishedTripIds: dispatcher.unfinishedTripIds() };
}

/** The background search, done on the spot and limited by its moves. */
export function searchAndOffer(
  dispatcher: Dispatcher,
  nowSeconds: number,
  random: Random,
  iterations: number,
): Changes | undefined {
  if (iterations === 0 || !dispatcher.wantsReplan()) return undefined;
  let moves = 0;
  const context = { random, spend: () => ++moves / iterations, progress: () => moves / iterations };
  const result = replan(dispatcher.replanRequest(), context);
  return result && dispatcher.offer(result.trips, nowSeconds);
}
