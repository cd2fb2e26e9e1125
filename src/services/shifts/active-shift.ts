import type { Unsubscribe } from '../../store/events';
import { isOutage } from '../../store/pool';
import { activeShiftIdOf, shiftChanged, shiftsChanged, type ShiftState } from '../../store/shifts/shifts';
import type { Dependencies } from '../dependencies';
import { watch } from '../watch';
import { statusTick } from './dispatch-status';

/**
 * Follows a network's real shifts from one to the next, and sends what `news` makes of each state; it gets none while
 * there is no shift. It begins and goes on without Postgres.
 */
export function watchActiveShift<Item>(
  { store, shiftStates }: Dependencies,
  networkId: string,
  news: (state?: ShiftState) => Item[] | Promise<Item[]>,
): Promise<AsyncIterableIterator<Item>> {
  const { events } = store;
  let shiftId: string | undefined;
  let mustLookUp = true;
  let hasSent = false;

  async function fromStore(): Promise<Item[]> {
    if (mustLookUp) {
      mustLookUp = false;
      shiftId = await activeShiftIdOf(store, networkId);
    }
    return news(shiftId ? await shiftStates.current(shiftId) : undefined);
  }

  /** A cab that was listening keeps its last limit. One that has just come may have missed a withdrawal, and waits. */
  function fromMemory(): Item[] | Promise<Item[]> {
    mustLookUp = true;
    shiftId ??= shiftStates.statuses.lastShiftIdOf(networkId);
    const halt = shiftId ? shiftStates.haltOf(shiftId, { evenIfNotAsked: !hasSent }) : undefined;
    return halt || !hasSent ? news(halt) : [];
  }

  return watch(events, {
    listen(wake): Unsubscribe[] {
      const lookUpAgain = (): void => {
        mustLookUp = true;
        wake();
      };
      return [
        events.subscribe(shiftsChanged, networkId, lookUpAgain),
        events.onResync(lookUpAgain),
        events.subscribeToAll(statusTick, () => mustLookUp && wake()),
        events.subscribeToAll(shiftChanged, (_, changedId) => changedId === shiftId && wake()),
      ];
    },
    async read() {
      const items = await (!events.isConnected
        ? fromMemory()
        : fromStore().catch((error: unknown) => {
            if (!isOutage(error)) throw error;
            return fromMemory();
          }));
      hasSent = true;
      return items;
    },
  });
}
