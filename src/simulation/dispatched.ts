// A whole shift under the dispatcher, with the background search done on the spot.
import type { Dispatcher } from '../dispatch/dispatcher';
import type { Changes } from '../dispatch/outputs';
import type { Random } from '../model/random';
import { replan } from '../planning/replan';
import type { SimulatedFleet } from './fleet';
import { driveUntil } from './rehearsal';

export interface DispatchedRun {
  /** How often the dispatcher changed the order or the routes to win time. */
  repairs: number;
  /** How many alerts of each kind it raised. */
  alerts: Record<string, number>;
  /** Trips that were not driven to their end, as nobody could move any more. */
  unfinishedTripIds: string[];
}

/** The shift is given up when nobody has moved for this long, and nothing that the clock will bring is left. */
const STANDSTILL_SECONDS = 3600;
/** Or when the clock has brought so many things, and still nobody has moved. */
const MOST_IDLE_WAITS = 8;
/** Or when vehicles have driven so many times their routes, and so go round in circles. */
const MOST_DETOUR_FACTOR = 10;

export function driveByDispatch(
  dispatcher: Dispatcher,
  fleet: SimulatedFleet,
  random: Random,
  repairIterations: number,
): DispatchedRun {
  let repairs = 0;
  const alerts: DispatchedRun['alerts'] = {};
  const note = (changes: Changes | undefined): Changes | undefined => {
    if (changes?.revision?.cause === 'replan') repairs++;
    for (const { kind } of changes?.raisedAlerts ?? []) alerts[kind] = (alerts[kind] ?? 0) + 1;
    return changes;
  };
  const onChanges = (changes: Changes): Changes | undefined => {
    note(changes);
    return note(searchAndOffer(dispatcher, fleet.nowSeconds, random, repairIterations));
  };
  const progress = (): number =>
    fleet.driven().reduce((sum, { visits }) => sum + visits.length, fleet.foreman.done.size);
  const mostProgress =
    MOST_DETOUR_FACTOR *
    dispatcher
      .schedule()
      .trips.reduce((sum, { visits }) => sum + visits.length, 10 + fleet.problem.activities.length);
  for (let idleWaits = 0, awaitedSeconds = 0; !dispatcher.isFinished();) {
    const before = progress();
    driveUntil(dispatcher, fleet, fleet.nowSeconds + STANDSTILL_SECONDS, onChanges);
    if (progress() > mostProgress) break;
    if (progress() > before) idleWaits = 0;
    else if (fleet.nowSeconds > Math.max(awaitedSeconds, fleet.mishaps.lastSeconds)) {
      awaitedSeconds = Math.min(
        fleet.nextMoveSeconds(),
        dispatcher.nextTickSeconds(),
        fleet.foreman.nextSeconds,
      );
      if (awaitedSeconds === Infinity || ++idleWaits > MOST_IDLE_WAITS) break;
    }
  }
  return { repairs, alerts, unfinishedTripIds: dispatcher.unfinishedTripIds() };
}

/** The background search, done on the spot and limited by its moves. */
export function searchAndOffer(
  dispatcher: Dispatcher,
  nowSeconds: number,
  random: Random,
  usualIterations: number,
): Changes | undefined {
  const iterations = usualIterations && Math.ceil(usualIterations * dispatcher.replanEffort());
  if (iterations === 0) return undefined;
  let moves = 0;
  const context = { random, spend: () => ++moves / iterations, progress: () => moves / iterations };
  const result = replan(dispatcher.replanRequest(), context);
  return result && dispatcher.offer(result.trips, nowSeconds, result.activities);
}
