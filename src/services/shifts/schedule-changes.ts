// Following a schedule cheaply: the whole once, and then only the trips that changed.
import { isDeepStrictEqual } from 'node:util';
import { indexById } from '../../model/collections';
import { InputError } from '../../model/fault';
import type { Scenario } from '../../model/scenario';
import type { Movement } from '../../model/schedule';
import { loadRevisedTrips } from '../../store/shifts/revisions';
import type { Dependencies } from '../dependencies';
import { revisedSchedule } from './revised';
import { watchNews, type Watched } from './watches';

export interface ScheduleChange {
  revision: number;
  isWhole: boolean;
  scenario: Scenario;
  changedTrips: Movement[];
  removedTripIds: string[];
}

export interface ScheduleFollowing {
  shiftId: string;
  vehicleIds?: string[];
  /** The revision that the subscriber holds. */
  afterRevision?: number;
}

export async function watchSchedule(
  deps: Dependencies,
  { shiftId, vehicleIds, afterRevision }: ScheduleFollowing,
): Watched<ScheduleChange> {
  const { revision: latest } = await deps.shiftStates.fresh(shiftId);
  if (afterRevision !== undefined && (afterRevision < 0 || afterRevision > latest))
    throw InputError.of('INVALID_VALUE', `"afterRevision" must be from 0 to ${latest}.`, ['afterRevision']);
  const chosen = (trips: Movement[]): Map<string, Movement> =>
    indexById(vehicleIds ? trips.filter(({ vehicle }) => vehicleIds.includes(vehicle)) : trips);
  let held =
    afterRevision === undefined
      ? undefined
      : chosen(await loadRevisedTrips(deps.store, shiftId, afterRevision));
  let readRevision: number | undefined;

  return watchNews(deps, shiftId, async (shift) => {
    const { revision } = shift;
    if (revision === readRevision) return [];
    const { scenario, trips } = await revisedSchedule(deps.store, shift);
    const [before, now, isFirst] = [held, chosen(trips), readRevision === undefined];
    [held, readRevision] = [now, revision];
    const changedTrips = [...now.values()].filter((trip) => !isDeepStrictEqual(trip, before?.get(trip.id)));
    const removedTripIds = [...(before?.keys() ?? [])].filter((id) => !now.has(id));
    const hasNews = isFirst || changedTrips.length + removedTripIds.length > 0;
    return hasNews ? [{ revision, isWhole: !before, scenario, changedTrips, removedTripIds }] : [];
  });
}
