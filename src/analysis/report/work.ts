// A shift's work, as planned or as done, in one form. So both are counted by the same rules.
import type { RouteStop } from '../../dispatch/outputs';
import { indexById } from '../../model/collections';
import { startsLoaded, stopIndexes, stopsOf } from '../../model/stops';
import { tripsOf } from '../../model/trips';
import type { RecordedTrip, ShiftRecord } from './record';

export type CountedWork = Pick<ShiftRecord, 'problem' | 'trips' | 'activities' | 'untilSeconds'>;

/** All of the plan, but with the end of the record. */
export function plannedWork({
  problem,
  planned: { scenario, schedule },
  untilSeconds,
}: ShiftRecord): CountedWork {
  const trips = tripsOf(scenario, schedule).flatMap((trip, at): RecordedTrip[] => {
    if (!trip) return [];
    const { visits, demand } = schedule.trips[at];
    const written = stopsOf(trip);
    const route = visits.map(({ node }) => node);
    const stops = stopIndexes(written, route).map((index, stop): RouteStop => ({ ...written[stop], index }));
    const state = { isOver: true, isCancelled: false, isErrand: false };
    return [
      { trip, job: demand ?? trip.id, demand, stops, visits, startsLoaded: startsLoaded(trip), ...state },
    ];
  });
  const starts = indexById(schedule.activities ?? []);
  const activities = problem.activities.map((activity) => {
    const startSeconds = starts.get(activity.id)?.startSeconds ?? 0;
    return { activity, startSeconds, endSeconds: startSeconds + activity.durationSeconds };
  });
  return { problem, trips, activities, untilSeconds };
}

export type LoadDirection = 'out' | 'in';

/** For each of a trip's stops: whether a load is taken out from there, or brought in. */
export function directionsOf(
  { problem }: CountedWork,
  { trip }: RecordedTrip,
): (LoadDirection | undefined)[] {
  const { kind, capacity } = problem.vehicle(trip.vehicle);
  // A drill rig leaves "loaded" too, as every trip does that doesn't say otherwise.
  const takesOut = kind === 'muck' || capacity !== undefined;
  return stopsOf(trip).map(({ leavesLoaded }, at, stops) => {
    const arrivesLoaded = at === 0 ? startsLoaded(trip) : stops[at - 1].leavesLoaded;
    if (kind === 'personnel' || leavesLoaded === arrivesLoaded) return undefined;
    if (!leavesLoaded) return 'in';
    return takesOut ? 'out' : undefined;
  });
}

/** False for what the shift before has counted. */
export function isOwn({ isTakenOver, addedSeconds = 0 }: RecordedTrip, atSeconds: number): boolean {
  return !isTakenOver || atSeconds > Math.round(addedSeconds);
}
