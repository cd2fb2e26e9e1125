/** Unlike a generator, it can be ended while it waits for an item. */
export function mapItems<Item, Mapped>(
  items: AsyncIterator<Item>,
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
