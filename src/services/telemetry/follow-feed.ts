// Follows a network's accepted fixes from any server: in order, each once, and none missed.
import type { Unsubscribe } from '../../store/events';
import { feedAdvanced, readPresent, type Condition, type FeedEvent } from '../../store/telemetry/feed';
import { firstSequenceSince, readMoves } from '../../store/telemetry/positions';
import { compareFixes, plainFix, type TrackedFix } from '../../tracking/fix';
import type { Core } from '../core';

const PAGE = 10_000;
const RETRY_MS = 500;
/** Events that are held while catching up. Any more are read from the store afterwards. */
const MAX_HELD = 200;

export interface FeedUpdate {
  /** Keep it, to go on from there later. */
  sequence: number;
  /** Those that moved their vehicles. Each vehicle's are in order of time. */
  fixes: TrackedFix[];
  /** The whole present condition of each vehicle that is listed. After a gap, unchanged ones are listed too. */
  conditions: Condition[];
  /** False while more of the past is to come. */
  isPresent: boolean;
}

/** With `sinceMs`, fixes dated earlier are left out of the past. With neither, the past is each vehicle's latest fix. */
export interface FeedStart {
  afterSequence?: number;
  sinceMs?: number;
}

/** The first update comes even where nothing has been reported. It keeps trying while Postgres is away. */
export function followFeed(
  { store, log }: Core,
  networkId: string,
  start: FeedStart,
  listener: (update: FeedUpdate) => void,
): Unsubscribe {
  let position = start.afterSequence;
  /** Set while catching up. */
  let held: FeedEvent[] | undefined;
  let mayHaveMissed = false;
  let retry: NodeJS.Timeout | undefined;
  let stopped = false;

  const deliver = (update: FeedUpdate): void => {
    position = update.sequence;
    if (!stopped) listener(update);
  };

  const receive = (event: FeedEvent): void => {
    if (held) held = [...held.slice(-MAX_HELD), event];
    else if (event.afterSequence === position) deliver({ ...event, isPresent: true });
    else if (event.sequence > (position ?? -1)) {
      // What comes after the gap, such as a controller's action, must wait for it.
      if (position !== undefined)
        deliver({ sequence: position, fixes: [], conditions: [], isPresent: false });
      void catchUp();
    }
  };

  async function readPast(): Promise<void> {
    const { sequence, vehicles } = await readPresent(store, networkId);
    const conditions = vehicles.map(({ vehicleId, error, connection }) => ({ vehicleId, error, connection }));
    if (position === undefined && start.sinceMs === undefined) {
      const fixes = vehicles.flatMap(({ memory }) => memory.latest ?? []).sort(compareFixes);
      return deliver({ sequence, fixes, conditions, isPresent: true });
    }
    position ??= ((await firstSequenceSince(store, networkId, start.sinceMs ?? 0)) ?? sequence + 1) - 1;
    do {
      const page = {
        afterSequence: position,
        untilSequence: Math.min(sequence, position + PAGE),
        sinceMs: start.sinceMs,
      };
      const fixes = (await readMoves(store, networkId, page)).map(plainFix).sort(compareFixes);
      const isPresent = page.untilSequence === sequence;
      deliver({ sequence: page.untilSequence, fixes, conditions: isPresent ? conditions : [], isPresent });
    } while (position < sequence && !stopped);
  }

  async function catchUp(): Promise<void> {
    mayHaveMissed = true;
    if (held || stopped) return;
    held = [];
    clearTimeout(retry);
    try {
      while (mayHaveMissed && !stopped) {
        mayHaveMissed = false;
        await readPast();
      }
      const events = held;
      held = undefined;
      events.forEach(receive);
    } catch (error) {
      held = undefined;
      if (stopped) return;
      log.warn({ err: error, networkId }, 'Positions could not be read; trying again');
      retry = setTimeout(() => void catchUp(), RETRY_MS);
    }
  }

  const subscriptions = [
    store.events.subscribe(feedAdvanced, networkId, receive),
    store.events.onResync(() => void catchUp()),
  ];
  void catchUp();
  return () => {
    stopped = true;
    clearTimeout(retry);
    for (const unsubscribe of subscriptions) unsubscribe();
  };
}
