// Subscriptions to shifts. Each sends what holds now, and then the latest of what has changed.
import { loadAlerts, shiftChanged, type ShiftState, type StoredAlert } from '../../store/shifts/shifts';
import type { Dependencies } from '../dependencies';
import { watch, watchState } from '../watch';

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

/** The open alerts, then each alert as it is raised, acknowledged or cleared. */
export function watchAlerts(deps: Dependencies, shiftId: string): Watched<StoredAlert> {
  let sent = new Map<string, StoredAlert>();
  return watchNews(deps, shiftId, async ({ openAlerts }) => {
    const open = new Map(openAlerts.map((alert) => [alert.id, alert]));
    const clearedIds = [...sent.keys()].filter((id) => !open.has(id));
    const cleared = clearedIds.length > 0 ? await loadAlerts(deps.store, clearedIds) : [];
    const changed = openAlerts.filter(
      ({ id, acknowledgedBy }) => sent.get(id)?.acknowledgedBy !== acknowledgedBy,
    );
    sent = open;
    return [...cleared, ...changed];
  });
}
