// Following a schedule cheaply: the whole once, and then only the trips that changed.
import { indexById } from '../../model/collections';
import { InputError } from '../../model/fault';
import type { Scenario } from '../../model/scenario';
import type { Movement } from '../../model/schedule';
import { loadRevisedTrips } from '../../store/shifts/revisions';
import { isSameRoute, movesBetween } from '../../store/shifts/schedule-patch';
import type { Dependencies } from '../dependencies';
import { revisedSchedule } from './revised';
import { watchNews, type Watched } from './watches';

export interface ScheduleChange {
  revision: number;
  isWhole: boolean;
  scenario: Scenario;
  changedTrips: Movement[];
  retimings: { tripId: string; moves: number[] }[];
  removedTripIds: string[];
}

interface Choice {
  vehicleIds?: string[];
  withRetimings?: boolean;
}

export interface ScheduleFollowing extends Choice {
  shiftId: string;
  /** The revision that the subscriber holds. */
  afterRevision?: number;
}

// Subscribers that ask the same get one frozen change, whose answer is then worked out once.
const changes = new WeakMap<Movement[], Map<string, ScheduleChange>>();

export async function watchSchedule(
  deps: Dependencies,
  { shiftId, afterRevision, ...choice }: ScheduleFollowing,
): Watched<ScheduleChange> {
  const { revision: latest } = await deps.shiftStates.fresh(shiftId);
  if (afterRevision !== undefined && (afterRevision < 0 || afterRevision > latest))
    throw InputError.of('INVALID_VALUE', `"afterRevision" must be from 0 to ${latest}.`, ['afterRevision']);
  let held =
    afterRevision === undefined
      ? undefined
      : { revision: afterRevision, trips: await loadRevisedTrips(deps.store, shiftId, afterRevision) };
  let isFirst = true;

  return watchNews(deps, shiftId, async (shift) => {
    const { revision } = shift;
    // A state that was read before the subscriber's revision was stored is no news.
    if (held && revision < held.revision + (isFirst ? 0 : 1)) return [];
    const { scenario, trips } = await revisedSchedule(deps.store, shift);
    const known = changes.get(trips) ?? new Map<string, ScheduleChange>();
    const question = JSON.stringify([revision, held?.revision, choice]);
    const change =
      known.get(question) ?? Object.freeze({ revision, scenario, ...difference(held?.trips, trips, choice) });
    changes.set(trips, known.set(question, change));
    const count = change.changedTrips.length + change.retimings.length + change.removedTripIds.length;
    const hasNews = isFirst || count > 0;
    [held, isFirst] = [{ revision, trips }, false];
    return hasNews ? [change] : [];
  });
}

function difference(
  heldTrips: Movement[] | undefined,
  trips: Movement[],
  { vehicleIds, withRetimings }: Choice,
): Omit<ScheduleChange, 'revision' | 'scenario'> {
  const [before, now] = [heldTrips ?? [], trips].map((all) =>
    indexById(vehicleIds ? all.filter(({ vehicle }) => vehicleIds.includes(vehicle)) : all),
  );
  const changedTrips: Movement[] = [];
  const retimings: ScheduleChange['retimings'] = [];
  for (const trip of now.values()) {
    const old = before.get(trip.id);
    if (old === trip) continue;
    const isKept = old?.vehicle === trip.vehicle && isSameRoute(old.visits, trip.visits);
    const moves = isKept ? movesBetween(old.visits, trip.visits) : undefined;
    if (moves?.length === 0) continue;
    if (moves && withRetimings) retimings.push({ tripId: trip.id, moves });
    else changedTrips.push(trip);
  }
  const removedTripIds = [...before.keys()].filter((id) => !now.has(id));
  return { isWhole: !heldTrips, changedTrips, retimings, removedTripIds };
}
