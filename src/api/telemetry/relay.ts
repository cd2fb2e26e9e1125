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
