// The present of each followed network, held once for all of this server's subscribers.
import { compareIds } from '../../model/collections';
import type { Unsubscribe } from '../../store/events';
import { networkChanged } from '../../store/networks';
import type { Condition } from '../../store/telemetry/feed';
import type { TrackedFix } from '../../tracking/fix';
import type { Core } from '../core';
import { watch } from '../watch';
import { followFeed, type FeedUpdate } from './follow-feed';
import { positionOf, type ReportedPosition } from './position';

/** Changes are sent at most this often. A message costs far more than a position in it. */
const FRAME_MS = 25;

export class LivePositions {
  private readonly boards = new Map<string, Board>();

  readonly stop: Unsubscribe;

  constructor(private readonly core: Core) {
    // A rename changes the present without a fix, so later subscribers get a board that is read afresh.
    this.stop = core.store.events.subscribeToAll(
      networkChanged,
      (_, networkId) => void this.boards.delete(networkId),
    );
  }

  /** Every vehicle's latest position, and then those that have changed since the list before. */
  watch(networkId: string): Promise<AsyncIterableIterator<readonly ReportedPosition[]>> {
    const board = this.boards.get(networkId) ?? new Board(this.core, networkId);
    this.boards.set(networkId, board);
    let sentFrame = -1;
    return watch(this.core.store.events, {
      listen: (wake) => {
        board.wakers.add(wake);
        return () => {
          board.wakers.delete(wake);
          if (board.wakers.size > 0) return;
          board.close();
          if (this.boards.get(networkId) === board) this.boards.delete(networkId);
        };
      },
      read: async () => {
        await board.ready;
        const positions = board.changedSince(sentFrame);
        const isFirst = sentFrame < 0;
        sentFrame = board.frame;
        return isFirst || positions.length > 0 ? [positions] : [];
      },
    });
  }
}

class Board {
  readonly wakers = new Set<() => void>();
  readonly ready: Promise<void>;
  frame = 0;
  private readonly shown = new Map<string, { position: ReportedPosition; frame: number }>();
  private readonly fixes = new Map<string, TrackedFix>();
  private readonly conditions = new Map<string, Condition>();
  private readonly changed = new Set<string>();
  /** Subscribers that keep up get the very same list, so that a transport can prepare it once. */
  private readonly lists = new Map<number, readonly ReportedPosition[]>();
  private pause?: NodeJS.Timeout;
  private unfollow?: Unsubscribe;

  constructor(core: Core, networkId: string) {
    this.ready = new Promise((resolve) => {
      this.unfollow = followFeed(core, networkId, {}, (update) => {
        this.take(update);
        resolve();
      });
    });
  }

  changedSince(frame: number): readonly ReportedPosition[] {
    const list =
      this.lists.get(frame) ??
      [...this.shown.values()]
        .filter((entry) => entry.frame > frame)
        .map(({ position }) => position)
        .sort((a, b) => compareIds(a.vehicleId, b.vehicleId));
    this.lists.set(frame, Object.freeze(list));
    return list;
  }

  close(): void {
    this.unfollow?.();
    clearTimeout(this.pause);
  }

  private take({ fixes, conditions }: FeedUpdate): void {
    for (const fix of fixes) this.fixes.set(fix.vehicleId, fix);
    for (const condition of conditions) this.conditions.set(condition.vehicleId, condition);
    for (const { vehicleId } of [...fixes, ...conditions]) this.changed.add(vehicleId);
    if (!this.pause) this.show();
  }

  private show(): void {
    this.pause = undefined;
    if (this.changed.size === 0) return;
    this.frame++;
    for (const vehicleId of this.changed) {
      const fix = this.fixes.get(vehicleId);
      if (fix)
        this.shown.set(vehicleId, {
          position: positionOf(fix, this.conditions.get(vehicleId)),
          frame: this.frame,
        });
    }
    this.changed.clear();
    this.lists.clear();
    this.pause = setTimeout(() => this.show(), FRAME_MS);
    for (const wake of this.wakers) wake();
  }
}
