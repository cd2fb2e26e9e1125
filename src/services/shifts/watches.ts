// Subscriptions to shifts. Each sends what holds now, and then the latest of what has changed.
import { indexById } from '../../model/collections';
import { alertsById, shiftChanged, type ShiftState, type StoredAlert } from '../../store/shifts/shifts';
import type { Dependencies } from '../dependencies';
import { watch, watchState } from '../watch';
import { watchActiveShift } from './active-shift';

export type Watched<Item> = Promise<AsyncIterableIterator<Item>>;

export function watchShift(
  { store: { events }, shiftStates }: Dependencies,
  shiftId: string,
): Watched<ShiftState> {
  return watchState(events, {
    listen: (wake) => events.subscribe(shiftChanged, shiftId, wake),
    read: () => shiftStates.current(shiftId),
    versionOf: (state) => state,
    isFinal: ({ status }) => status !== 'ACTIVE',
  });
}

/** Follows one shift to its end, and sends what `news` makes of each state. */
export function watchNews<Item>(
  { store: { events }, shiftStates }: Dependencies,
  shiftId: string,
  news: (state: ShiftState) => Item[] | Promise<Item[]>,
): Watched<Item> {
  let isOver = false;
  return watch(events, {
    listen: (wake) => events.subscribe(shiftChanged, shiftId, wake),
    isOver: () => isOver,
    async read() {
      const state = await shiftStates.current(shiftId);
      const items = await news(state);
      isOver = state.status !== 'ACTIVE';
      return items;
    },
  });
}

/** Gives a function that tells the open alerts, then each alert as it is raised, acknowledged or cleared. */
function alertNews({ store }: Dependencies): (state?: ShiftState) => Promise<StoredAlert[]> {
  let sent = new Map<string, StoredAlert>();
  return async (state) => {
    const open = indexById(state?.openAlerts ?? []);
    const clearedIds = [...sent.keys()].filter((id) => !open.has(id));
    const cleared = clearedIds.length > 0 ? (await alertsById(store, clearedIds)).values() : [];
    const changed = [...open.values()].filter(
      ({ id, acknowledgedBy }) => sent.get(id)?.acknowledgedBy !== acknowledgedBy,
    );
    sent = open;
    return [...cleared, ...changed];
  };
}

export function watchAlerts(deps: Dependencies, shiftId: string): Watched<StoredAlert> {
  return watchNews(deps, shiftId, alertNews(deps));
}

export function watchNetworkAlerts(deps: Dependencies, networkId: string): Watched<StoredAlert> {
  return watchActiveShift(deps, networkId, alertNews(deps));
}
