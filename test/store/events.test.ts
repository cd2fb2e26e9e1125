import { watch, watchState } from '../../src/services/watch';
import { Topic } from '../../src/store/events';
import type { Store } from '../../src/store/store';
import { cutOffDatabase, openStore, sql } from '../support/database';
import { eventually } from '../support/wait';

const topic = new Topic<string>('test');
let here: Store, there: Store;
beforeAll(async () => {
  here = await openStore();
  there = await openStore(here.url);
});
afterAll(() => Promise.all([here.close(), there.close()]));

function heard(store, key) {
  const payloads: string[] = [];
  store.events.subscribe(topic, key, (payload) => payloads.push(payload));
  return payloads;
}

test('each server hears an event once, after the commit, and never one that was rolled back', async () => {
  const [own, other, otherKey] = [heard(here, 'a'), heard(there, 'a'), heard(there, 'b')];
  const failing = here.transaction(async ({ publish }) => {
    publish(topic, 'a', 'rolled back');
    throw new Error('no');
  });
  await expect(failing).rejects.toThrow('no');
  await here.transaction(async ({ publish }) => {
    publish(topic, 'a', 'first');
    expect(own).toEqual([]);
  });
  expect(own).toEqual(['first']);
  await eventually(() => other.length > 0);
  await there.events.publish(topic, 'a', 'last');
  await eventually(() => own.includes('last'));
  expect([own, other, otherKey]).toEqual([['first', 'last'], ['first', 'last'], []]);
});

test('large payloads that are sent at once arrive whole', async () => {
  const received = heard(there, 'large');
  const payloads = ['隧🚧', 'x', '\\"'].map((text) => text.repeat(20_000));
  await Promise.all(payloads.map((payload) => here.events.publish(topic, 'large', payload)));
  await eventually(() => received.length === 3);
  expect(received.sort()).toEqual(payloads.sort());
});

test("neither a listener that throws nor a stranger's notification harms the others", async () => {
  there.events.subscribe(topic, 'c', () => {
    throw new Error('a fault');
  });
  const received = heard(there, 'c');
  await sql(here.url, "NOTIFY adit, 'hello'; NOTIFY adit, 'someone 2/2 \"cut off'");
  await here.events.publish(topic, 'c', 'still');
  await eventually(() => received.length > 0);
  expect(received).toEqual(['still']);
});

describe('watching', () => {
  const listen = (wake) => here.events.subscribe(topic, 'watched', wake);
  const change = () => here.events.deliver([{ topic: topic.name, key: 'watched', payload: '' }]);

  test('a change during the first read is not missed', async () => {
    let state = 0;
    const watcher = await watchState(here.events, {
      listen,
      async read() {
        const seen = state;
        if (state++ === 0) change();
        return seen;
      },
    });
    expect([(await watcher.next()).value, (await watcher.next()).value]).toEqual([0, 1]);
    await watcher.return!();
  });

  test('a slow subscriber gets the latest state, for the price of one read', async () => {
    let state = 0;
    const read = jest.fn(() => state);
    const watcher = await watchState(here.events, { listen, read, isFinal: (value) => value === 1000 });
    for (; state < 1000; state++) change();
    const values: number[] = [];
    for await (const value of watcher) values.push(value);
    expect([values, read.mock.calls.length]).toEqual([[0, 1000], 2]);
  });

  test('no listener is left after an end while waiting, a last state or a failed read', async () => {
    const before = here.events.listenerCount;
    const waiting = await watch(here.events, { listen, read: () => [] });
    const next = waiting.next();
    expect(here.events.listenerCount).toBeGreaterThan(before);
    await waiting.return!();
    expect((await next).done).toBe(true);
    await watch(here.events, { listen, read: () => [1], isOver: () => true });
    await expect(
      watch(here.events, { listen, read: () => Promise.reject(new Error('gone')) }),
    ).rejects.toThrow('gone');
    expect(here.events.listenerCount).toBe(before);
  });

  test('it outlasts an outage, and then sends what changed unannounced', async () => {
    const watcher = await watchState(here.events, {
      listen,
      read: () => here.prisma.milestone.count(),
      versionOf: (count) => count,
    });
    expect((await watcher.next()).value).toBe(0);
    const next = watcher.next();
    await sql(here.url, "INSERT INTO milestones (name) VALUES ('unannounced')");
    const restore = await cutOffDatabase(here.url);
    await eventually(() => !here.events.isConnected);
    await here.events.publish(topic, 'watched', 'makes it read while Postgres is away');
    await restore();
    expect((await next).value).toBe(1);
    await watcher.return!();
  });
});
