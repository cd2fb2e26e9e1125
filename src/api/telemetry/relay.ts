/**
 * Hands over each item of a subscription, and asks for the next only when the last has been sent. So a slow client gets
 * the latest state, and nothing piles up. Call what this gives to end it.
 */
export function relay<Item>(
  items: AsyncIterableIterator<Item>,
  send: (item: Item) => Promise<unknown> | undefined,
  onEnd: (error?: unknown) => void,
): () => void {
  const stop = (): void => void items.return?.();
  (async () => {
    for await (const item of items) await send(item);
  })().then(
    () => onEnd(),
    (error: unknown) => {
      stop();
      onEnd(error);
    },
  );
  return stop;
}

/** Unlike a generator, it can be ended while it waits for an item. */
export function mapItems<Item, Mapped>(
  items: AsyncIterableIterator<Item>,
  map: (item: Item) => Mapped | Promise<Mapped>,
): AsyncIterableIterator<Mapped> {
  const mapped = async (next: IteratorResult<Item>): Promise<IteratorResult<Mapped>> =>
    next.done ? next : { value: await map(next.value) };
  return {
    next: () => items.next().then(mapped),
    return: items.return && (() => items.return!().then(mapped)),
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
