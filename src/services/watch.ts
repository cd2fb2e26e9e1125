// What every subscription is made of. A change only marks the state as stale, and the state is read when the
// subscriber is ready for it, so a slow subscriber gets the latest state and no queue builds up.
import type { EventBus, Unsubscribe } from '../store/events';
import { isOutage } from '../store/pool';

const RETRY_MS = 1000;

const openWatches = new Set<object>();

/** In this process. */
export function openWatchCount(): number {
  return openWatches.size;
}

export interface Source<Item> {
  /** Starts listening. `wake` is to be called whenever `read` may give something new. */
  listen: (wake: () => void) => Unsubscribe | Unsubscribe[];
  /** What to send now: at first the current state, later what has changed. May be empty. */
  read: () => Item[] | Promise<Item[]>;
  /** Asked after each read. True ends the subscription, once what was read is sent. */
  isOver?: () => boolean;
}

/** The first read is made before this returns, so that its error, such as an unknown id, refuses the subscription. */
export async function watch<Item>(
  events: EventBus,
  source: Source<Item>,
): Promise<AsyncIterableIterator<Item>> {
  const watcher = new Watcher(events, source);
  await watcher.read();
  return watcher;
}

export interface StateSource<State> extends Pick<Source<State>, 'listen'> {
  read: () => State | Promise<State>;
  /** With this, a state whose version is that of the last one is not sent again. */
  versionOf?: (state: State) => unknown;
  isFinal?: (state: State) => boolean;
}

/** `watch` for one thing that is sent whole. */
export function watchState<State>(
  events: EventBus,
  { listen, read, versionOf, isFinal }: StateSource<State>,
): Promise<AsyncIterableIterator<State>> {
  let sentVersion: unknown = Symbol('nothing sent');
  let isOver = false;
  return watch(events, {
    listen,
    isOver: () => isOver,
    async read() {
      const state = await read();
      isOver = isFinal?.(state) ?? false;
      if (versionOf && versionOf(state) === sentVersion) return [];
      sentVersion = versionOf?.(state);
      return [state];
    },
  });
}

// Not a generator: one that is waiting can't be ended until the next event, and would keep its listeners until then.
class Watcher<Item> implements AsyncIterableIterator<Item> {
  private unsent: Iterator<Item> = [].values();
  private isStale = false;
  private isClosed = false;
  private hasRead = false;
  private resume?: () => void;
  private retry?: NodeJS.Timeout;
  private readonly subscriptions: Unsubscribe[];

  constructor(
    events: EventBus,
    private readonly source: Source<Item>,
  ) {
    // Listening begins before the first read, so that nothing falls between the two.
    this.subscriptions = [events.onResync(this.wake), source.listen(this.wake)].flat();
    openWatches.add(this);
  }

  async read(): Promise<void> {
    this.isStale = false;
    try {
      this.unsent = (await this.source.read()).values();
      this.hasRead = true;
      if (this.source.isOver?.()) this.close();
    } catch (error) {
      if (this.hasRead && isOutage(error)) {
        clearTimeout(this.retry);
        this.retry = setTimeout(this.wake, RETRY_MS).unref();
        return;
      }
      this.close();
      throw error;
    }
  }

  async next(): Promise<IteratorResult<Item>> {
    for (;;) {
      const next = this.unsent.next();
      if (!next.done || this.isClosed) return next;
      if (this.isStale) await this.read();
      else await new Promise<void>((resolve) => (this.resume = resolve));
    }
  }

  return(): Promise<IteratorResult<Item>> {
    this.unsent = [].values();
    this.close();
    return Promise.resolve({ done: true, value: undefined });
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  private readonly wake = (): void => {
    this.isStale = true;
    this.resume?.();
  };

  private close(): void {
    this.isClosed = true;
    openWatches.delete(this);
    clearTimeout(this.retry);
    for (const unsubscribe of this.subscriptions.splice(0)) unsubscribe();
    this.resume?.();
  }
}
